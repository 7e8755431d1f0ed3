package dev.whittle.inference;

import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The analytic gradient of the reduced-rank marginal likelihood, and its average information.
 *
 * <p>Let u be the posterior mean of the whitened coefficients, and D = ∂ log S / ∂θ. Then
 *
 * <pre>
 * ∂L/∂θ         = ½ Σ_j D_j (u_j² + (A⁻¹)_jj − 1)
 * ∂L/∂log noise = ½ (rᵀK⁻¹r − uᵀu − n + Σ_j (1 − (A⁻¹)_jj))
 * </pre>
 *
 * <p>The average information ½ rᵀK⁻¹ K_a K⁻¹ K_b K⁻¹r (Gilmour, Thompson and Cullis, 1995) has the
 * expectation of the Fisher information and needs only triangular solves. The whole cost is one
 * triangular inverse.
 */
final class SpectralSlope {
  private SpectralSlope() {}

  /** Uses up the conditioning's factor. */
  static GradientAndInformation of(Conditioning solved, List<Parameter> parameters) {
    int size = solved.scales.length;
    int count = parameters.size();
    double[] u = solved.whitened.times(solved.trend.residual()).toArray();
    SpectralPrior prior = new SpectralPrior(solved.equations.basis());
    double[][] sensitivities = sensitivities(prior, solved.hyperparameters, parameters, size);

    // A kernel parameter moves u by D u. The noise acts, within A⁻¹, as the variance reversed.
    Matrix moves = Matrix.tabulate(size, count, (j, a) -> sensitivities[a][j] * u[j]);
    Matrix explained = moves.copy();
    solved.factor.solveTransposed(explained);
    int noise = parameters.indexOf(Parameter.NOISE);
    if (noise >= 0) {
      moves.columnRange(noise, 1).clear();
    }
    Matrix information = Matrix.zeros(count, count);
    information.addProduct(0.5, moves.transpose(), moves);
    information.addProduct(-0.5, explained.transpose(), explained);

    double[] posteriorVariances = solved.factor.inverseDiagonal();
    double[] gradient = new double[count];
    for (int a = 0; a < count; a++) {
      for (int j = 0; j < size; j++) {
        gradient[a] += sensitivities[a][j] * (u[j] * u[j] + posteriorVariances[j] - 1) / 2;
      }
    }
    if (noise >= 0) {
      gradient[noise] += (solved.misfit - solved.equations.totals().rows()) / 2;
      information.add(noise, noise, (solved.misfit - Matrix.column(u).squaredNorm(0)) / 2);
    }
    double[] determined = Arrays.stream(posteriorVariances).map(v -> 1 - v).toArray();
    return new GradientAndInformation(
        gradient,
        information,
        new Ridge(
            prior, solved.hyperparameters, parameters, solved.scales, sensitivities, determined));
  }

  /**
   * The data fix the prior variance of the coefficients that they determine, and ν and κ move that
   * nonlinearly. This has the variance take back all but the linear part of the move.
   */
  record Ridge(
      SpectralPrior prior,
      Hyperparameters values,
      List<Parameter> parameters,
      double[] scales,
      double[][] sensitivities,
      double[] determined)
      implements UnaryOperator<double[]> {
    @Override
    public double[] apply(double[] move) {

      int variance = parameters.indexOf(Parameter.VARIANCE);
      if (variance < 0) {
        return move;
      }
      double[] moved = prior.scales(values.moved(parameters, move));
      double excess = 0;
      double weight = 0;
      for (int j = 0; j < determined.length; j++) {
        double change = 2 * Math.log(moved[j] / scales[j]);
        for (int a = 0; a < move.length; a++) {
          change -= parameters.get(a).equals(Parameter.NOISE) ? 0 : sensitivities[a][j] * move[a];
        }
        if (Double.isFinite(change)) {
          excess += determined[j] * determined[j] * change;
          weight += determined[j] * determined[j];
        }
      }
      double[] bent = move.clone();
      bent[variance] -= weight > 0 ? excess / weight : 0;
      return bent;
    }
  }

  /** For each parameter, how it moves the log of each coefficient's variance over the noise. */
  static double[][] sensitivities(
      SpectralPrior prior, Hyperparameters values, List<Parameter> parameters, int size) {
    return parameters.stream()
        .map(
            parameter ->
                parameter.equals(Parameter.NOISE)
                    ? DoubleArrays.filled(size, -1)
                    : prior.sensitivity(values, parameter))
        .toArray(double[][]::new);
  }
}
