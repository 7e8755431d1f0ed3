/** Finds the files of a table, and what their names and folders say of them. */
@NullMarked
package dev.whittle.io.input;

import org.jspecify.annotations.NullMarked;
