package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.io.ParquetReader;
import dev.whittle.io.csv.Cells;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;

/** A Parquet file, fetched to the driver one partition at a time. */
final class ParquetTable extends Table {
  private final Dataset<Row> data;
  private final Iterator<Row> rows;
  private Row row = RowFactory.create();
  private long number;

  ParquetTable(SparkSession spark, Source source) {
    this(source.name(), ParquetReader.read(spark.read(), List.of(source.path())));
  }

  private ParquetTable(String file, Dataset<Row> data) {
    super(file, List.of(data.columns()), true);
    this.data = data;
    this.rows = guarded(file, data::toLocalIterator);
  }

  private static <T> T guarded(String file, Supplier<T> step) {
    try {
      return step.get();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      throw new BadInputException(
              "%s cannot be read as Parquet; it may be truncated or corrupt. Write it again.", file)
          .because(e);
    }
  }

  @Override
  boolean next() {
    boolean more = guarded(file, rows::hasNext);
    if (more) {
      row = rows.next();
      number++;
    }
    return more;
  }

  @Override
  @Nullable String get(int column) {
    Object value = row.get(column);
    if (value instanceof Double || value instanceof Float) {
      // Data frames hold ids as floats, and Java would print 10000000 as 1.0E7.
      double real = ((Number) value).doubleValue();
      boolean whole = real == Math.rint(real) && Math.abs(real) < 0x1p63;
      return Double.isNaN(real) ? null : whole ? Long.toString((long) real) : Double.toString(real);
    }
    if (value instanceof byte[] binary) {
      return HexFormat.of().formatHex(binary);
    }
    if (value != null && data.schema().apply(column).dataType() instanceof ArrayType) {
      return row.getList(column).toString();
    }
    return value == null ? null : StringUtils.stripToNull(value.toString());
  }

  @Override
  Cells cells(int column) {
    return Cells.of(data.schema().apply(column));
  }

  @Override
  String where() {
    return file + ", row " + number;
  }

  @Override
  public void close() {}
}
