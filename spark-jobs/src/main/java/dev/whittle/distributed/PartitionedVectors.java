package dev.whittle.distributed;

import dev.whittle.Setting;
import dev.whittle.io.Failures;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NodeField;
import dev.whittle.space.nodal.NodeVectors;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/**
 * Eigenvectors that stay in Spark, in blocks of consecutive nodes. Only the driver can use this.
 */
public final class PartitionedVectors implements NodeVectors {
  private static final long serialVersionUID = 1L;

  /** Vectors of up to this many numbers are gathered into the driver. */
  private static final long MOST_HELD = 1 << 24;

  /** The rows from one node on. */
  public record Block(int firstNode, Matrix rows) implements Serializable {}

  private final transient SparkSession spark;
  private final transient JavaRDD<Block> blocks;
  private final int nodes;
  private final int columns;

  private PartitionedVectors(SparkSession spark, JavaRDD<Block> blocks, int nodes, int columns) {
    this.spark = spark;
    this.blocks = blocks;
    this.nodes = nodes;
    this.columns = columns;
  }

  /** Whether so many vectors are better held by the driver. */
  public static boolean fitOnDriver(int nodes, int columns) {
    return (long) nodes * columns <= MOST_HELD;
  }

  /**
   * The vectors that some blocks make up in order: gathered if they are few, or else left there.
   */
  public static NodeVectors of(SparkSession spark, JavaRDD<Block> blocks, int nodes, int columns) {
    NodeVectors vectors = new PartitionedVectors(spark, blocks, nodes, columns);
    return fitOnDriver(nodes, columns) ? new Held(vectors.whole()) : vectors;
  }

  @Override
  public Matrix sum(Work work) {
    return run(
        work,
        results -> results.treeReduce((a, b) -> new Parcel<>(plus(a.open(), b.open()))).open());
  }

  private static Matrix plus(Matrix a, Matrix b) {
    return Matrix.tabulate(a.rows(), a.columns(), (i, j) -> a.get(i, j) + b.get(i, j));
  }

  @Override
  public Matrix stack(Work work) {
    return stacked(run(work, JavaRDD::collect).stream().map(Parcel::open).toList());
  }

  /** Matrices of one width, one below another. */
  public static Matrix stacked(List<Matrix> parts) {
    Matrix whole =
        Matrix.zeros(parts.stream().mapToInt(Matrix::rows).sum(), parts.get(0).columns());
    int row = 0;
    for (Matrix part : parts) {
      whole.block(row, 0, part.rows(), part.columns()).copyFrom(part);
      row += part.rows();
    }
    return whole;
  }

  @Override
  public Matrix whole() {
    NodeField.requireRoom(nodes, columns, Setting.RANK);
    return stack((first, rows) -> rows);
  }

  private <R> R run(Work work, Function<JavaRDD<Parcel<Matrix>>, R> action) {
    Broadcast<Parcel<Work>> shared = Parcel.broadcast(spark, work);
    try {
      return Failures.unwrapping(
          () ->
              action.apply(
                  blocks.map(
                      block ->
                          new Parcel<>(
                              shared.value().open().on(block.firstNode(), block.rows())))));
    } finally {
      shared.unpersist();
    }
  }
}
