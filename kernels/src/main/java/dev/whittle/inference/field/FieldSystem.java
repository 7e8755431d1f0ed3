package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.Hierarchy;
import dev.whittle.inference.vecchia.Interpolator;
import dev.whittle.inference.vecchia.Nodes;
import dev.whittle.inference.vecchia.SparsePrior;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The equations of the posterior mean at some nodes, given the values at those that lead them:
 *
 * <pre>(Q + P) x = P z</pre>
 *
 * <p>Q is the prior's precision, the diagonal P holds that of each node's observation, and z is a
 * channel of the data.
 *
 * @param first the number of leading nodes
 * @param precisions the diagonal of P, which is zero at knots
 * @param channels each channel's z
 * @param bounds an upper bound on each node's posterior sd
 */
record FieldSystem(
    Nodes nodes,
    int first,
    double[] precisions,
    double[][] channels,
    Conditionals prior,
    double[] bounds)
    implements Serializable {
  /** A good factorisation needs a tenth of these. */
  private static final int MOST_STEPS = 60;

  /**
   * Orders some cells after the nodes that lead them, which have these bounds, and conditions each
   * on its neighbours.
   */
  static FieldSystem of(
      FieldPlan plan, Points leading, double[] leadingBounds, CellTable cells, Workers workers) {
    int first = leading.count();
    Nodes nodes = Hierarchy.of(plan, Nodes.knots(leading, 0), cells.points(), workers);
    int count = nodes.count();
    Conditionals prior = SparsePrior.of(plan, nodes, first, workers);
    double[] precisions = new double[count];
    double[][] channels = new double[cells.means().dimension()][count];
    for (int i = first; i < count; i++) {
      int cell = nodes.cells()[i];
      if (cell != Nodes.NO_CELL) {
        precisions[i] = cells.weights()[cell] / plan.noise();
        for (int c = 0; c < channels.length; c++) {
          channels[c][i] = cells.means().get(cell, c);
        }
      }
    }
    return new FieldSystem(
        nodes,
        first,
        precisions,
        channels,
        prior,
        bounds(plan, nodes, leadingBounds, precisions, workers));
  }

  /**
   * A cell is known as well as its observation tells. A knot is known as well as the nearest cell
   * is, and the kernel between them tells.
   */
  private static double[] bounds(
      FieldPlan plan, Nodes nodes, double[] leading, double[] precisions, Workers workers) {
    double[] bounds = Arrays.copyOf(leading, nodes.count());
    double variance = plan.kernel().variance();
    int[] observed = IntStream.range(0, nodes.count()).filter(i -> precisions[i] > 0).toArray();
    Points cells = nodes.points().select(observed);
    CellTree tree = new CellTree(cells, plan.metric(), workers);
    workers.chunks(
        bounds.length,
        (from, to) -> {
          Nearest nearest = new Nearest(1);
          Interpolator interpolator = new Interpolator(plan.kernel(), 1);
          int[] found = new int[1];
          for (int i = Math.max(from, leading.length); i < to; i++) {
            double squared = 1 / precisions[i];
            if (precisions[i] == 0) {
              tree.search(nodes.points(), i, CellTree.Filter.before(observed.length), nearest);
              nearest.copyCells(found);
              squared =
                  interpolator.solve(cells, found, 1, null, nodes.points(), i)
                      + 1 / precisions[observed[found[0]]];
            }
            bounds[i] = Math.sqrt(Math.min(variance, squared));
          }
        });
    return bounds;
  }

  int count() {
    return nodes.count();
  }

  /**
   * A posterior, and what it hands to the leading nodes.
   *
   * @param means each channel's posterior mean
   */
  record Solved(Conditionals posterior, NodeElimination.Row[] leadingRows, double[][] means) {}

  /**
   * Factors the equations and solves them. Slow convergence shows that the factorisation dropped
   * too much, and it is then made again.
   *
   * @param leadingMeans for each channel, the values at the leading nodes
   * @param tolerances for each channel: see {@link #improve}
   */
  Solved solve(FieldPlan plan, double[][] leadingMeans, double[] tolerances, Workers workers) {
    for (double drop :
        new double[] {3 * plan.tolerance(), 0.01 * plan.tolerance(), 1e-5 * plan.tolerance()}) {
      NodeElimination elimination = new NodeElimination(prior, bounds, drop);
      Conditionals posterior =
          elimination.posterior(first, precisions, node -> NodeElimination.Row.EMPTY);
      double[][] means =
          Arrays.stream(leadingMeans)
              .map(values -> Arrays.copyOf(values, count()))
              .toArray(double[][]::new);
      if (improve(posterior, means, tolerances, workers)) {
        return new Solved(posterior, elimination.leadingRows(first), means);
      }
    }
    throw plan.kernel().values().unsolvable();
  }

  /**
   * Improves each channel's mean in place by conjugate gradients, until its errors' squares sum to
   * a tolerance in units of the posterior's variance. Returns whether they do.
   */
  boolean improve(Conditionals posterior, double[][] means, double[] tolerances, Workers workers) {
    boolean[] converged = new boolean[means.length];
    workers.each(means.length, c -> converged[c] = improve(posterior, c, means[c], tolerances[c]));
    return IntStream.range(0, means.length).allMatch(c -> converged[c]);
  }

  private boolean improve(Conditionals posterior, int channel, double[] x, double tolerance) {
    double[] residual = residual(channel, x);
    double[] direction = new double[x.length];
    double[] work = new double[x.length];
    double before = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      System.arraycopy(residual, 0, work, 0, x.length);
      posterior.timesCovariance(first, work);
      double error = dot(residual, work);
      if (error <= tolerance) {
        return true;
      }
      for (int i = first; i < x.length; i++) {
        direction[i] = work[i] + error / before * direction[i];
      }
      times(direction, work);
      double length = error / dot(direction, work);
      for (int i = first; i < x.length; i++) {
        x[i] += length * direction[i];
        residual[i] -= length * work[i];
      }
      before = error;
    }
    return false;
  }

  /** P z − (Q + P) x. At the leading nodes, this is the pull of the later ones. */
  double[] residual(int channel, double[] x) {
    double[] residual = new double[x.length];
    times(x, residual);
    for (int i = 0; i < x.length; i++) {
      residual[i] = precisions[i] * channels[channel][i] - residual[i];
    }
    return residual;
  }

  private void times(double[] x, double[] into) {
    for (int i = 0; i < x.length; i++) {
      into[i] = precisions[i] * x[i];
    }
    prior.addPrecisionTimes(first, x, into);
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = first; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /**
   * What some of the nodes add to the likelihood. In this form an error in the means enters only
   * squared.
   */
  FieldSums sums(Conditionals posterior, double[][] means, IntPredicate counted) {
    int size = means.length;
    Matrix products = Matrix.zeros(size, size);
    Matrix observed = Matrix.zeros(size, size);
    double[] innovations = new double[size];
    double logDeterminant = 0;
    long cells = 0;
    for (int i = first; i < count(); i++) {
      if (counted.test(i)) {
        for (int c = 0; c < size; c++) {
          innovations[c] = prior.innovation(i, means[c]);
        }
        for (int c = 0; c < size; c++) {
          for (int d = 0; d < size; d++) {
            products.add(
                c,
                d,
                innovations[c] * innovations[d] / prior.variances()[i]
                    + precisions[i]
                        * (channels[c][i] - means[c][i])
                        * (channels[d][i] - means[d][i]));
            observed.add(c, d, precisions[i] * channels[c][i] * channels[d][i]);
          }
        }
        logDeterminant += Math.log(prior.variances()[i] / posterior.variances()[i]);
        cells += precisions[i] > 0 ? 1 : 0;
      }
    }
    return new FieldSums(products, observed, logDeterminant, cells);
  }
}
