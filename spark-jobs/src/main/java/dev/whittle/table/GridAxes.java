package dev.whittle.table;

import static org.apache.spark.sql.functions.col;

import dev.whittle.io.Failures;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The meridians and parallels on which some places lie. Cells are numbered east along each parallel
 * in turn, from the south.
 *
 * @param lons rising degrees, less than a whole turn apart
 * @param lats rising degrees
 */
public record GridAxes(double[] lons, double[] lats) implements Serializable {
  private static final int MOST_LINES = 50_000;

  public static GridAxes of(Grid grid) {
    return new GridAxes(
        IntStream.range(0, grid.columns()).mapToDouble(grid::longitude).toArray(),
        IntStream.range(0, grid.rows()).mapToDouble(grid::latitude).toArray());
  }

  /** The lines through a table's places, if there are any and not too many. */
  public static Optional<GridAxes> find(Dataset<Row> table, List<Column> lonLat) {
    double[] lons = distinct(table, lonLat.get(0));
    double[] lats = distinct(table, lonLat.get(1));
    if (lons.length == 0 || lats.length == 0 || Math.max(lons.length, lats.length) > MOST_LINES) {
      return Optional.empty();
    }
    return Optional.of(new GridAxes(unwrapped(lons), lats));
  }

  private static double[] distinct(Dataset<Row> table, Column degrees) {
    return Failures.unwrapping(
            () ->
                table
                    .select(degrees.as("line"))
                    .filter(col("line").between(-720, 720))
                    .distinct()
                    .takeAsList(MOST_LINES + 1))
        .stream()
        .mapToDouble(row -> row.getDouble(0))
        .sorted()
        .toArray();
  }

  /**
   * Some sorted longitudes without a last one that repeats the first, and from the end of any gap
   * that is much wider than the one across the seam.
   */
  private static double[] unwrapped(double[] sorted) {
    double[] lons = Arrays.stream(sorted).filter(lon -> lon < sorted[0] + 360).toArray();
    double seam = lons[0] + 360 - lons[lons.length - 1];
    int start =
        IntStream.range(1, lons.length)
            .filter(i -> lons[i] - lons[i - 1] > 2 * seam)
            .boxed()
            .max(Comparator.comparingDouble(i -> lons[i] - lons[i - 1]))
            .orElse(0);
    return IntStream.range(start, start + lons.length)
        .mapToDouble(i -> i < lons.length ? lons[i] : lons[i - lons.length] + 360)
        .toArray();
  }

  public long cells() {
    return (long) lons.length * lats.length;
  }

  /** The cell that is nearest to a place. */
  public long cell(double lon, double lat) {
    double middle = (lons[0] + lons[lons.length - 1]) / 2;
    return (long) nearest(lats, lat) * lons.length
        + nearest(lons, lon - 360 * Math.rint((lon - middle) / 360));
  }

  /** The index of the one of some rising values that is nearest to another. */
  static int nearest(double[] values, double at) {
    int found = Arrays.binarySearch(values, at);
    int above = Math.min(found >= 0 ? found : -found - 1, values.length - 1);
    return above > 0 && at - values[above - 1] < values[above] - at ? above - 1 : above;
  }
}
