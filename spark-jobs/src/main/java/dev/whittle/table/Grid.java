package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.floor;

import dev.whittle.BadInputException;
import java.io.Serializable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The centres of square cells that cover a region, south to north and then west to east. Where the
 * region crosses the date line, longitudes run on past 180.
 *
 * @param west the western edge of the first column
 * @param south the southern edge of the first row
 */
public record Grid(double west, double south, double step, int columns, int rows)
    implements Serializable {
  private static final long MOST_CELLS = 10_000_000_000L;

  /** The grid over the whole globe. */
  public static Grid global(double step) {
    return over(-180, 180, -90, 90, step);
  }

  /** The grid over a region. An east edge below the west one means across the date line. */
  public static Grid over(double west, double east, double south, double north, double step) {
    if (!(step > 0 && step <= 180)) {
      throw new BadInputException("--grid must be above 0 and at most 180 degrees, not %s.", step);
    }
    double width = east > west ? east - west : east - west + 360;
    if (!(south >= -90 && north <= 90 && south < north && width > 0 && width <= 360)) {
      throw new BadInputException(
          "--region %s,%s,%s,%s is not WEST,EAST,SOUTH,NORTH with latitudes rising within -90 to"
              + " 90.",
          west, east, south, north);
    }
    double columns = Math.max(1, Math.round(width / step));
    double rows = Math.max(1, Math.round((north - south) / step));
    if (columns * rows > MOST_CELLS || columns > Integer.MAX_VALUE || rows > Integer.MAX_VALUE) {
      throw new BadInputException(
          "--grid %s gives %.3g cells. Use a coarser grid, or a --region.", step, columns * rows);
    }
    // A step that does not divide the region leaves the same margin on both sides.
    return new Grid(
        west + (width - columns * step) / 2,
        (south + north - rows * step) / 2,
        step,
        (int) columns,
        (int) rows);
  }

  public long cells() {
    return (long) columns * rows;
  }

  public double longitude(int column) {
    return tidy(west + (column + 0.5) * step);
  }

  public double latitude(int row) {
    return tidy(south + (row + 0.5) * step);
  }

  /** Drops the rounding error of a step such as 0.1, so that coordinates print as users expect. */
  private static double tidy(double degrees) {
    return Math.floor(degrees * 1e9 + 0.5) / 1e9;
  }

  /** The column that holds a longitude; at least {@link #columns} if none does. */
  public int column(double longitude) {
    double turns = (longitude - west) / 360;
    return (int) ((turns - Math.floor(turns)) * 360 / step);
  }

  /** The row that holds a latitude, which may lie outside the grid. */
  public int row(double latitude) {
    return (int) Math.floor((latitude - south) / step);
  }

  /** A table of {@code lon} and {@code lat}. */
  public Dataset<Row> table(SparkSession spark) {
    // Several rounds of tasks even out the work, and tell how much of it is left.
    long cores = spark.sparkContext().defaultParallelism();
    int partitions =
        (int)
            Math.max(
                cores * Math.max(1, Math.min(8, cells() / cores / 25_000)), cells() / 2_000_000);
    return spark
        .range(0, cells(), 1, partitions)
        .select(
            centre(west, col("id").mod(columns)).as("lon"),
            centre(south, floor(col("id").divide(columns))).as("lat"));
  }

  private Column centre(double edge, Column index) {
    return floor(index.plus(0.5).multiply(step).plus(edge).multiply(1e9).plus(0.5)).divide(1e9);
  }
}
