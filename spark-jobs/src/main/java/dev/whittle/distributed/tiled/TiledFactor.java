package dev.whittle.distributed.tiled;

import dev.whittle.Progress;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Phase;
import dev.whittle.distributed.shuffle.Shuffle;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Equations;
import dev.whittle.space.Evaluator;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * A factor U, kept as the tiles of its inverse R. The variances need R anyway, and with it a solve
 * is one job and not one for each row of tiles. If an executor is lost, R is computed again.
 */
final class TiledFactor implements Equations.Factor {
  private static final int ATTEMPTS = 5;

  /** The columns that one task squares for the variance table. */
  private static final int STRIP = 256;

  private final TiledGram gram;
  private final TileGrid grid;
  private final double[] diagonal;
  private final Progress progress;
  private @Nullable TiledCholesky inverse;
  private @Nullable TiledRoot root;
  private final double logDeterminant;

  /** Factors I + D G D, for the leading functions that D covers. */
  TiledFactor(TiledGram gram, double[] diagonal, Progress progress) {
    this.gram = gram;
    this.grid = gram.grid().leading(diagonal.length);
    this.diagonal = diagonal;
    this.progress = progress;
    this.logDeterminant = surviving(TiledCholesky::logDeterminant);
  }

  private <T> T surviving(Function<TiledCholesky, T> work) {
    return Phase.SOLVE.run(gram.spark(), () -> attempt(work));
  }

  private <T> T attempt(Function<TiledCholesky, T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        if (inverse == null) {
          inverse =
              TiledCholesky.of(
                  gram.spark(),
                  grid,
                  gram.precision(diagonal),
                  TiledCholesky.Result.INVERSE,
                  progress);
        }
        return work.apply(inverse);
      } catch (Exception e) {
        if (attempt == ATTEMPTS || !TiledCholesky.isLost(e)) {
          throw e;
        }
        progress.info("An executor was lost with part of the factor. Factoring again.");
        release();
      }
    }
  }

  /** Frees the executors' memory. */
  void release() {
    if (inverse != null) {
      inverse.tiles().unpersist(false);
      inverse = null;
    }
  }

  @Override
  public double logDeterminant() {
    return logDeterminant;
  }

  @Override
  public void solve(Matrix b) {
    multiply(b, false);
  }

  @Override
  public void solveTransposed(Matrix b) {
    multiply(b, true);
  }

  private void multiply(Matrix b, boolean transposed) {
    TileGrid shape = grid;
    Broadcast<Parcel<Matrix>> shared = Parcel.broadcast(gram.spark(), b.copy());
    b.copyFrom(
        sum(
            b.columns(),
            (tile, sum) ->
                shape
                    .rowsOf(transposed ? tile.column() : tile.row(), sum)
                    .addProduct(
                        1,
                        transposed ? tile.entries().transpose() : tile.entries(),
                        shape.rowsOf(
                            transposed ? tile.row() : tile.column(), shared.value().open()))));
    shared.destroy();
  }

  @Override
  public double[] inverseDiagonal() {
    TileGrid shape = grid;
    return sum(
            1,
            (tile, sum) -> {
              for (int j = 0; j < tile.entries().columns(); j++) {
                for (int i = 0; i < tile.entries().rows(); i++) {
                  double entry = tile.entries().get(i, j);
                  sum.add(shape.start(tile.row()) + i, 0, entry * entry);
                }
              }
            })
        .toArray();
  }

  private interface Term extends Serializable {
    void add(Tile tile, Matrix sum);
  }

  /** A matrix with a row for each function, to which every tile adds. */
  private Matrix sum(int columns, Term term) {
    int rows = grid.size();
    return surviving(
        swept ->
            total(
                swept
                    .tiles()
                    .mapPartitions(
                        tiles -> {
                          Matrix sum = Matrix.zeros(rows, columns);
                          tiles.forEachRemaining(tile -> term.add(tile, sum));
                          return List.of(new Parcel<>(sum)).iterator();
                        })));
  }

  private static Matrix total(JavaRDD<Parcel<Matrix>> terms) {
    return terms.treeReduce((a, b) -> new Parcel<>(a.open().plus(b.open()))).open();
  }

  /** If the table would be the root itself, it is left empty, and {@link #root} has the tiles. */
  @Override
  public double[] tabulateVariance(Evaluator evaluator, double[] scales) {
    TileGrid shape = grid;
    return surviving(
        swept -> {
          JavaRDD<Tile> scaled =
              swept
                  .tiles()
                  .map(
                      tile ->
                          tile.with(
                              Matrix.tabulate(
                                  tile.entries().rows(),
                                  tile.entries().columns(),
                                  (i, j) ->
                                      scales[shape.start(tile.row()) + i]
                                          * tile.entries().get(i, j))));
          Optional<Evaluator.Squares> squares = evaluator.squares();
          if (squares.isEmpty()) {
            root = TiledRoot.of(gram.spark(), shape, scaled);
            return new double[0];
          }
          return sumOfSquares(strips(shape, scaled), squares.get());
        });
  }

  Optional<TiledRoot> root() {
    return Optional.ofNullable(root);
  }

  /** Each strip gives a term: where it lies if it can, and else on the driver, one at a time. */
  private static double[] sumOfSquares(JavaRDD<Parcel<Matrix>> strips, Evaluator.Squares squares) {
    if (squares instanceof Evaluator.PortableSquares portable) {
      return total(strips.map(strip -> new Parcel<>(Matrix.column(portable.of(strip.open())))))
          .toArray();
    }
    Iterator<Parcel<Matrix>> next = strips.toLocalIterator();
    Matrix sum = Matrix.column(squares.of(next.next().open()));
    while (next.hasNext()) {
      sum = sum.plus(Matrix.column(squares.of(next.next().open())));
    }
    return sum.toArray();
  }

  /** One shuffle turns the tiles into strips of whole columns, each in a partition of its own. */
  private static JavaRDD<Parcel<Matrix>> strips(TileGrid grid, JavaRDD<Tile> tiles) {
    int cuts = (grid.side() - 1) / STRIP + 1;
    JavaPairRDD<Integer, Tile> pieces =
        tiles.flatMapToPair(
            tile ->
                IntStream.iterate(0, from -> from < tile.entries().columns(), from -> from + STRIP)
                    .mapToObj(
                        from ->
                            new Tuple2<>(
                                tile.column() * cuts + from / STRIP,
                                tile.with(
                                    tile.entries()
                                        .columnRange(
                                            from, Math.min(STRIP, tile.entries().columns() - from))
                                        .copy())))
                    .iterator());
    return Shuffle.deliver(pieces, grid.count() * cuts)
        .mapPartitions(
            strip ->
                strip.hasNext()
                    ? List.of(new Parcel<>(stack(grid, strip))).iterator()
                    : Collections.emptyIterator());
  }

  private static Matrix stack(TileGrid grid, Iterator<Tile> pieces) {
    Tile first = pieces.next();
    int height = grid.start(first.column()) + grid.length(first.column());
    Matrix strip = Matrix.zeros(height, first.entries().columns());
    grid.rowsOf(first.row(), strip).copyFrom(first.entries());
    pieces.forEachRemaining(piece -> grid.rowsOf(piece.row(), strip).copyFrom(piece.entries()));
    return strip;
  }
}
