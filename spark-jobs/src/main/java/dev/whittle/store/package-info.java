/** The model on disk. */
@NullMarked
package dev.whittle.store;

import org.jspecify.annotations.NullMarked;
