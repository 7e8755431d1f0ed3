package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Maximizer;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.Slope;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Statistics;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The marginal likelihood of the untruncated model, and its maximum. Where both the variance and
 * the noise are learnt, only their ratio is searched: the scale has a closed form. Not thread-safe.
 */
public final class MarkovLikelihood {
  /** Up to this many nodes, a learnt ν may be fractional, which costs hundreds of times more. */
  private static final int FRACTIONAL_NODES = 2000;

  private static final int LARGEST_WHOLE_NU = 4;

  /** A space of several times this many nodes is first learnt on a patch of this size. */
  private static final int PATCH_NODES = 40_000;

  private static final int LEAST_OBSERVED_IN_PATCH = 1000;

  private final MarkovField field;
  private final NodeSums sums;
  private final Totals totals;
  private final Mean mean;

  /** The latest priors, by ν and length scale. A difference in the noise reuses them. */
  private final Map<List<Long>, MarkovPrior> priors = new LinkedHashMap<>();

  private MarkovLikelihood(MarkovField field, NodeSums sums, Totals totals, Mean mean) {
    this.field = field;
    this.sums = sums;
    this.totals = totals;
    this.mean = mean;
  }

  /** The likelihood of statistics whose sums are those of each node. */
  public static MarkovLikelihood of(MarkovField field, Statistics statistics, Mean mean) {
    Totals totals = statistics.totals();
    double[][] linear = statistics.sums().linear();
    NodeSums sums =
        new NodeSums(
            statistics.sums().quadratic(),
            Matrix.tabulate(field.size(), linear.length, (i, c) -> linear[c][i]),
            totals.moments(),
            Math.round(totals.rows()),
            totals.sumLogWeights());
    return new MarkovLikelihood(field, sums, totals, mean);
  }

  /** Solves the model for some hyperparameters. */
  public MarkovRegression at(Hyperparameters values) {
    return MarkovRegression.of(prior(values), sums, totals.shifts(), mean, values);
  }

  private MarkovPrior prior(Hyperparameters values) {
    List<Long> key =
        // Rounded, because a search goes through logarithms and back.
        values.parameters().stream()
            .filter(p -> !p.equals(Parameter.VARIANCE) && !p.equals(Parameter.NOISE))
            .map(p -> Math.round(1e12 * Math.log(values.get(p))))
            .toList();
    MarkovPrior prior = priors.get(key);
    if (prior == null) {
      prior = field.prior(values);
      if (priors.size() == 3) {
        priors.remove(priors.keySet().iterator().next());
      }
      priors.put(key, prior);
    }
    return prior;
  }

  /** Learns every parameter that is not given. */
  public Optimum maximize(Map<Parameter, Double> given, Progress progress) {
    double diagonal =
        IntStream.range(0, field.size())
            .mapToDouble(i -> field.operator.get(i, i))
            .average()
            .orElseThrow();
    double spacing = diagonal > 0 ? 1 / Math.sqrt(diagonal) : 1;
    Search inSpace =
        Search.of(given.keySet(), totals, mean, spacing, spacing * Math.sqrt(field.size()));
    double gaps = Math.sqrt((double) field.size() / sums.observedNodes());
    Hyperparameters guess = Search.guess(totals, mean, 5 * gaps * spacing).with(Parameter.NU, 1);
    OptionalDouble step = field.timeStep();
    Hyperparameters start =
        (step.isEmpty() ? guess : guess.with(Parameter.TIMESCALE, 10 * step.getAsDouble()))
            .with(given);
    Search search =
        step.isEmpty() || given.containsKey(Parameter.TIMESCALE)
            ? inSpace
            : inSpace.with(Parameter.TIMESCALE, step.getAsDouble() / 30, 1e4 * step.getAsDouble());
    if (search.free().isEmpty()) {
      return Optimum.given(start);
    }
    Optional<Climb> warm =
        patch().flatMap(part -> attempt(() -> part.learn(search, start, progress)));
    if (warm.isPresent()) {
      return climb(without(Parameter.NU, search), warm.get().values(), progress).optimum();
    }
    return learn(search, start, progress).optimum();
  }

  /** The end of one search, and the log likelihood there. */
  private record Climb(Optimum optimum, double height) {
    Hyperparameters values() {
      return optimum.hyperparameters();
    }
  }

  /** Raises a free ν by whole steps while that helps, and then frees it where that is cheap. */
  private Climb learn(Search search, Hyperparameters start, Progress progress) {
    Search atFixedNu = without(Parameter.NU, search);
    Climb best = climb(atFixedNu, start, progress);
    if (!search.free().contains(Parameter.NU)) {
      return best;
    }
    for (int nu = 2; nu <= LARGEST_WHOLE_NU && best.values().kernel().nu() == nu - 1; nu++) {
      // Too rough a field takes the noise for its own, so its optimum is a poor start.
      Hyperparameters from = start.with(Parameter.NU, nu);
      best = higher(best, () -> climb(atFixedNu, from, progress));
    }
    if (field.size() > FRACTIONAL_NODES) {
      return best;
    }
    Hyperparameters whole = best.values();
    Search around =
        search.with(Parameter.NU, 0.1, Math.min(LARGEST_WHOLE_NU, whole.kernel().nu() + 1));
    return higher(best, () -> climb(around, whole, progress));
  }

  private static Climb higher(Climb best, Supplier<Climb> other) {
    return attempt(other).filter(next -> next.height() > best.height()).orElse(best);
  }

  private Climb climb(Search search, Hyperparameters from, Progress progress) {
    boolean profiled = search.free().containsAll(List.of(Parameter.VARIANCE, Parameter.NOISE));
    Search reduced = profiled ? without(Parameter.VARIANCE, search) : search;
    // The range of the noise is made for a variance like that of the data.
    Hyperparameters start =
        profiled ? rescaled(from, Search.guess(totals, mean, 1).kernel().variance()) : from;
    Surface surface = new Surface(reduced.free(), profiled, progress);
    Optimum found = reduced.run(surface, feasible(start, search));
    Hyperparameters values =
        profiled
            ? rescaled(found.hyperparameters(), surface.bestVariance)
            : found.hyperparameters();
    List<Parameter> atBound =
        Stream.concat(
                found.atBound().stream(), surface.blocked.stream().mapToObj(reduced.free()::get))
            .distinct()
            .toList();
    progress.info("Learnt on %,d nodes in %d steps: %s", field.size(), found.evaluations(), values);
    return new Climb(
        new Optimum(values, found.evaluations(), found.converged(), atBound), surface.height);
  }

  /** Shortens a free length scale until the prior can be factored. */
  private Hyperparameters feasible(Hyperparameters start, Search search) {
    try {
      prior(start);
      return start;
    } catch (BadInputException e) {
      double shorter = start.kernel().lengthscale() / 2;
      if (!search.free().contains(Parameter.LENGTHSCALE)
          || shorter < search.lower().kernel().lengthscale()) {
        throw e;
      }
      return feasible(start.with(Parameter.LENGTHSCALE, shorter), search);
    }
  }

  /** The likelihood as one search sees it. It remembers the highest point. */
  private final class Surface implements Search.Likelihood {
    private final List<Parameter> free;
    private final boolean profiled;
    private final Progress progress;
    private final BitSet blocked = new BitSet();
    private double height = Double.NEGATIVE_INFINITY;
    private double bestVariance;
    private long lastReport = System.nanoTime();

    Surface(List<Parameter> free, boolean profiled, Progress progress) {
      this.free = free;
      this.profiled = profiled;
      this.progress = progress;
    }

    @Override
    public Optional<Maximizer.Evaluation> at(Hyperparameters values) {
      if (System.nanoTime() - lastReport > TimeUnit.SECONDS.toNanos(10)) {
        lastReport = System.nanoTime();
        progress.info("  trying %s", values);
      }
      // A failure at the start is the user's to see. Later ones only mark the edge of the search.
      Optional<MarkovRegression> solved =
          Double.isInfinite(height)
              ? Optional.of(MarkovLikelihood.this.at(values))
              : attempt(() -> MarkovLikelihood.this.at(values));
      double value = solved.map(this::value).orElse(Double.NaN);
      if (!Double.isFinite(value)) {
        return Optional.empty();
      }
      if (value > height) {
        height = value;
        bestVariance = solved.orElseThrow().bestVariance();
      }
      // The rational approximation jumps a little wherever it gains a term.
      boolean rough = free.contains(Parameter.NU) || prior(values).layerCount() > 1;
      double roundoff =
          (rough ? 0.05 : 0)
              + 1e-6 * sums.observedNodes()
              + 1e-13 * totals.sumWeights() * totals.variance() / values.noise();
      return Optional.of(
          new Maximizer.Evaluation(
              value, roundoff, () -> slope(values, value, rough ? 0.05 : 0.01)));
    }

    private Slope slope(Hyperparameters values, double centre, double step) {
      blocked.clear();
      ToDoubleFunction<double[]> moved =
          move ->
              attempt(() -> MarkovLikelihood.this.at(values.moved(free, move)))
                  .map(this::value)
                  .orElse(Double.NaN);
      return Differences.slope(moved, centre, free.size(), step, blocked);
    }

    private double value(MarkovRegression solved) {
      return solved.logMarginalLikelihood(profiled ? solved.bestVariance() : solved.variance());
    }
  }

  /** The likelihood of the nodes' averages on a connected patch, if that is much less work. */
  private Optional<MarkovLikelihood> patch() {
    int[] largest =
        Arrays.stream(field.operator.components())
            .max(Comparator.comparingInt(part -> part.length))
            .orElseThrow();
    if (largest.length < 3 * PATCH_NODES || field.timeStep().isPresent()) {
      return Optional.empty();
    }
    // Components come in breadth-first order. The patch is tied to zero beyond its rim, so the
    // observations near that are left out.
    int[] nodes = Arrays.copyOf(largest, PATCH_NODES);
    NodeSums averages = sums.averagesAt(nodes, PATCH_NODES * 3 / 4);
    return averages.count() < LEAST_OBSERVED_IN_PATCH
        ? Optional.empty()
        : Optional.of(new MarkovLikelihood(field.patch(nodes), averages, totals, mean));
  }

  private static Search without(Parameter parameter, Search search) {
    return new Search(
        search.free().stream().filter(p -> !p.equals(parameter)).toList(),
        search.lower(),
        search.upper());
  }

  /** The values with another variance, and the noise in the same ratio to it. */
  private static Hyperparameters rescaled(Hyperparameters values, double variance) {
    return values.with(
        Map.of(
            Parameter.VARIANCE,
            variance,
            Parameter.NOISE,
            values.noise() * variance / values.kernel().variance()));
  }

  /** Nothing, where double precision or the heap cannot hold the model. */
  private static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (BadInputException infeasible) {
      return Optional.empty();
    }
  }
}
