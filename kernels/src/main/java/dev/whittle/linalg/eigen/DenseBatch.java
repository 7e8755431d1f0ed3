package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The smallest eigenpairs of a run of small components, each decomposed as a dense matrix. */
final class DenseBatch implements EigenTask {
  private static final long serialVersionUID = 1L;

  private final int first;
  private final int end;

  DenseBatch(int first, int end) {
    this.first = first;
    this.end = end;
  }

  @Override
  public Eigenpairs run(EigenPlan plan) {
    int[][] components = Arrays.copyOfRange(plan.smallComponents, first, end);
    int[] nodes = EigenPlan.concatenate(components);
    SparseMatrix batch = plan.small.select(nodes);
    Matrix[] vectors = new Matrix[components.length];
    double[][] values = new double[components.length][];
    for (int c = 0, offset = 0; c < components.length; offset += components[c++].length) {
      int[] rows = IntStream.range(offset, offset + components[c].length).toArray();
      SymmetricEigen eigen = SymmetricEigen.overwriting(batch.select(rows).toDense());
      vectors[c] = eigen.vectors();
      values[c] = eigen.values();
    }
    Selection kept = Selection.of(Arrays.asList(values), Math.min(plan.sought(), nodes.length), 0);
    Matrix result = Matrix.zeros(nodes.length, kept.values().length);
    for (int c = 0, offset = 0; c < components.length; offset += components[c++].length) {
      int[] ranks = kept.ranks(c);
      for (int j = 0; j < ranks.length; j++) {
        if (ranks[j] >= 0) {
          result.block(offset, ranks[j], ranks.length, 1).copyFrom(vectors[c].columnRange(j, 1));
        }
      }
    }
    return Eigenpairs.measured(
        batch, Arrays.stream(nodes).map(i -> plan.smallNodes[i]).toArray(), result);
  }
}
