package dev.whittle.io.csv;

import dev.whittle.io.csv.CsvScan.Slice;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Hands Spark the wanted columns of one task's slices. */
final class SliceReader implements PartitionReader<InternalRow> {
  private final Configuration hadoop;
  private final StructField[] fields;
  private final Iterator<Slice> slices;
  private final InternalRow row;

  /** For each field, its column in the current file, or -1. */
  private final int[] sources;

  /** For each field, whether this file has decimal commas and the table has points. */
  private final boolean[] swapMarks;

  /** For each field that is not in the current file, its value there. */
  private final @Nullable UTF8String[] constants;

  private @Nullable CsvReader reader;

  SliceReader(Configuration hadoop, StructType schema, List<Slice> slices) {
    this.hadoop = hadoop;
    this.fields = schema.fields();
    this.slices = slices.iterator();
    row = new GenericInternalRow(fields.length);
    sources = new int[fields.length];
    swapMarks = new boolean[fields.length];
    constants = new UTF8String[fields.length];
  }

  @Override
  public boolean next() {
    while (reader == null || !reader.next()) {
      if (!slices.hasNext()) {
        return false;
      }
      close();
      reader = open(slices.next());
    }
    for (int i = 0; i < sources.length; i++) {
      UTF8String cell = sources[i] < 0 ? constants[i] : reader.view(sources[i]);
      row.update(i, cell != null && swapMarks[i] ? withPoint(cell) : cell);
    }
    return true;
  }

  private static UTF8String withPoint(UTF8String cell) {
    String text = cell.toString();
    return Numbers.isNumber(text)
        ? UTF8String.fromString(StringUtils.replaceChars(text, ",.", ".,"))
        : cell;
  }

  private CsvReader open(Slice slice) {
    Layout layout = slice.part().layout();
    for (int i = 0; i < fields.length; i++) {
      sources[i] = slice.part().names().indexOf(fields[i].name());
      constants[i] =
          UTF8String.fromString(
              StringUtils.stripToNull(slice.part().constants().get(fields[i].name())));
      swapMarks[i] =
          sources[i] >= 0
              && Objects.equals(layout.columns().get(sources[i]).decimal(), ',')
              && !Objects.equals(Column.of(fields[i]).decimal(), ',');
    }
    long length = Math.min(slice.end(), layout.file().size()) - slice.start();
    InputFileBlockHolder.set(layout.file().uri(), slice.start(), length);
    return new CsvReader(hadoop, layout, slice.start(), slice.end());
  }

  @Override
  public InternalRow get() {
    return row;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
