/** Writes a model's results in the format that a path's extension names. */
@NullMarked
package dev.whittle.output;

import org.jspecify.annotations.NullMarked;
