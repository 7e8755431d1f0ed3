package dev.whittle.distributed.tiled;

import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.shuffle.Shuffle;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Observations;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** The Gram matrix G as tiles on the executors. Spark can compute any of them again. */
public final class TiledGram {
  /** Rows for each product of features. */
  private static final int BLOCK = 256;

  /** The most that one task sums of the general sketch. */
  private static final double TASK_BYTES = 256e6;

  private final SparkSession spark;
  private final TileGrid grid;
  private final JavaRDD<Tile> tiles;

  private TiledGram(SparkSession spark, TileGrid grid, JavaRDD<Tile> tiles) {
    this.spark = spark;
    this.grid = grid;
    this.tiles = tiles;
  }

  /** The matrix that some quadratic sums determine. */
  public static TiledGram of(
      SparkSession spark, TileGrid grid, Sketcher sketcher, double[] quadratic) {
    return sketcher
        .columns(quadratic)
        .map(columns -> of(spark, grid, columns))
        .orElseGet(() -> of(spark, grid, sketcher.blocks(quadratic)));
  }

  /**
   * The driver makes one column of tiles at a time. Each tile is a broadcast of its own, so Spark
   * keeps on disk those for which the driver has no room.
   */
  private static TiledGram of(SparkSession spark, TileGrid grid, Sketcher.Columns columns) {
    List<Broadcast<Tile>> shared = new ArrayList<>();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    for (int j = 0; j < grid.count(); j++) {
      Matrix column = columns.of(grid.start(j), grid.length(j));
      for (int i = 0; i <= j; i++) {
        shared.add(context.broadcast(new Tile(i, j, grid.rowsOf(i, column).copy())));
      }
    }
    return new TiledGram(
        spark,
        grid,
        grid.generate(spark, (i, j) -> shared.get(TileGrid.number(i, j)).value().entries()));
  }

  /** The sketch is broadcast, and expanded where it lands. */
  public static TiledGram of(SparkSession spark, TileGrid grid, Sketcher.Blocks blocks) {
    Broadcast<Parcel<Sketcher.Blocks>> shared = Parcel.broadcast(spark, blocks);
    TileGrid.Source source =
        (i, j) ->
            shared
                .value()
                .open()
                .block(grid.start(i), grid.start(j), grid.length(i), grid.length(j));
    return new TiledGram(spark, grid, grid.generate(spark, source));
  }

  /**
   * The general sketch. The tiles are dealt into shares, and each partition of the rows is read
   * once for each share. That costs little beside the rank² of arithmetic for each row.
   */
  public static TiledGram sum(Rows rows, TileGrid grid, Basis basis) {
    return total(rows.spark(), grid, terms(rows, grid, basis));
  }

  /** A share of this matrix, plus the general sketch of more rows. */
  public TiledGram updated(double retained, Rows rows, Basis basis) {
    JavaRDD<Tile> kept =
        tiles.map(
            tile ->
                tile.with(
                    Matrix.tabulate(
                        tile.entries().rows(),
                        tile.entries().columns(),
                        (i, j) -> retained * tile.entries().get(i, j))));
    return total(spark, grid, kept.union(terms(rows, grid, basis)));
  }

  private static JavaRDD<Tile> terms(Rows rows, TileGrid grid, Basis basis) {
    SparkSession spark = rows.spark();
    Broadcast<Parcel<Basis>> shared = Parcel.broadcast(spark, basis.portable());
    double room = Math.min(TASK_BYTES, Memory.ofTask(spark) / 4);
    double bytes = (double) Double.BYTES * grid.side() * grid.side() * grid.tiles();
    int shares = Math.min(grid.tiles(), Math.max(2, (int) Math.ceil(bytes / room)));
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    @SuppressWarnings("unchecked")
    JavaRDD<Tile>[] parts = (JavaRDD<Tile>[]) new JavaRDD<?>[shares];
    Arrays.setAll(
        parts,
        share ->
            rows.mapPartitions(
                partition -> fold(partition, grid, shared.value().open(), share, shares)));
    return context.union(parts);
  }

  private static TiledGram total(SparkSession spark, TileGrid grid, JavaRDD<Tile> parts) {
    JavaPairRDD<Integer, Tile> addressed =
        parts.mapToPair(tile -> new Tuple2<>(TileGrid.number(tile.row(), tile.column()), tile));
    // One partition for each tile, so that no task holds more than two while it adds them.
    JavaRDD<Tile> sums =
        Shuffle.deliver(addressed, grid.tiles())
            .mapPartitions(
                terms -> {
                  Tile sum = terms.next();
                  while (terms.hasNext()) {
                    sum = sum.with(sum.entries().plus(terms.next().entries()));
                  }
                  return List.of(sum).iterator();
                });
    return new TiledGram(
        spark,
        grid,
        Shuffle.deliver(
            sums.mapToPair(tile -> new Tuple2<>(grid.owner(tile.row(), tile.column()), tile)),
            grid.partitions()));
  }

  private static Iterator<Tile> fold(
      Rows.Partition partition, TileGrid grid, Basis basis, int share, int shares) {
    List<Tile> sums =
        grid.places().stream()
            .filter(at -> TileGrid.number(at.row(), at.column()) % shares == share)
            .map(
                at ->
                    new Tile(
                        at.row(),
                        at.column(),
                        Matrix.zeros(grid.length(at.row()), grid.length(at.column()))))
            .toList();
    partition.read(
        rows -> {
          for (int from = 0; from < rows.count(); from += BLOCK) {
            Matrix features =
                weighted(basis, rows.slice(from, Math.min(rows.count(), from + BLOCK)));
            for (Tile sum : sums) {
              sum.entries()
                  .addProduct(
                      1,
                      grid.rowsOf(sum.row(), features),
                      grid.rowsOf(sum.column(), features).transpose());
            }
          }
        });
    return sums.iterator();
  }

  private static Matrix weighted(Basis basis, Observations rows) {
    Matrix features = basis.features(rows.points());
    double[] weights = rows.weights();
    if (weights == null) {
      return features;
    }
    double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    return Matrix.tabulate(features.rows(), roots.length, (j, i) -> roots[i] * features.get(j, i));
  }

  /** Opens what {@link #write} wrote. Executors read the files when they need them. */
  public static TiledGram read(SparkSession spark, int size, int side, Path folder, Totals totals) {
    TileGrid grid = TileGrid.of(spark, size, side);
    return new TiledGram(
        spark, grid, grid.generate(spark, TileFiles.in(spark, grid, folder, totals)::read));
  }

  /** Has the executors write their tiles into a folder. */
  public void write(Path folder, Totals totals) {
    TileFiles files = TileFiles.in(spark, grid, folder, totals);
    tiles.foreach(files::write);
  }

  SparkSession spark() {
    return spark;
  }

  public TileGrid grid() {
    return grid;
  }

  /** The leading block on the driver. */
  public SymmetricMatrix gather(int size) {
    SymmetricMatrix whole = SymmetricMatrix.zeros(size);
    TileGrid part = grid.leading(size);
    part.forEach(
        within(part),
        tile -> {
          for (int j = 0; j < part.length(tile.column()); j++) {
            int height = tile.row() == tile.column() ? j + 1 : part.length(tile.row());
            for (int i = 0; i < height; i++) {
              whole.set(
                  part.start(tile.row()) + i,
                  part.start(tile.column()) + j,
                  tile.entries().get(i, j));
            }
          }
        });
    return whole;
  }

  double[] diagonal() {
    double[] diagonal = new double[grid.size()];
    grid.forEach(
        tiles.filter(tile -> tile.row() == tile.column()),
        tile -> {
          for (int i = 0; i < grid.length(tile.row()); i++) {
            diagonal[grid.start(tile.row()) + i] = tile.entries().get(i, i);
          }
        });
    return diagonal;
  }

  /** I + D G D, for the leading functions that D covers. */
  JavaRDD<Tile> precision(double[] diagonal) {
    TileGrid part = grid.leading(diagonal.length);
    return within(part)
        .map(
            tile -> {
              int top = part.start(tile.row());
              int left = part.start(tile.column());
              return tile.with(
                  Matrix.tabulate(
                      part.length(tile.row()),
                      part.length(tile.column()),
                      (i, j) ->
                          diagonal[top + i] * tile.entries().get(i, j) * diagonal[left + j]
                              + (top + i == left + j ? 1 : 0)));
            });
  }

  private JavaRDD<Tile> within(TileGrid part) {
    return tiles.filter(tile -> tile.column() < part.count());
  }

  /** Keeps the tiles once they are computed, for work that factors many times. */
  void keep() {
    tiles.persist(StorageLevel.MEMORY_AND_DISK());
  }

  void release() {
    tiles.unpersist(false);
  }
}
