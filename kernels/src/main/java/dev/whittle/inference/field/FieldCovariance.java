package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.Interpolator;
import dev.whittle.inference.vecchia.NeighbourFinder;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The joint posterior of some targets: that of the nodes that they are kriged from, plus that of
 * their residuals.
 */
final class FieldCovariance {
  /** A target's residual is regressed on those of this many targets before it. */
  private static final int EARLIER = 40;

  /** A node's innovation, with its amount in each target that has some. */
  private record Term(IntStream.Builder targets, DoubleStream.Builder amounts) {}

  private FieldCovariance() {}

  static Matrix of(FieldPosterior posterior, Points targets, double[][] covariates) {
    FieldPlan plan = posterior.plan();
    Points ambient = plan.embedding().embed(targets);
    int count = ambient.count();
    Matrix smoothed = Matrix.zeros(count, posterior.trend().channels());
    Map<Long, Term> terms = new LinkedHashMap<>();
    Points[] neighbours = new Points[count];
    double[] residuals = new double[count];
    double[] scales = new double[count];
    posterior.forEach(
        ambient,
        (i, kriging) -> {
          for (int c = 0; c < smoothed.columns(); c++) {
            smoothed.set(i, c, kriging.smoothed(c));
          }
          double variance =
              kriging.variance(
                  (nodes, node, amount) -> {
                    Term term =
                        terms.computeIfAbsent(
                            nodes.hash(node),
                            place -> new Term(IntStream.builder(), DoubleStream.builder()));
                    term.targets.add(i);
                    term.amounts.add(amount);
                  });
          neighbours[i] =
              kriging.part.points.select(Arrays.copyOf(kriging.neighbours, kriging.count()));
          residuals[i] = kriging.residual();
          scales[i] = Math.sqrt(kriging.factor(variance));
        });
    Matrix covariance = ofResiduals(plan, ambient, neighbours, residuals);
    for (Term term : terms.values()) {
      int[] holders = term.targets.build().toArray();
      double[] amounts = term.amounts.build().toArray();
      for (int b = 0; b < holders.length; b++) {
        for (int a = 0; a < holders.length; a++) {
          covariance.add(holders[a], holders[b], amounts[a] * amounts[b]);
        }
      }
    }
    return posterior
        .trend()
        .withDoubt(
            Matrix.tabulate(count, count, (i, j) -> scales[i] * scales[j] * covariance.get(i, j)),
            smoothed,
            covariates);
  }

  /**
   * Each target is kriged from its nodes and from the nearest targets before it, so that the
   * residuals are r = B r + D½ ε. That is exact where every node and target is a neighbour.
   */
  private static Matrix ofResiduals(
      FieldPlan plan, Points ambient, Points[] neighbours, double[] residuals) {
    int count = ambient.count();
    CellTree tree = new CellTree(ambient, plan.metric());
    NeighbourFinder finder = new NeighbourFinder(plan, EARLIER);
    Interpolator interpolator = new Interpolator(plan.kernel(), plan.targetNeighbours() + EARLIER);
    int[] earlier = new int[EARLIER];
    // Row i holds target i's residual, in terms of ε.
    double[][] roots = new double[count][count];
    for (int i = 0; i < count; i++) {
      int found = finder.find(tree, ambient, i, ambient, i).copyCells(earlier);
      int nodes = neighbours[i].count();
      Points both =
          Points.join(List.of(neighbours[i], ambient.select(Arrays.copyOf(earlier, found))));
      roots[i][i] =
          Math.sqrt(
              interpolator.solve(
                  both,
                  IntStream.range(0, both.count()).toArray(),
                  both.count(),
                  null,
                  ambient,
                  i));
      for (int k = 0; k < found; k++) {
        for (int j = 0; j <= earlier[k]; j++) {
          roots[i][j] += interpolator.weights()[nodes + k] * roots[earlier[k]][j];
        }
      }
      double scale = Math.sqrt(residuals[i] / Matrix.column(roots[i]).squaredNorm(0));
      for (int j = 0; j <= i; j++) {
        roots[i][j] *= scale;
      }
    }
    Matrix root = Matrix.tabulate(count, count, (j, i) -> roots[i][j]);
    return root.transpose().times(root);
  }
}
