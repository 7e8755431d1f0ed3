/**
 * Delimited text as people save it. The head of each file settles its encoding, delimiter and
 * header; one tokenizer then serves both Spark tasks and the driver; and {@link
 * dev.whittle.io.csv.Cells} turns the text of a column into numbers, coordinates and times.
 */
@NullMarked
package dev.whittle.io.csv;

import org.jspecify.annotations.NullMarked;
