package dev.whittle.distributed.tiled;

import dev.whittle.Progress;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.shuffle.Shuffle;
import dev.whittle.io.Failures;
import dev.whittle.linalg.UpperTriangle;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/**
 * The factorisation A = UᵀU on tiles, and the inverse R = U⁻¹ in the same sweep.
 *
 * <p>Step k is one Spark job with one shuffle. The driver factors the tile on the diagonal, and
 * then, for j > k,
 *
 * <pre>
 * U_kj  = U_kk⁻ᵀ A_kj
 * A_ij −= U_kiᵀ U_kj     for k &lt; i ≤ j
 * R_ik  = A_ik U_kk⁻¹    for i &lt; k
 * A_ij −= R_ik U_kj      for i &lt; k
 * A_kj  = −U_kk⁻¹ U_kj
 * </pre>
 *
 * <p>The last three lines are Gauss-Jordan elimination in the rows that the first two have done
 * with. Each step is checkpointed on the executors, so no lineage is longer than one step, and the
 * loss of an executor loses the result: see {@link #isLost}.
 *
 * @param tiles U or R, cached
 * @param logDeterminant the logarithm of det U
 */
record TiledCholesky(JavaRDD<Tile> tiles, double logDeterminant) {
  /** Which triangle a sweep leaves. */
  enum Result {
    FACTOR,
    INVERSE
  }

  /**
   * Sweeps a symmetric matrix whose tiles lie with their owners. It overwrites them.
   *
   * @throws NotPositiveDefiniteException if it is not so in floating point
   */
  static TiledCholesky of(
      SparkSession spark, TileGrid grid, JavaRDD<Tile> matrix, Result result, Progress progress) {
    JavaRDD<Tile> tiles = matrix.persist(StorageLevel.MEMORY_AND_DISK());
    double logDeterminant = 0;
    long lastReport = System.nanoTime();
    try {
      List<Parcel<UpperTriangle>> diagonal = diagonal(tiles, 0);
      for (int k = 0; k < grid.count(); k++) {
        UpperTriangle pivot = UpperTriangle.cholesky(diagonal.get(0).open().toMatrix());
        logDeterminant += pivot.logDeterminant();
        Broadcast<Parcel<SweepStep>> step =
            Parcel.broadcast(spark, new SweepStep(grid, k, pivot, result));
        JavaRDD<Tile> before = tiles;
        JavaRDD<Tile> panel =
            before
                .flatMap(tile -> step.value().open().finish(tile))
                .persist(StorageLevel.MEMORY_AND_DISK());
        tiles = advance(before, panel, step, grid.partitions());
        try {
          diagonal = diagonal(tiles, k + 1);
        } finally {
          before.unpersist(false);
          panel.unpersist(false);
          step.destroy();
        }
        if (System.nanoTime() - lastReport > TimeUnit.SECONDS.toNanos(10)) {
          lastReport = System.nanoTime();
          progress.info("  factored %,d of %,d rows of tiles", k + 1, grid.count());
        }
      }
      return new TiledCholesky(tiles, logDeterminant);
    } catch (Exception e) {
      tiles.unpersist(false);
      throw e;
    }
  }

  /** Whether a job failed because an executor took some of a sweep's tiles with it. */
  static boolean isLost(Exception failure) {
    return Failures.causes(failure).stream()
        .anyMatch(cause -> String.valueOf(cause.getMessage()).contains("Checkpoint block"));
  }

  /**
   * Computes every tile, and fetches the upper half of one on the diagonal, if there is such a one.
   */
  private static List<Parcel<UpperTriangle>> diagonal(JavaRDD<Tile> tiles, int k) {
    return tiles
        .filter(tile -> tile.row() == k && tile.column() == k)
        .map(tile -> new Parcel<>(UpperTriangle.of(tile.entries())))
        .collect();
  }

  private static JavaRDD<Tile> advance(
      JavaRDD<Tile> tiles, JavaRDD<Tile> panel, Broadcast<Parcel<SweepStep>> step, int partitions) {
    JavaRDD<Tile> needed =
        Shuffle.deliver(panel.flatMapToPair(tile -> step.value().open().send(tile)), partitions)
            .zipPartitions(panel, (received, own) -> both(received, own));
    JavaRDD<Tile> next =
        tiles
            .zipPartitions(needed, (own, finished) -> step.value().open().update(own, finished))
            .persist(StorageLevel.MEMORY_AND_DISK());

    next.rdd().localCheckpoint();
    return next;
  }

  private static Iterator<Tile> both(Iterator<Tile> first, Iterator<Tile> second) {
    List<Tile> all = new ArrayList<>();
    first.forEachRemaining(all::add);
    second.forEachRemaining(all::add);
    return all.iterator();
  }
}
