/** How a model reads a table: its design, and the numbers that it takes from each row. */
@NullMarked
package dev.whittle.design;

import org.jspecify.annotations.NullMarked;
