package dev.whittle.inference;

import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The collapsed variational bound of Titsias (2009), from the normal equations alone:
 *
 * <pre>
 * F = log N(y | K_xz K_zz⁻¹ K_zx + noise) − tr(K_xx − K_xz K_zz⁻¹ K_zx) / (2 noise)
 * </pre>
 *
 * <p>The field is φᵀS½u for a standard normal u. Its whitened values at the inducing points are a =
 * Qᵀu, where Q has orthonormal columns. With Ĝ = S½ G S½ / noise, the data give a the precision A =
 * I + QᵀĜQ. The jitter on K_zz is m more entries of u, which no row sees.
 */
final class InducingBound {
  /** As a share of each point's prior variance. */
  static final double JITTER = 1e-9;

  private final NormalEquations equations;
  private final Hyperparameters values;

  /** The diagonal of S½. */
  final double[] scales;

  /** Q, with the jitter's rows last. */
  final Matrix span;

  /** The U of A = UᵀU. */
  final UpperTriangle factor;

  /** For each channel, the posterior mean of a. */
  final Matrix whitened;

  final Trend trend;
  final double misfit;
  final double bound;

  /** S½ times the basis at the inducing points. */
  private final Matrix roots;

  /** ĜQ and QᵀĜQ. */
  private final Matrix pulled;

  private final Matrix seen;
  private final double[] gramDiagonal;
  private final Matrix projections;

  /** Twice the bound's penalty for the variance that the points leave out. */
  private final double unexplained;

  /**
   * Solves for one set of hyperparameters.
   *
   * @param features the basis at the inducing points
   * @throws NotPositiveDefiniteException if rounding swamps the noise
   */
  InducingBound(NormalEquations equations, Matrix features, Mean mean, Hyperparameters values) {
    this.equations = equations;
    this.values = values;
    int size = equations.size();
    int count = features.columns();
    double noise = values.noise();
    scales = new SpectralPrior(equations.basis()).scales(values);
    roots = features.scaledRows(scales);
    span = span(roots);
    Matrix ofBasis = span.block(0, 0, size, count);
    double[] weights = Arrays.stream(scales).map(scale -> scale / Math.sqrt(noise)).toArray();
    gramDiagonal = new double[size];
    Arrays.setAll(gramDiagonal, j -> weights[j] * weights[j] * equations.gram().get(j, j));
    pulled = equations.gram().times(ofBasis.scaledRows(weights)).scaledRows(weights);
    seen = ofBasis.transpose().times(pulled);
    factor =
        UpperTriangle.cholesky(
            Matrix.tabulate(count, count, (i, j) -> seen.get(i, j) + (i == j ? 1 : 0)));

    Totals totals = equations.totals();
    int channels = totals.channels();
    projections =
        Matrix.tabulate(
            size, channels, (j, c) -> scales[j] * equations.projections().get(j, c) / noise);
    whitened = ofBasis.transpose().times(projections);
    factor.solveTransposed(whitened);
    Matrix products =
        Matrix.tabulate(channels, channels, (c, d) -> totals.moments().get(c, d) / noise);
    products.addProduct(-1, whitened.transpose(), whitened);
    factor.solve(whitened);
    trend = Trend.estimate(mean, totals.shifts(), products);
    misfit = trend.misfit(products);
    unexplained = Math.max(0, Arrays.stream(gramDiagonal).sum() - trace(seen));
    double logDeterminant =
        2 * factor.logDeterminant()
            + totals.rows() * Math.log(2 * Math.PI * noise)
            - totals.sumLogWeights();
    bound = -(misfit + logDeterminant + unexplained) / 2;
  }

  private static Matrix span(Matrix roots) {
    int size = roots.rows();
    int count = roots.columns();
    Matrix span = Matrix.zeros(size + count, count);
    span.block(0, 0, size, count).copyFrom(roots);
    for (int k = 0; k < count; k++) {
      span.set(size + k, k, Math.sqrt(JITTER * roots.squaredNorm(k)) + 1e-150);
    }
    // K_zz is ill-conditioned, so one Cholesky step leaves the columns only nearly orthonormal.
    for (int round = 0; round < 2; round++) {
      Matrix square = Matrix.zeros(count, count);
      square.addOuterProductToUpper(span.transpose());
      UpperTriangle.cholesky(square).solveOnRight(span);
    }
    return span;
  }

  private static double trace(Matrix square) {
    return IntStream.range(0, square.rows()).mapToDouble(i -> square.get(i, i)).sum();
  }

  /** I − A⁻¹: how much of the prior covariance of a the data take away. */
  Matrix reduction() {
    Matrix reduction = seen.copy();
    factor.solveTransposed(reduction);
    factor.solve(reduction);
    return reduction;
  }

  /**
   * With E = I − A⁻¹, the posterior mean μ of u, and r = S½ b / noise − Ĝμ,
   *
   * <pre>
   * 2 ∂F/∂log S_j = 2 μ_j r_j − μ_j² − Ĝ_jj + ((2 ĜQ − Q QᵀĜQ) E Qᵀ)_jj
   * </pre>
   *
   * <p>The information is only a diagonal estimate in j, which the maximiser corrects.
   */
  GradientAndInformation slope(List<Parameter> parameters) {
    int size = scales.length;
    int count = span.columns();
    Matrix a = whitened.times(trend.residual());
    double[] mean = span.times(a).toArray();
    Matrix residual = projections.times(trend.residual());
    residual.addProduct(-1, pulled, a);
    Matrix reduction = reduction();
    Matrix reduced = span.times(reduction);
    Matrix within = span.times(seen);

    double[] slopes = new double[size + count];
    double[] determined = new double[size];
    double[] outside = gramDiagonal.clone();
    for (int k = 0; k < count; k++) {
      for (int j = 0; j < slopes.length; j++) {
        double pull = j < size ? 2 * pulled.get(j, k) : 0;
        slopes[j] += (pull - within.get(j, k)) * reduced.get(j, k);
        if (j < size) {
          determined[j] += reduced.get(j, k) * span.get(j, k);
          outside[j] -= (pull - within.get(j, k)) * span.get(j, k);
        }
      }
    }
    for (int j = 0; j < slopes.length; j++) {
      slopes[j] +=
          (j < size ? 2 * mean[j] * residual.get(j, 0) - gramDiagonal[j] : 0) - mean[j] * mean[j];
    }

    // Each jitter follows its point's variance.
    for (int k = 0; k < count; k++) {
      double share = slopes[size + k] / Math.max(Double.MIN_NORMAL, roots.squaredNorm(k));
      for (int j = 0; j < size; j++) {
        slopes[j] += share * roots.get(j, k) * roots.get(j, k);
      }
    }

    double[] gradient = new double[parameters.size()];
    double[][] moves = new double[parameters.size()][];
    Arrays.setAll(
        moves, p -> new SpectralPrior(equations.basis()).sensitivity(values, parameters.get(p)));
    for (int p = 0; p < gradient.length; p++) {
      for (int j = 0; j < size; j++) {
        gradient[p] += moves[p][j] * slopes[j] / 2;
      }
    }
    int noise = parameters.indexOf(Parameter.NOISE);
    Matrix information = information(moves, noise, determined, outside);
    if (noise >= 0) {
      double errors = misfit - a.squaredNorm(0);
      gradient[noise] = (errors + unexplained + trace(reduction) - equations.totals().rows()) / 2;
      information.add(noise, noise, errors / 2);
    }
    return new GradientAndInformation(gradient, information);
  }

  /** Each coefficient adds curvature as far as the data determine it, or the points miss it. */
  private Matrix information(double[][] moves, int noise, double[] determined, double[] outside) {
    double total = Arrays.stream(outside).map(share -> Math.max(0, share)).sum();
    double scale = total > 0 ? unexplained / total : 0;
    return Matrix.tabulate(
        moves.length,
        moves.length,
        (p, q) -> {
          double sum = 0;
          for (int j = 0; j < determined.length; j++) {
            sum += determined[j] * determined[j] * moves[p][j] * moves[q][j];
            sum +=
                scale
                    * Math.max(0, outside[j])
                    * (p == noise ? -1 : moves[p][j])
                    * (q == noise ? -1 : moves[q][j]);
          }
          return sum / 2;
        });
  }
}
