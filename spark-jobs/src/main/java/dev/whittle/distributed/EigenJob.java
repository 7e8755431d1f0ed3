package dev.whittle.distributed;

import dev.whittle.Progress;
import dev.whittle.distributed.shuffle.Shuffle;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.eigen.Eigenpairs;
import dev.whittle.linalg.eigen.Selection;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.nodal.NodeSpectrum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * Runs an {@link EigenPlan} on Spark. Each task finds a few whole eigenvectors, and one shuffle
 * turns those columns into blocks of nodes. The shuffle's files then serve every later job.
 */
public final class EigenJob {
  /** The size of a block of nodes, in numbers. */
  private static final int BLOCK_NUMBERS = 1 << 21;

  /** A task's Krylov basis, its result and that result's tiles, in vectors. */
  private static final int TASK_VECTORS = 260;

  private EigenJob() {}

  /**
   * What one task found on the nodes of one block.
   *
   * @param rows the row within the block of each row of the vectors
   */
  private record Tile(int task, int[] rows, Matrix vectors, double[] values, double[] residuals)
      implements Serializable {}

  /** Computes the smallest eigenpairs. Spark is first asked for once the plan is made. */
  public static NodeSpectrum run(
      Supplier<SparkSession> session, SparseMatrix operator, int pairs, Progress progress) {
    int nodes = operator.size();
    if (4L * (pairs + 1) >= nodes) {
      Memory.requireOnDriver(
          5.0 * Double.BYTES * nodes * nodes, "Finding so much of the spectrum", "lower --rank");
    }
    progress.info("Finding %,d eigenpairs on %,d sites.", pairs, nodes);
    EigenPlan plan = EigenPlan.smallest(operator, pairs);
    if (plan.tasks().size() == 1 && PartitionedVectors.fitOnDriver(nodes, pairs)) {
      return NodeSpectrum.solve(plan);
    }
    SparkSession spark = session.get();
    Memory.requireForTasks(
        spark, (double) Double.BYTES * TASK_VECTORS * nodes, "The eigensolver", "use fewer cores");
    return distributed(spark, plan, nodes, pairs);
  }

  private static NodeSpectrum distributed(
      SparkSession spark, EigenPlan plan, int nodes, int pairs) {
    int height = Math.max(1, BLOCK_NUMBERS / pairs);
    int blocks = (nodes - 1) / height + 1;
    List<Integer> tasks = IntStream.range(0, plan.tasks().size()).boxed().toList();
    Broadcast<Parcel<EigenPlan>> shared = Parcel.broadcast(spark, plan);
    // Block b is partition b. One more, of no nodes, brings the driver the eigenvalues.
    JavaRDD<Parcel<Tile>> tiles =
        Shuffle.deliver(
            JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(tasks, tasks.size())
                .flatMapToPair(task -> tiles(shared.value().open(), task, nodes, height, blocks)),
            blocks + 1);
    List<Tile> found =
        Phase.SPECTRUM.run(spark, () -> tiles.collectPartitions(new int[] {blocks})[0]).stream()
            .map(Parcel::open)
            .sorted(Comparator.comparingInt(Tile::task))
            .toList();
    shared.unpersist();
    Selection selection = plan.select(found.stream().map(Tile::values).toList());
    double[] residuals = new double[pairs];
    for (Tile tile : found) {
      int[] ranks = selection.ranks(tile.task());
      IntStream.range(0, ranks.length)
          .filter(j -> ranks[j] >= 0)
          .forEach(j -> residuals[ranks[j]] = tile.residuals()[j]);
    }
    JavaRDD<PartitionedVectors.Block> assembled =
        tiles.mapPartitionsWithIndex(
            (block, parts) ->
                block == blocks
                    ? Collections.emptyIterator()
                    : List.of(
                            assemble(
                                parts,
                                selection,
                                block * height,
                                Math.min(height, nodes - block * height)))
                        .iterator(),
            true);
    return new NodeSpectrum(
        selection.values(),
        residuals,
        selection.wholeCount(),
        PartitionedVectors.of(spark, assembled, nodes, pairs));
  }

  /** Runs one task, and cuts its result lazily, so that only one tile exists at a time. */
  private static Iterator<Tuple2<Integer, Parcel<Tile>>> tiles(
      EigenPlan plan, int task, int nodes, int height, int blocks) {
    Eigenpairs pairs = plan.tasks().get(task).run(plan);
    int[] rowOfNode = new int[nodes];
    Arrays.fill(rowOfNode, -1);
    for (int row = 0; row < pairs.nodes().length; row++) {
      rowOfNode[pairs.nodes()[row]] = row;
    }
    return IntStream.rangeClosed(0, blocks)
        .mapToObj(
            block -> {
              int first = Math.min(nodes, block * height);
              int[] rows =
                  IntStream.range(0, Math.min(height, nodes - first))
                      .filter(i -> rowOfNode[first + i] >= 0)
                      .toArray();
              int[] sources = Arrays.stream(rows).map(i -> rowOfNode[first + i]).toArray();
              Matrix vectors = pairs.vectors().selectRows(sources);
              return new Tuple2<>(
                  block,
                  new Parcel<>(new Tile(task, rows, vectors, pairs.values(), pairs.residuals())));
            })
        .iterator();
  }

  private static PartitionedVectors.Block assemble(
      Iterator<Parcel<Tile>> tiles, Selection selection, int firstNode, int height) {
    Matrix block = Matrix.zeros(height, selection.values().length);
    while (tiles.hasNext()) {
      Tile tile = tiles.next().open();
      int[] ranks = selection.ranks(tile.task());
      int[] rows = tile.rows();
      for (int j = 0; j < ranks.length; j++) {
        for (int i = 0; i < rows.length && ranks[j] >= 0; i++) {
          block.set(rows[i], ranks[j], tile.vectors().get(i, j));
        }
      }
    }
    return new PartitionedVectors.Block(firstNode, block);
  }
}
