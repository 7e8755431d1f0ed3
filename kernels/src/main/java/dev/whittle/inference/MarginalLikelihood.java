package dev.whittle.inference;

import dev.whittle.Progress;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Equations;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * The log marginal likelihood of the reduced-rank model, from the normal equations alone:
 *
 * <pre>
 * L = −½ (rᵀK⁻¹r + log det K + n log 2π),    K = Φ S Φᵀ + noise · W⁻¹
 * </pre>
 *
 * <p>Here r is the values less their estimated trend, so L is the profile likelihood.
 */
public final class MarginalLikelihood {
  /** Each warm start has this fraction of the next one's functions, so 1/64 of its cost. */
  private static final int COARSENING = 4;

  private static final int SMALLEST_START = 200;

  private final Equations equations;
  private final Mean mean;

  private MarginalLikelihood(Equations equations, Mean mean) {
    this.equations = equations;
    this.mean = mean;
  }

  public static MarginalLikelihood of(Equations equations, Mean mean) {
    return new MarginalLikelihood(equations, mean);
  }

  public double at(Hyperparameters hyperparameters) {
    return Conditioning.of(equations, mean, hyperparameters).logMarginalLikelihood;
  }

  /** The derivatives with respect to the logarithms of some parameters. */
  public Slope slope(Hyperparameters hyperparameters, List<Parameter> parameters) {
    return SpectralSlope.of(Conditioning.of(equations, mean, hyperparameters), parameters);
  }

  /**
   * Learns every parameter that is not given. The search runs first on the basis's leading
   * functions, where it is cheap, and each result starts the next.
   */
  public Optimum maximize(Map<Parameter, Double> given, Progress progress) {
    Spectrum spectrum = equations.basis().spectrum();
    Scales scales = Scales.of(spectrum.eigenvalues());
    Search search =
        Search.of(given.keySet(), equations.totals(), mean, scales.finest(), scales.widest());
    // The exponent grows with the dimension. Without this, a search in hundreds of them would start
    // where the kernel is constant, and end with no variance.
    double length = scales.typical() / Math.sqrt(Math.max(1, spectrum.dimension() / 3.0));
    Hyperparameters guess = Search.guess(equations.totals(), mean, length);
    for (Spectrum.Axis axis : spectrum.axes()) {
      Parameter parameter = SpectralPrior.lengthscale(axis);
      Scales along = Scales.of(axis.eigenvalues());
      guess = guess.with(parameter, along.typical());
      if (!given.containsKey(parameter)) {
        search = search.with(parameter, along.finest() / 30, 1000 * along.widest());
      }
    }
    for (Map.Entry<Parameter, Scales> entry : partParameters(spectrum).entrySet()) {
      // Each starts, and ranges, as the main kernel's parameter of its kind would on its scales.
      Parameter parameter = entry.getKey();
      Parameter main = new Parameter(parameter.kind(), "");
      Scales own = entry.getValue();
      guess =
          guess.with(parameter, Search.guess(equations.totals(), mean, own.typical()).get(main));
      if (!given.containsKey(parameter)) {
        Search range =
            Search.of(given.keySet(), equations.totals(), mean, own.finest(), own.widest());
        search = search.with(parameter, range.lower().get(main), range.upper().get(main));
      }
    }
    guess = guess.with(given);
    if (search.free().isEmpty()) {
      return Optimum.given(guess);
    }
    return learn(equations.size(), search, guess, equations.newWorkspace(), progress);
  }

  /** The parameters of a spectrum's factors and summands, each with the scales of its part. */
  private static Map<Parameter, Scales> partParameters(Spectrum spectrum) {
    Map<Parameter, Scales> parameters = new TreeMap<>();
    for (Parameter.Kind kind :
        List.of(Parameter.Kind.NU, Parameter.Kind.LENGTHSCALE, Parameter.Kind.VARIANCE)) {
      for (Spectrum.Summand summand : spectrum.summands()) {
        parameters.put(new Parameter(kind, summand.name()), Scales.of(spectrum.eigenvalues()));
      }
      if (kind != Parameter.Kind.VARIANCE) {
        for (Spectrum.Factor factor : spectrum.factors()) {
          parameters.put(new Parameter(kind, factor.name()), Scales.of(factor.eigenvalues()));
        }
      }
    }
    return parameters;
  }

  /** The distances over which the roughest and the smoothest eigenfunction vary. */
  private record Scales(double finest, double widest) {
    static Scales of(double[] eigenvalues) {
      double largest = Arrays.stream(eigenvalues).max().orElseThrow();
      OptionalDouble smallest = Arrays.stream(eigenvalues).filter(e -> e > 1e-12 * largest).min();
      return smallest.isEmpty()
          ? new Scales(1, 1)
          : new Scales(1 / Math.sqrt(largest), 1 / Math.sqrt(smallest.getAsDouble()));
    }

    double typical() {
      return Math.pow(widest, 0.75) * Math.pow(finest, 0.25);
    }
  }

  private Optimum learn(
      int size,
      Search search,
      Hyperparameters guess,
      Equations.Workspace workspace,
      Progress progress) {
    Search.Likelihood likelihood = values -> evaluate(size, values, search.free(), workspace);
    Hyperparameters start = guess;
    int coarser = wholeLevels(size / COARSENING);
    if (coarser >= SMALLEST_START) {
      Optimum warm = learn(coarser, search, guess, workspace, progress);
      start = lessNoise(warm.hyperparameters(), search, coarser, size);
      // On an edge the gradient is nearly flat, and a finer model might never leave it.
      if (warm.atBound().contains(Parameter.NOISE)) {
        start = guess;
      } else if (!warm.atBound().isEmpty()) {
        start = guess.with(Parameter.NOISE, start.noise());
      }
    }
    long[] lastReport = {System.nanoTime()};
    Optimum optimum =
        search.run(
            values -> {
              if (System.nanoTime() - lastReport[0] > TimeUnit.SECONDS.toNanos(10)) {
                lastReport[0] = System.nanoTime();
                progress.info("  trying %s", values);
              }
              return likelihood.at(values);
            },
            start);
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
    double meanWeight = equations.totals().sumWeights() / equations.totals().rows();
    return coarse.with(
        Parameter.NOISE, Math.max(coarse.noise() / 3, coarse.noise() - meanWeight * finer));
  }

  private Optional<Maximizer.Evaluation> evaluate(
      int size, Hyperparameters values, List<Parameter> free, Equations.Workspace workspace) {
    try {
      Conditioning solved = new Conditioning(equations, size, mean, values, workspace);
      Totals totals = equations.totals();
      double roundoff = 1e-13 * totals.sumWeights() * totals.variance() / values.noise();
      if (solved.misfit < 0) {
        return Optional.empty();
      }
      return Optional.of(
          new Maximizer.Evaluation(
              solved.logMarginalLikelihood, roundoff, () -> SpectralSlope.of(solved, free)));
    } catch (NotPositiveDefiniteException e) {
      return Optional.empty();
    }
  }
}
