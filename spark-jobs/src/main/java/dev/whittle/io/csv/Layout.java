package dev.whittle.io.csv;

import java.io.Serializable;
import java.util.List;

/**
 * How to read one table of text.
 *
 * @param dataOffset where the rows begin, once the file is unpacked and turned into UTF-8
 * @param splittable whether a task may start at any line end
 * @param headed whether the file names its columns
 * @param buoyMarks whether MM stands for a missing value, as in the files of the US National Data
 *     Buoy Center
 */
record Layout(
    TextFile file,
    String encoding,
    char delimiter,
    long dataOffset,
    boolean splittable,
    boolean headed,
    boolean buoyMarks,
    List<Column> columns)
    implements Serializable {
  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }
}
