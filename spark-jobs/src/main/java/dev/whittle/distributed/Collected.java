package dev.whittle.distributed;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/** Brings numbers from a table to the driver, in primitive arrays. */
public final class Collected {
  /** More places than this would only cover each other. */
  private static final int MOST_DRAWN = 5_000_000;

  private Collected() {}

  /** For each partition, the rows that have every number, one after another. */
  public static List<double[]> rows(
      Dataset<Row> table, List<Column> places, List<String> columns, long most) {
    Column[] numbers =
        Stream.concat(places.stream(), columns.stream().map(Tables::column)).toArray(Column[]::new);
    int width = numbers.length;
    return Failures.unwrapping(
        () ->
            table
                .select(numbers)
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(rows -> List.of(flatten(rows, width, most)).iterator())
                .collect());
  }

  /** The same rows as an array for each number. There is at least one row. */
  public static double[][] forMap(Dataset<Row> table, List<Column> places, List<String> columns) {
    int width = places.size() + columns.size();
    List<double[]> parts = rows(table, places, columns, MOST_DRAWN);
    int count = parts.stream().mapToInt(part -> part.length / width).sum();
    if (count == 0) {
      throw new BadInputException("There is nothing to draw: no target has a result.");
    }
    double[][] numbers = new double[width][count];
    int row = 0;
    for (double[] part : parts) {
      for (int at = 0; at < part.length; row++) {
        for (int k = 0; k < width; k++) {
          numbers[k][row] = part[at++];
        }
      }
    }
    return numbers;
  }

  private static double[] flatten(Iterator<InternalRow> rows, int width, long most) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (long count = 0; rows.hasNext(); count++) {
      if (count == most) {
        throw new BadInputException(
            "A map takes up to %,d targets. Use --grid, or write Parquet.", most);
      }
      InternalRow row = rows.next();
      for (int k = 0; k < width && !row.anyNull(); k++) {
        numbers.add(row.getDouble(k));
      }
    }
    return numbers.build().toArray();
  }
}
