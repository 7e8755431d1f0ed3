/** The fitted model, and the columns that it adds to targets. */
@NullMarked
package dev.whittle.model;

import org.jspecify.annotations.NullMarked;
