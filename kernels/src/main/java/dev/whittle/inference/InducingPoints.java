package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Progress;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Basis;
import dev.whittle.space.Equations;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Points z whose values stand for the whole field, as in sparse variational inference. Learning
 * maximises a lower bound on the log marginal likelihood of the values less their trend, r:
 *
 * <pre>
 * F = log N(r | 0, Q + noise · W⁻¹) − tr(W (K_xx − Q)) / (2 noise),    Q = K_xz K_zz⁻¹ K_zx
 * </pre>
 *
 * <p>Here x are the observed points, and the diagonal W holds their weights. The kernel is that of
 * a basis, so one sketch of the observations serves every kernel and any z. The equations that a
 * method takes must be on that basis. Instances are immutable.
 *
 * <p>Source: Titsias (2009), "Variational learning of inducing variables in sparse Gaussian
 * processes".
 */
@Api
public final class InducingPoints {
  private final Basis basis;
  private final Points points;
  private final Matrix features;

  private InducingPoints(Basis basis, Points points) {
    this.basis = basis;
    this.points = points;
    this.features = basis.features(points);
  }

  /**
   * Inducing points at given places.
   *
   * @throws BadInputException if a point is not in the basis's space
   */
  public static InducingPoints at(Basis basis, Points points) {
    return new InducingPoints(basis, points);
  }

  /**
   * Takes candidates one by one, each the least certain given those before (Burt, Rasmussen and van
   * der Wilk, 2020), under the kernel that learning starts from. Uncertainty is measured as a share
   * of the prior variance. Memory grows as the square of the number of candidates.
   *
   * @param count the most to take. Fewer are taken if they determine the rest.
   * @throws BadInputException if a candidate is not in the basis's space
   */
  public static InducingPoints choose(
      Equations equations, Mean mean, Learning learning, Points candidates, int count) {
    Basis basis = equations.basis();
    Learning afresh = Learning.given(learning.given()).withPriors(learning.priors());
    Hyperparameters guess = SpectralSearch.of(equations, mean, afresh).guess();
    Matrix roots = basis.features(candidates).scaledRows(new SpectralPrior(basis).scales(guess));
    Matrix covariance = Netlib.onAllCores(() -> roots.transpose().times(roots));
    int total = candidates.count();
    double[] priors = IntStream.range(0, total).mapToDouble(i -> covariance.get(i, i)).toArray();
    Conditioned remaining = new Conditioned(covariance, Math.min(count, total));
    List<Integer> chosen = new ArrayList<>();
    while (chosen.size() < count) {
      // As shares, so that values and derivatives compare. Rounding must not break ties.
      int best = 0;
      double most = -1;
      for (int i = 0; i < total; i++) {
        double share = remaining.variance(i) / priors[i];
        if (share > most * (1 + 1e-6) && share > InducingBound.JITTER) {
          best = i;
          most = share;
        }
      }
      if (most < 0) {
        break;
      }
      remaining.observe(best, 0);
      chosen.add(best);
    }
    return at(basis, candidates.select(chosen.stream().mapToInt(i -> i).toArray()));
  }

  public Points points() {
    return points;
  }

  /**
   * Learns every parameter that is not given, by the bound. The points stay where they are.
   *
   * @throws BadInputException as {@link MarginalLikelihood#maximize} does
   */
  public Optimum maximize(
      NormalEquations equations, Mean mean, Learning learning, Progress progress) {
    return maximize(List.of(equations), mean, learning, progress);
  }

  /** The same for independent fields that share a kernel. */
  @Internal
  public Optimum maximize(
      List<NormalEquations> fields, Mean mean, Learning learning, Progress progress) {
    SpectralSearch start = SpectralSearch.of(fields.get(0), mean, learning);
    List<Parameter> free = start.search().free();
    if (free.isEmpty()) {
      return Optimum.given(start.guess());
    }
    Search.Likelihood bound =
        Search.Likelihood.sum(
            fields, (equations, values) -> evaluate(equations, mean, values, free));
    Optimum optimum = start.search().run(bound.reporting(progress), start.guess());
    progress.info(
        "Learnt on %,d inducing points in %d steps: %s",
        points.count(), optimum.evaluations(), optimum.hyperparameters());
    return optimum;
  }

  private Optional<Maximizer.Evaluation> evaluate(
      NormalEquations equations, Mean mean, Hyperparameters values, List<Parameter> free) {
    try {
      InducingBound solved =
          Netlib.onAllCores(() -> new InducingBound(equations, features, mean, values));
      Totals totals = equations.totals();
      double roundoff =
          1e-13
              * totals.sumWeights()
              * (totals.variance() + values.kernel().variance())
              / values.noise();
      return Optional.of(new Maximizer.Evaluation(solved.bound, roundoff, () -> solved.slope(free)))
          .filter(any -> solved.misfit >= 0);
    } catch (NotPositiveDefiniteException e) {
      return Optional.empty();
    }
  }

  InducingBound solve(NormalEquations equations, Mean mean, Hyperparameters values) {
    try {
      return Netlib.onAllCores(() -> new InducingBound(equations, features, mean, values));
    } catch (NotPositiveDefiniteException e) {
      throw values.unsolvable().because(e);
    }
  }

  /**
   * The variational posterior.
   *
   * @throws BadInputException if the noise is too small beside the variance to solve in double
   *     precision
   */
  public InducingPosterior posterior(NormalEquations equations, Mean mean, Hyperparameters values) {
    InducingBound solved = solve(equations, mean, values);
    Matrix toBasis =
        solved.span.block(0, 0, basis.size(), points.count()).scaledRows(solved.scales);
    SymmetricEigen reduction = SymmetricEigen.overwriting(solved.reduction());
    double[] roots =
        Arrays.stream(reduction.values()).map(e -> Math.sqrt(Math.max(0, e))).toArray();
    return new InducingPosterior(
        basis,
        values,
        solved.trend,
        toBasis.times(solved.whitened),
        toBasis.times(reduction.vectors().transpose().scaledRows(roots).transpose()),
        solved.bound);
  }

  /**
   * Joint draws by pathwise conditioning (Wilson, Borovitskiy, Terenin, Mostowsky and Deisenroth,
   * 2020): each is a draw of the prior on the basis, moved to agree with a draw of the inducing
   * values.
   *
   * @throws BadInputException if the noise is too small beside the variance to solve in double
   *     precision
   */
  public Draws sample(
      NormalEquations equations, Mean mean, Hyperparameters values, int count, long seed) {
    InducingBound solved = solve(equations, mean, values);
    SplittableRandom random = new SplittableRandom(seed);
    Matrix combinations = solved.trend.sample(count, random.split());
    SplittableRandom ofPrior = random.split();
    Matrix paths = Matrix.tabulate(solved.span.rows(), count, (j, k) -> ofPrior.nextGaussian());
    Matrix gaps = Matrix.tabulate(points.count(), count, (j, k) -> random.nextGaussian());
    solved.factor.solve(gaps);
    gaps.addProduct(1, solved.whitened, combinations);
    gaps.addProduct(-1, solved.span.transpose(), paths);
    paths.addProduct(1, solved.span, gaps);
    Matrix coefficients = paths.block(0, 0, basis.size(), count).scaledRows(solved.scales);
    return new Draws(basis.evaluator().expansion(coefficients), solved.trend, combinations);
  }
}
