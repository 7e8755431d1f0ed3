/** Finds a table's columns, and reads them as numbers. */
@NullMarked
package dev.whittle.table;

import org.jspecify.annotations.NullMarked;
