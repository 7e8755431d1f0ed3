package dev.whittle.inference.local;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood as a product of each cell's density given its neighbours among the cells before it
 * (Vecchia, 1988), times that of the rows about their cells' averages. The trend is profiled out.
 */
final class VecchiaLikelihood {
  /** The relative step of the kernel's difference quotients. */
  private static final double STEP = 1e-6;

  private final CellTable cells;
  private final Totals totals;
  private final Mean mean;
  private final Probes probes;
  private final Matrix scatter;

  /** The factor on each probe's variance. */
  private final double[] factors;

  /** The share of the cells that are probes, and so of the scatter within cells that counts. */
  private final double share;

  VecchiaLikelihood(
      CellTable cells, Totals totals, Mean mean, Probes probes, @Nullable Liveliness liveliness) {
    this.cells = cells;
    this.totals = totals;
    this.mean = mean;
    this.probes = probes;
    this.factors =
        Arrays.stream(probes.cells())
            .mapToDouble(cell -> liveliness == null ? 1 : liveliness.at(cells.points(), cell))
            .toArray();
    this.scatter = totals.scatterWithin(cells.count(), cells.moments());
    this.share = (double) probes.count() / cells.count();
  }

  /** The probes' log likelihood without its constants, and the trend that maximises it. */
  record Value(double logLikelihood, Trend trend) {}

  Value at(LocalKernel kernel) {
    int channels = totals.channels();
    double[] sums =
        probes.sum(
            cells,
            kernel,
            channels * channels + 1,
            pairs ->
                (probe, solved, total) -> {
                  double variance = variance(kernel, probe, solved);
                  double[] errors = errors(probe, solved);
                  for (int k = 0; k < channels * channels; k++) {
                    total[k] +=
                        errors[k / channels] * errors[k % channels] / (variance * factors[probe]);
                  }
                  total[channels * channels] += Math.log(variance);
                });
    double noise = kernel.values().noise();
    Matrix products =
        Matrix.tabulate(
            channels,
            channels,
            (c, d) -> sums[c + d * channels] + share * scatter.get(c, d) / noise);
    Trend trend = Trend.estimate(mean, totals.shifts(), products);
    return new Value(
        -(trend.misfit(products) + sums[channels * channels] + share * repeats() * Math.log(noise))
            / 2,
        trend);
  }

  /** Where the probes are more and less surprising than a kernel expects, if that varies. */
  Optional<Liveliness> liveliness(LocalKernel kernel) {
    Trend trend = at(kernel).trend();
    double[] squares =
        probes.sum(
            cells,
            kernel,
            probes.count(),
            pairs ->
                (probe, solved, total) ->
                    total[probe] =
                        Math.pow(error(probe, solved, trend), 2) / variance(kernel, probe, solved));
    return Liveliness.of(cells.points().select(probes.cells()), kernel.metric(), squares);
  }

  /** The rows beyond one in each cell. Forgetting can leave fewer rows than cells. */
  private double repeats() {
    return Math.max(0, totals.rows() - cells.count());
  }

  private double variance(LocalKernel kernel, int probe, Neighbourhood solved) {
    return solved.variance() + kernel.values().noise() / cells.weights()[probes.cells()[probe]];
  }

  private double[] errors(int probe, Neighbourhood solved) {
    double[] errors = new double[totals.channels()];
    Arrays.setAll(errors, c -> cells.means().get(probes.cells()[probe], c) - solved.smoothed(c));
    return errors;
  }

  /** A probe's value less its prediction. */
  private double error(int probe, Neighbourhood solved, Trend trend) {
    double[] errors = errors(probe, solved);
    double error = 0;
    for (int c = 0; c < errors.length; c++) {
      error += errors[c] * trend.residual().get(c, 0);
    }
    return error;
  }

  /**
   * The gradient and the Fisher information. Let λ be minus the kriging weights with a 1 for the
   * probe, and α be K⁻¹ times the neighbours' residuals with a 0. A change dK moves the probe's
   * variance by λᵀ dK λ, and its error by λᵀ dK α.
   */
  GradientAndInformation slope(LocalKernel kernel, Trend trend, List<Parameter> free) {
    int count = free.size();
    List<LocalKernel> moved =
        free.stream()
            .map(p -> kernel.with(kernel.values().with(p, kernel.values().get(p) * (1 + STEP))))
            .toList();
    double[] sums =
        probes.sum(
            cells,
            kernel,
            count + count * count,
            pairs -> new SlopeVisitor(kernel, trend, moved, pairs));
    double[] gradient = Arrays.copyOf(sums, count);
    Matrix information = Matrix.tabulate(count, count, (a, b) -> sums[count + a + b * count]);
    int noise = free.indexOf(Parameter.NOISE);
    if (noise >= 0) {
      gradient[noise] += share * (trend.misfit(scatter) / kernel.values().noise() - repeats()) / 2;
      information.add(noise, noise, share * repeats() / 2);
    }
    return new GradientAndInformation(gradient, information);
  }

  private final class SlopeVisitor implements Probes.Visitor {
    private final LocalKernel kernel;
    private final Trend trend;
    private final List<LocalKernel> moved;
    private final KernelChanges changes;

    SlopeVisitor(LocalKernel kernel, Trend trend, List<LocalKernel> moved, Pairs pairs) {
      this.kernel = kernel;
      this.trend = trend;
      this.moved = moved;
      this.changes = new KernelChanges(kernel, moved, pairs);
    }

    @Override
    public void visit(int probe, Neighbourhood solved, double[] total) {
      int[] neighbours = probes.neighbours()[probe];
      double[] lambda = solved.errorWeights();
      double[] alpha = solved.dual(trend);
      double byNoise = 0;
      double errorByNoise = 0;
      for (int j = 0; j < lambda.length; j++) {
        double part =
            lambda[j]
                / cells.weights()[j < neighbours.length ? neighbours[j] : probes.cells()[probe]];
        byNoise += part * lambda[j];
        errorByNoise += part * alpha[j];
      }
      int count = moved.size();
      double[][] both = changes.of(lambda, alpha);
      double[] variances = both[0];
      double[] errors = both[1];
      for (int a = 0; a < count; a++) {
        double noise = moved.get(a).values().noise() - kernel.values().noise();
        variances[a] = (variances[a] + noise * byNoise) / STEP;
        errors[a] = (errors[a] + noise * errorByNoise) / STEP;
      }

      double variance = variance(kernel, probe, solved);
      double error = error(probe, solved, trend);
      double factor = factors[probe];
      for (int a = 0; a < count; a++) {
        total[a] +=
            (error * errors[a] / factor
                    + (error * error / (factor * variance) - 1) * variances[a] / 2)
                / variance;
        for (int b = 0; b < count; b++) {
          total[count + a + b * count] +=
              (errors[a] * errors[b] / factor + variances[a] * variances[b] / (2 * variance))
                  / variance;
        }
      }
    }
  }
}
