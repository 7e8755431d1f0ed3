/** Files of any format as Spark tables, and tables as files. */
@NullMarked
package dev.whittle.io.table;

import org.jspecify.annotations.NullMarked;
