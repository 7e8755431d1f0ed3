package dev.whittle.distributed.tiled;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Cores;
import dev.whittle.distributed.shuffle.Shuffle;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * How an upper triangle is cut into tiles, and which partition holds each. Partitions form a grid
 * over which tiles are dealt in turn, much as in ScaLAPACK: every step has work for all of them,
 * and a tile goes to one row or column of partitions and not to all.
 *
 * @param size the matrix's rows
 * @param side the rows of a tile; those at the end may have fewer
 * @param down the rows of partitions
 * @param across the columns of partitions
 */
public record TileGrid(int size, int side, int down, int across) implements Serializable {
  /** The Spark setting that overrides the side. */
  public static final String SIDE = "spark.whittle.tileSize";

  /** BLAS is at its peak, and a tile just fits 4 MB of the collector's regions. */
  private static final int LARGEST_SIDE = 720;

  /** A grid with a partition for each core of the cluster. */
  public static TileGrid of(SparkSession spark, int size) {
    int usual = Math.max(252, Math.min(LARGEST_SIDE, size / 8));
    String side = spark.conf().get(SIDE, Integer.toString(usual));
    if (!side.matches("[1-9]\\d{0,3}")) {
      throw new BadInputException("%s must be from 1 to 9999, not '%s'.", SIDE, side);
    }
    return of(spark, size, Integer.parseInt(side));
  }

  static TileGrid of(SparkSession spark, int size, int side) {
    int cores = Cores.ofCluster(spark);
    int count = (size - 1) / side + 1;
    int down = Math.min(count, (int) Math.sqrt(cores));
    return new TileGrid(size, side, down, Math.min(count, cores / down));
  }

  /** The tiles along one edge. */
  public int count() {
    return (size - 1) / side + 1;
  }

  public int partitions() {
    return down * across;
  }

  /** What one task holds besides Spark's cache: the tiles sent to it, or a strip of columns. */
  public double taskBytes() {
    return (double) Double.BYTES * side * (size * (1.0 / down + 1.0 / across) + 4 * side);
  }

  int start(int index) {
    return index * side;
  }

  int length(int index) {
    return Math.min(side, size - start(index));
  }

  /** The rows of a matrix that lie beside a row of tiles. */
  Matrix rowsOf(int index, Matrix matrix) {
    return matrix.block(start(index), 0, length(index), matrix.columns());
  }

  int owner(int row, int column) {
    return toAndFro(row, down) * across + toAndFro(column, across);
  }

  /** Later columns are longer, so dealing them always in one direction would favour the last. */
  private static int toAndFro(int index, int hands) {
    int place = index % (2 * hands);
    return Math.min(place, 2 * hands - 1 - place);
  }

  /** The grid of a leading block. */
  TileGrid leading(int count) {
    return new TileGrid(count, side, down, across);
  }

  /** The place of a tile, when they are counted column by column. */
  static int number(int row, int column) {
    return column * (column + 1) / 2 + row;
  }

  int tiles() {
    return number(0, count());
  }

  /** Where a tile lies. */
  record Place(int row, int column) {}

  /** Every tile's place, in order of {@link #number}. */
  List<Place> places() {
    return IntStream.range(0, count())
        .boxed()
        .flatMap(j -> IntStream.rangeClosed(0, j).mapToObj(i -> new Place(i, j)))
        .toList();
  }

  /** The entries of the tile at a row and column. */
  interface Source extends Serializable {
    Matrix at(int row, int column);
  }

  /** Tiles that each partition makes for itself. */
  JavaRDD<Tile> generate(SparkSession spark, Source source) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(IntStream.range(0, partitions()).boxed().toList(), partitions())
        .flatMap(
            partition ->
                places().stream()
                    .filter(at -> owner(at.row(), at.column()) == partition)
                    .map(at -> new Tile(at.row(), at.column(), source.at(at.row(), at.column())))
                    .iterator());
  }

  /** Hands the driver one tile at a time. */
  void forEach(JavaRDD<Tile> tiles, Consumer<Tile> action) {
    Shuffle.deliver(
            tiles.mapToPair(tile -> new Tuple2<>(number(tile.row(), tile.column()), tile)), tiles())
        .toLocalIterator()
        .forEachRemaining(action);
  }
}
