/** Whole tasks that commands and MLlib stages share. */
@NullMarked
package dev.whittle.job;

import org.jspecify.annotations.NullMarked;
