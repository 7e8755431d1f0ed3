package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Progress;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Equations;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The log marginal likelihood of the reduced-rank model, from the normal equations alone:
 *
 * <pre>
 * L = −½ (rᵀK⁻¹r + log det K + n log 2π),    K = Φ S Φᵀ + noise · W⁻¹
 * </pre>
 *
 * <p>Φ is the n × rank matrix of the basis's functions at the observations. The diagonal S holds
 * their prior variances, and W the observations' weights. The vector r is the values less their
 * estimated trend, so L is the profile likelihood. One evaluation takes at most O(rank³)
 * operations, whatever n is.
 */
@Api
public final class MarginalLikelihood {
  /** Each warm start has this fraction of the next one's functions, so 1/64 of its cost. */
  private static final int COARSENING = 4;

  private static final int SMALLEST_START = 200;

  /** A warm start has found no field if its variance is under this share of the noise. */
  private static final double FAINT = 0.1;

  /** From this many functions on, a solve costs more than climbing a {@link SpectralSurrogate}. */
  private static final int COSTLY = 2000;

  private final List<? extends Equations> fields;
  private final Equations equations;
  private final Mean mean;

  private MarginalLikelihood(List<? extends Equations> fields, Mean mean) {
    this.fields = fields;
    this.equations = fields.get(0);
    this.mean = mean;
  }

  public static MarginalLikelihood of(Equations equations, Mean mean) {
    return of(List.of(equations), mean);
  }

  /** The likelihood of independent fields on one basis, which share their hyperparameters. */
  @Internal
  public static MarginalLikelihood of(List<? extends Equations> fields, Mean mean) {
    return new MarginalLikelihood(fields, mean);
  }

  /**
   * L, in nats.
   *
   * @throws BadInputException if the noise is too small beside the variance to solve in double
   *     precision
   */
  public double at(Hyperparameters hyperparameters) {
    return fields.stream()
        .mapToDouble(field -> Conditioning.of(field, mean, hyperparameters).logMarginalLikelihood)
        .sum();
  }

  /** The derivatives with respect to the logarithms of some parameters. */
  public GradientAndInformation slope(Hyperparameters hyperparameters, List<Parameter> parameters) {
    return fields.stream()
        .map(field -> SpectralSlope.of(Conditioning.of(field, mean, hyperparameters), parameters))
        .reduce(GradientAndInformation::plus)
        .orElseThrow();
  }

  /**
   * Learns every parameter that is not given, by Newton steps on the logarithms. The maximum is a
   * local one, within ranges that follow the scales of the data and the basis; ν ranges from 0.05
   * to 100. Without a start, the search runs first on the basis's leading functions, where it is
   * cheap, and each result starts the next.
   *
   * @throws BadInputException if the variance or the noise is to be learnt from values that do not
   *     vary, or if the model cannot be solved where the search starts
   */
  public Optimum maximize(Learning learning, Progress progress) {
    return maximize(learning, this::newParts, progress);
  }

  /** Asks for room only if there is something to learn. */
  private Optimum maximize(Learning learning, Supplier<List<Part>> room, Progress progress) {
    SpectralSearch start = SpectralSearch.of(equations, mean, learning);
    if (start.search().free().isEmpty()) {
      return Optimum.given(start.guess());
    }
    List<Part> parts = room.get();
    return learning.start().isPresent()
        ? climb(equations.size(), start.search(), start.guess(), parts, progress)
        : learn(equations.size(), start.search(), start.guess(), parts, progress);
  }

  /** The maximum and the posteriors there, which are solved in the room that learning had. */
  @Internal
  public Stride strideToTop(Learning learning, Progress progress) {
    List<Part> parts = newParts();
    Optimum top = maximize(learning, () -> parts, progress);
    return new Stride(
        parts.stream()
            .map(
                part ->
                    Conditioning.of(
                        part.equations(), mean, top.hyperparameters(), part.workspace()))
            .map(Posterior::of)
            .toList(),
        top,
        top);
  }

  /**
   * One solve at the learning's start that serves both the posteriors and a step of learning, for
   * callers who will solve again anyway. There is none where solves are cheap, or where the step is
   * too long to take on trust.
   */
  @Internal
  public Optional<Stride> stride(Learning learning) {
    SpectralSearch start = SpectralSearch.of(equations, mean, learning);
    Search search = start.search();
    if (learning.start().isEmpty() || search.free().isEmpty() || !isCostly(equations.size())) {
      return Optional.empty();
    }
    return solveAll(newParts(), equations.size(), start.guess())
        .flatMap(
            solved ->
                Leaps.single(search, surrogate(solved, search.free()), start.guess())
                    .map(
                        onward ->
                            new Stride(
                                solved.stream().map(Posterior::of).toList(),
                                new Optimum(start.guess(), 1, true, onward.atBound()),
                                onward)));
  }

  private boolean isCostly(int size) {
    return size >= COSTLY && equations.totals().rows() > size;
  }

  private record Part(Equations equations, Equations.Workspace workspace) {}

  private List<Part> newParts() {
    return fields.stream().map(field -> new Part(field, field.newWorkspace())).toList();
  }

  private Optimum learn(
      int size, Search search, Hyperparameters guess, List<Part> parts, Progress progress) {
    Hyperparameters start = guess;
    int coarser = wholeLevels(size / COARSENING);
    if (coarser >= SMALLEST_START) {
      Optimum warm = learn(coarser, search, guess, parts, progress);
      start = lessNoise(warm.hyperparameters(), search, coarser, size);
      // On an edge of a range, or with next to no field, the gradient is nearly flat, and a finer
      // model might never leave the place.
      if (warm.atBound().contains(Parameter.NOISE) || isFaint(warm.hyperparameters(), search)) {
        start = guess;
      } else if (!warm.atBound().isEmpty()) {
        start = guess.with(Parameter.NOISE, start.noise());
      }
    }
    boolean isSpared = search.learning().provisional() && isCostly(size);
    return isSpared
        ? new Optimum(start, 1, true, List.of())
        : climb(size, search, start, parts, progress);
  }

  private boolean isFaint(Hyperparameters values, Search search) {
    return search.free().contains(Parameter.VARIANCE)
        && meanWeight() * values.kernel().variance() < FAINT * values.noise();
  }

  private double meanWeight() {
    return equations.totals().sumWeights() / equations.totals().rows();
  }

  private Optimum climb(
      int size, Search search, Hyperparameters start, List<Part> parts, Progress progress) {
    Search.Likelihood likelihood =
        Search.Likelihood.sum(parts, (part, values) -> evaluate(part, size, values, search.free()));
    Optimum optimum =
        isCostly(size)
            ? new Leaps(
                    search,
                    values ->
                        solveAll(parts, size, values)
                            .map(solved -> surrogate(solved, search.free())))
                .run(likelihood.reporting(progress), start)
            : search.run(likelihood.reporting(progress), start);
    progress.info(
        "Learnt on %,d functions in %d steps: %s",
        size, optimum.evaluations(), optimum.hyperparameters());
    return optimum;
  }

  /** The most leading functions, up to a limit, that make whole levels. */
  private int wholeLevels(int limit) {
    int[] levels = equations.basis().levels();
    int count = limit;
    while (count > 0 && levels[count - 1] == levels[count]) {
      count--;
    }
    return count;
  }

  /** A coarse model counts finer functions as noise. This takes their expected variance back. */
  private Hyperparameters lessNoise(Hyperparameters coarse, Search search, int from, int to) {
    if (!search.free().contains(Parameter.NOISE)) {
      return coarse;
    }
    double[] scales = new SpectralPrior(equations.basis()).scales(coarse);
    double finer = Arrays.stream(scales, from, to).map(scale -> scale * scale).sum();
    return coarse.with(
        Parameter.NOISE, Math.max(coarse.noise() / 3, coarse.noise() - meanWeight() * finer));
  }

  private Optional<Maximizer.Evaluation> evaluate(
      Part part, int size, Hyperparameters values, List<Parameter> free) {
    return solve(part, size, values)
        .map(
            solved ->
                new Maximizer.Evaluation(
                    solved.logMarginalLikelihood,
                    solved.roundoff(),
                    () -> SpectralSlope.of(solved, free)));
  }

  private static Search.Likelihood surrogate(List<Conditioning> solved, List<Parameter> free) {
    return Search.Likelihood.sum(
        solved.stream().map(SpectralSurrogate::new).toList(), (own, moved) -> own.at(moved, free));
  }

  private Optional<List<Conditioning>> solveAll(
      List<Part> parts, int size, Hyperparameters values) {
    return Optional.of(parts.stream().flatMap(part -> solve(part, size, values).stream()).toList())
        .filter(solved -> solved.size() == parts.size());
  }

  /** Nothing where rounding defeats the solve. */
  private Optional<Conditioning> solve(Part part, int size, Hyperparameters values) {
    try {
      return Optional.of(new Conditioning(part.equations(), size, mean, values, part.workspace()))
          .filter(solved -> solved.misfit >= 0);
    } catch (NotPositiveDefiniteException e) {
      return Optional.empty();
    }
  }
}
