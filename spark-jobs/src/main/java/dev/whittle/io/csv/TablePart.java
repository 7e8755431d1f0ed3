package dev.whittle.io.csv;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * One file's place in a table of several.
 *
 * @param names the table's name for each of the file's columns
 * @param constants what the file's folders give the table's other columns
 */
record TablePart(Layout layout, List<String> names, Map<String, String> constants)
    implements Serializable {}
