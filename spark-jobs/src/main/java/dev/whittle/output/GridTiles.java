package dev.whittle.output;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Exchange;
import dev.whittle.distributed.Parcel;
import dev.whittle.io.Failures;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.table.GridAxes;
import dev.whittle.table.TimeAxis;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;

/**
 * Results on a grid, sorted on the executors into tiles of consecutive cells in the order
 * [time][lat][lon]. The driver fetches each tile as it writes it, and keeps only the last few.
 */
final class GridTiles {
  /** A tile holds about this many numbers, and a task sends this many cells at once. */
  private static final int TILE_NUMBERS = 1 << 21;

  private static final int PIECE_CELLS = 1 << 14;
  private static final int TILES_KEPT = 4;

  private final int cellsPerTile;
  private final JavaRDD<Parcel<double[][]>> tiles;
  private final Map<Integer, double[][]> kept = new LinkedHashMap<>();

  /** Some cells, with the numbers of each in turn. */
  private record Piece(long[] cells, double[] numbers) implements Serializable {}

  /**
   * Nothing is computed before the first read. The layers are the results, and last one that is 1
   * wherever there is a target.
   */
  GridTiles(Results results, GridAxes axes) {
    TimeAxis times = results.times().orElse(null);
    int layers = results.names().size() + 1;
    int size = Math.max(1024, TILE_NUMBERS / layers);
    cellsPerTile = size;
    Column time = times == null ? lit(0.0) : col(TimeAxis.COLUMN).cast(DataTypes.DoubleType);
    Column[] numbers =
        Stream.of(
                results.rows().lonLat().stream(),
                Stream.of(time),
                results.names().stream().map(Tables::column),
                Stream.of(lit(1.0)))
            .flatMap(some -> some)
            .toArray(Column[]::new);
    Parcel<Locator> locator =
        new Parcel<>(new Locator(axes, times == null ? new double[1] : times.values()));
    JavaRDD<Parcel<Piece>> pieces =
        results
            .table()
            .select(numbers)
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(
                rows ->
                    Stream.iterate(rows.hasNext(), more -> more, more -> rows.hasNext())
                        .map(more -> new Parcel<>(piece(rows, locator.open(), layers)))
                        .iterator());
    int count =
        Math.toIntExact((axes.cells() * (times == null ? 1 : times.count()) - 1) / size + 1);
    tiles =
        Exchange.of(pieces, count, piece -> split(piece, size, layers))
            .mapPartitions(own -> List.of(new Parcel<>(assemble(own, size, layers))).iterator());
  }

  private record Locator(GridAxes axes, double[] times) implements Serializable {
    long cell(double lon, double lat, double time) {
      return new TimeAxis(times, false).index(time) * axes.cells() + axes.cell(lon, lat);
    }
  }

  private static Piece piece(Iterator<InternalRow> rows, Locator locator, int layers) {
    LongStream.Builder cells = LongStream.builder();
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int count = 0;
        count < Math.min(PIECE_CELLS, TILE_NUMBERS / layers) && rows.hasNext();
        count++) {
      InternalRow row = rows.next();
      if (!row.isNullAt(0)
          && !row.isNullAt(1)
          && Math.abs(row.getDouble(0)) <= 720
          && Math.abs(row.getDouble(1)) <= 90) {
        cells.add(locator.cell(row.getDouble(0), row.getDouble(1), row.getDouble(2)));
        for (int k = 3; k < 3 + layers; k++) {
          numbers.add(row.isNullAt(k) ? Double.NaN : row.getDouble(k));
        }
      }
    }
    return new Piece(cells.build().toArray(), numbers.build().toArray());
  }

  private static Map<Integer, Piece> split(Piece piece, int size, int layers) {
    return IntStream.range(0, piece.cells.length)
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> (int) (piece.cells[i] / size),
                Collectors.collectingAndThen(
                    Collectors.toList(),
                    own ->
                        new Piece(
                            own.stream().mapToLong(i -> piece.cells[i]).toArray(),
                            own.stream()
                                .flatMapToDouble(
                                    i -> Arrays.stream(piece.numbers, i * layers, (i + 1) * layers))
                                .toArray()))));
  }

  private static double[][] assemble(Iterator<Parcel<Piece>> pieces, int size, int layers) {
    List<Piece> all = new ArrayList<>();
    pieces.forEachRemaining(piece -> all.add(piece.open()));
    int used =
        all.stream()
            .flatMapToLong(piece -> Arrays.stream(piece.cells))
            .mapToInt(cell -> (int) (cell % size) + 1)
            .max()
            .orElse(0);
    double[][] tile = new double[layers][used];
    Arrays.stream(tile).forEach(layer -> Arrays.fill(layer, Double.NaN));
    for (Piece piece : all) {
      for (int i = 0; i < piece.cells.length; i++) {
        int at = (int) (piece.cells[i] % size);
        if (tile[layers - 1][at] == 1) {
          throw new BadInputException(
              "A NetCDF grid holds one value in each cell, but the targets repeat one. Pick one"
                  + " time or layer with --select, or write .csv or .parquet.");
        }
        for (int k = 0; k < layers; k++) {
          tile[k][at] = piece.numbers[i * layers + k];
        }
      }
    }
    return tile;
  }

  /** A layer's numbers. They are NaN where there is no result. */
  NetcdfGrid.Values layer(int layer) {
    return (first, count) -> {
      double[] values = DoubleArrays.filled(count, Double.NaN);
      for (int done = 0; done < count; ) {
        int at = (int) ((first + done) % cellsPerTile);
        int length = Math.min(count - done, cellsPerTile - at);
        double[] stored = tile((int) ((first + done) / cellsPerTile))[layer];
        if (at < stored.length) {
          System.arraycopy(stored, at, values, done, Math.min(length, stored.length - at));
        }
        done += length;
      }
      return values;
    };
  }

  private double[][] tile(int index) {
    if (!kept.containsKey(index) && kept.size() == TILES_KEPT) {
      kept.remove(kept.keySet().iterator().next());
    }
    return kept.computeIfAbsent(
        index,
        absent ->
            Failures.unwrapping(() -> tiles.collectPartitions(new int[] {index})[0].get(0).open()));
  }
}
