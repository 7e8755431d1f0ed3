package dev.whittle.inference;

import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A cheap stand-in for the marginal likelihood, made from one exact solve. It has the same value
 * and gradient there, and stays near over far longer moves than a quadratic does.
 *
 * <p>It takes the coefficients to be independent. Let u_j be one's whitened mean, and d_j the share
 * of its variance that the data took away. Let the noise grow ρ times, and the coefficient's prior
 * variance ρ r_j times. With q_j(p) = 1 + p (r_j − 1),
 *
 * <pre>
 * −2L = Σ_j (d_j / s_j) log q_j(s_j) + (rᵀK⁻¹r − Σ_j u_j² (r_j − 1) / q_j(h_j)) / ρ + n log ρ + constant
 * </pre>
 *
 * <p>That is exact for a diagonal Gram matrix, with s = h = d. Otherwise h is how firmly the data
 * hold the means, uᵀ(I − A⁻¹)u / uᵀu over a band of coefficients, and s is the larger of h and d.
 */
final class SpectralSurrogate {
  private static final int BANDS = 16;
  private static final double LOOSEST = 0.02;

  private final Conditioning solved;
  private final SpectralPrior prior;
  private final double[] squares;
  private final double[] determined;
  private final double[] saturated;
  private final double[] held;

  /** Uses up the conditioning's factor. */
  SpectralSurrogate(Conditioning solved) {
    this.solved = solved;
    prior = new SpectralPrior(solved.equations.basis());
    Matrix u = solved.whitened.times(solved.trend.residual());
    squares = Arrays.stream(u.toArray()).map(x -> x * x).toArray();
    Matrix loose = u.copy();
    solved.factor.solveTransposed(loose);
    solved.factor.solve(loose);
    double[] variances = solved.factor.inverseDiagonal();
    determined = Arrays.stream(variances).map(v -> Math.max(0, 1 - v)).toArray();
    held = new double[squares.length];
    for (int band = 0; band < BANDS; band++) {
      int from = band * held.length / BANDS;
      int to = (band + 1) * held.length / BANDS;
      double whole = Arrays.stream(squares, from, to).sum();
      double free = IntStream.range(from, to).mapToDouble(j -> u.get(j, 0) * loose.get(j, 0)).sum();
      Arrays.fill(held, from, to, whole > 0 ? Math.max(LOOSEST, Math.min(1, 1 - free / whole)) : 1);
    }
    saturated = new double[held.length];
    Arrays.setAll(saturated, j -> Math.max(held[j], determined[j]));
  }

  /** The stand-in's value, unless it has strayed beyond all sense. */
  Optional<Maximizer.Evaluation> at(Hyperparameters values, List<Parameter> free) {
    double noise = values.noise() / solved.hyperparameters.noise();
    double[] scales = Arrays.copyOf(prior.scales(values), squares.length);
    double[] ratios = new double[scales.length];
    double misfit = solved.misfit;
    double logDeterminant = solved.equations.totals().rows() * Math.log(noise);
    for (int j = 0; j < ratios.length; j++) {
      ratios[j] = solved.scales[j] > 0 ? Math.pow(scales[j] / solved.scales[j], 2) / noise : 1;
      double q = 1 + saturated[j] * (ratios[j] - 1);
      misfit -= squares[j] * (ratios[j] - 1) / (1 + held[j] * (ratios[j] - 1));
      logDeterminant += determined[j] / saturated[j] * Math.log(q);
    }
    double left = misfit / noise;
    double value = solved.logMarginalLikelihood - (left - solved.misfit + logDeterminant) / 2;
    return left > 0 && Double.isFinite(value)
        ? Optional.of(
            new Maximizer.Evaluation(
                value, solved.roundoff(), () -> slope(values, free, scales, ratios, left)))
        : Optional.empty();
  }

  private GradientAndInformation slope(
      Hyperparameters values,
      List<Parameter> free,
      double[] scales,
      double[] ratios,
      double misfit) {
    double noise = values.noise() / solved.hyperparameters.noise();
    double[][] sensitivities = SpectralSlope.sensitivities(prior, values, free, ratios.length);
    int ofNoise = free.indexOf(Parameter.NOISE);
    double[] gradient = new double[free.size()];
    double[] shares = new double[ratios.length];
    Matrix roots = Matrix.zeros(ratios.length, free.size());
    double unused = solved.equations.totals().rows();
    for (int j = 0; j < ratios.length; j++) {
      double q = 1 + saturated[j] * (ratios[j] - 1);
      double count = determined[j] / saturated[j];
      double pull =
          (squares[j] / (Math.pow(1 + held[j] * (ratios[j] - 1), 2) * noise) - determined[j] / q)
              * ratios[j]
              / 2;
      shares[j] = saturated[j] * ratios[j] / q;
      unused -= count;
      for (int a = 0; a < gradient.length; a++) {
        gradient[a] += pull * sensitivities[a][j];
        double change = shares[j] * sensitivities[a][j] + (a == ofNoise ? 1 : 0);
        roots.set(j, a, Math.sqrt(count / 2) * change);
      }
    }
    Matrix information = roots.transpose().times(roots);
    if (ofNoise >= 0) {
      gradient[ofNoise] += (misfit - solved.equations.totals().rows()) / 2;
      information.add(ofNoise, ofNoise, Math.max(0, unused) / 2);
    }
    return new GradientAndInformation(
        gradient,
        information,
        new SpectralSlope.Ridge(prior, values, free, scales, sensitivities, shares));
  }
}
