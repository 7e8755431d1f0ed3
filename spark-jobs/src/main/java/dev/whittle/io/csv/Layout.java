package dev.whittle.io.csv;

import java.io.Serializable;
import java.util.List;

/**
 * How to read one file.
 *
 * @param size the stored length in bytes
 * @param dataOffset where the rows begin, once the file is unpacked and turned into UTF-8
 * @param splittable whether a task may start at any line end
 * @param headed whether the file names its columns
 */
record Layout(
    String uri,
    long size,
    String encoding,
    char delimiter,
    long dataOffset,
    boolean splittable,
    boolean headed,
    List<Column> columns)
    implements Serializable {}
