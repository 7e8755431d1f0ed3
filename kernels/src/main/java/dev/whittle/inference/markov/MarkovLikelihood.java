package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.nodes.DenseRegression;
import dev.whittle.inference.nodes.Evidence;
import dev.whittle.inference.nodes.NodeSums;
import dev.whittle.inference.search.Differences;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Statistics;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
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

  /**
   * Where the whole factor has more entries than this, the patch's length scale stands too, which
   * saves four factorisations in five.
   */
  private static final double MOST_SEARCHED_FACTOR = 1e8;

  private final MarkovField field;
  private final List<Part> parts;
  private final Mean mean;
  private final RecentPriors priors;

  /** The observations of one field. */
  private record Part(NodeSums sums, Totals totals) {
    static Part of(Statistics statistics) {
      return new Part(NodeSums.of(statistics), statistics.totals());
    }
  }

  private MarkovLikelihood(MarkovField field, List<Part> parts, Mean mean) {
    this(field, parts, mean, new RecentPriors(field, new int[0]));
  }

  private MarkovLikelihood(MarkovField field, List<Part> parts, Mean mean, RecentPriors earlier) {
    this.field = field;
    this.parts = parts;
    this.mean = mean;
    int[] nodes = parts.get(0).sums().observed();
    boolean shared = parts.stream().allMatch(part -> Arrays.equals(nodes, part.sums().observed()));
    this.priors = earlier.watching(shared ? nodes : new int[0]);
  }

  /** The likelihood of independent fields that share a kernel, from the sums of each node. */
  public static MarkovLikelihood of(MarkovField field, List<Statistics> statistics, Mean mean) {
    return new MarkovLikelihood(field, statistics.stream().map(Part::of).toList(), mean);
  }

  /** The likelihood of other sums on the same field. It takes over what this one has worked out. */
  public MarkovLikelihood with(List<Statistics> statistics) {
    return new MarkovLikelihood(field, statistics.stream().map(Part::of).toList(), mean, priors);
  }

  /** Solves one of the fields for some hyperparameters. */
  public MarkovRegression at(Hyperparameters values, int index) {
    Part part = parts.get(index);
    return MarkovRegression.of(
        priors.at(values), part.sums(), part.totals().shifts(), mean, values);
  }

  /** The same at the observed nodes alone, if they are so few that this is cheaper. */
  public Optional<DenseRegression> amongObserved(Hyperparameters values, int index) {
    return dense(values, values.kernel().variance(), index);
  }

  /** That posterior with another variance, and with the noise in the same ratio to it. */
  private Optional<DenseRegression> dense(Hyperparameters values, double variance, int index) {
    MarkovPrior prior = priors.at(values);
    Part part = parts.get(index);
    double ratio = values.noise() / values.kernel().variance();
    Matrix unit = prior.watched().orElse(null);
    if (unit == null) {
      return Optional.empty();
    }
    MarkovPosterior.requireSolvable(prior, part.sums().weights(), ratio);
    Matrix covariance =
        Matrix.tabulate(unit.rows(), unit.rows(), (i, j) -> variance * unit.get(i, j));
    try {
      return Optional.of(
          new DenseRegression(
              covariance, ratio * variance, part.sums(), part.totals().shifts(), mean));
    } catch (NotPositiveDefiniteException e) {
      throw values.unsolvable().because(e);
    }
  }

  /** One field's likelihood at variance one. */
  private Evidence evidence(Hyperparameters values, int index) {
    return dense(values, 1, index)
        .map(DenseRegression::evidence)
        .orElseGet(() -> at(values, index).evidence());
  }

  /** The first field's observations set the scales of a search. */
  private Totals totals() {
    return parts.get(0).totals();
  }

  private long observedNodes() {
    return parts.get(0).sums().observedNodes();
  }

  /** Learns every parameter that is not given. */
  public Optimum maximize(Learning learning, Progress progress) {
    double spacing = field.spacing();
    Search inSpace =
        Search.of(learning, totals(), mean, spacing, spacing * Math.sqrt(field.size()));
    double gaps = Math.sqrt((double) field.size() / observedNodes());
    Hyperparameters guess = Search.guess(totals(), mean, 5 * gaps * spacing).with(Parameter.NU, 1);
    OptionalDouble step = field.timeStep();
    Hyperparameters start =
        learning.begin(
            step.isEmpty() ? guess : guess.with(Parameter.TIMESCALE, 10 * step.getAsDouble()));
    Search search =
        step.isEmpty() || learning.isGiven(Parameter.TIMESCALE)
            ? inSpace
            : inSpace.with(Parameter.TIMESCALE, step.getAsDouble() / 30, 1e4 * step.getAsDouble());
    if (search.free().isEmpty()) {
      return Optimum.given(start);
    }
    if (learning.start().isPresent()) {
      return climb(search.without(Parameter.NU), start, progress).optimum();
    }
    Optional<Climb> warm =
        patch().flatMap(part -> attempt(() -> part.learn(search, start, progress)));
    if (warm.isPresent()) {
      Search rest = search.without(Parameter.NU);
      Hyperparameters from = feasible(warm.get().values(), rest);
      boolean costly = priors.at(from).factorSize() > MOST_SEARCHED_FACTOR;
      return climb(costly ? rest.without(Parameter.LENGTHSCALE) : rest, from, progress).optimum();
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
    Search atFixedNu = search.without(Parameter.NU);
    boolean freeNu = search.free().contains(Parameter.NU);
    Climb best = climb(atFixedNu, freeNu ? start.with(Parameter.NU, 1) : start, progress);
    if (!freeNu || search.learning().provisional()) {
      return best;
    }
    for (int nu = 2; nu <= LARGEST_WHOLE_NU && best.values().kernel().nu() == nu - 1; nu++) {
      // Too rough a field takes the noise for its own, so its optimum is a poor start.
      Hyperparameters from = start.with(Parameter.NU, nu);
      best = higher(best, () -> climb(atFixedNu, from, progress), nu, progress);
    }
    if (field.size() > FRACTIONAL_NODES) {
      return best;
    }
    Hyperparameters whole = best.values();
    double height = best.height();
    Search around =
        search.with(Parameter.NU, 0.1, Math.min(LARGEST_WHOLE_NU, whole.kernel().nu() + 1));
    return attempt(() -> climb(around, whole, progress))
        .filter(next -> next.height() > height)
        .orElse(best);
  }

  private static Climb higher(Climb best, Supplier<Climb> other, double nu, Progress progress) {
    try {
      Climb next = other.get();
      return next.height() > best.height() ? next : best;
    } catch (BadInputException e) {
      MarkovField.warnOfUntried(nu, e, progress);
      return best;
    }
  }

  private Climb climb(Search search, Hyperparameters from, Progress progress) {
    boolean profiled =
        parts.size() == 1
            && Stream.of(Parameter.VARIANCE, Parameter.NOISE)
                .allMatch(
                    p -> search.free().contains(p) && !search.learning().priors().containsKey(p));
    Search reduced = profiled ? search.without(Parameter.VARIANCE) : search;
    // The range of the noise is made for a variance like that of the data.
    Hyperparameters start =
        profiled ? rescaled(from, Search.guess(totals(), mean, 1).kernel().variance()) : from;
    Surface surface = new Surface(reduced, profiled);
    Optimum found = reduced.run(surface.reporting(progress), feasible(start, search));
    Hyperparameters values =
        profiled
            ? rescaled(found.hyperparameters(), surface.bestVariance)
            : found.hyperparameters();
    List<Parameter> atBound =
        Stream.concat(
                found.atBound().stream(), surface.blocked.stream().mapToObj(reduced.free()::get))
            .distinct()
            .toList();
    progress.info("Learnt on %,d sites in %d steps: %s", field.size(), found.evaluations(), values);
    return new Climb(
        new Optimum(values, found.evaluations(), found.converged(), atBound), surface.height);
  }

  /** Shortens a free length scale until the prior can be factored. */
  private Hyperparameters feasible(Hyperparameters start, Search search) {
    try {
      requireFeasible(start, search);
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

  /** A search that moves the prior must stay clear of the edge of double precision. */
  private void requireFeasible(Hyperparameters values, Search search) {
    MarkovPrior prior = priors.at(values);
    if (search.free().stream().anyMatch(RecentPriors::dependOn)) {
      prior.requireMargin();
    }
  }

  /** The likelihood as one search sees it. It remembers the highest point. */
  private final class Surface implements Search.Likelihood {
    private final Search search;
    private final List<Parameter> free;
    private final boolean profiled;
    private final BitSet blocked = new BitSet();
    private double height = Double.NEGATIVE_INFINITY;
    private double latestVariance;
    private double bestVariance;

    Surface(Search search, boolean profiled) {
      this.search = search;
      this.free = search.free();
      this.profiled = profiled;
    }

    @Override
    public Optional<Maximizer.Evaluation> at(Hyperparameters values) {
      // A failure at the start is the user's to see. Later ones only mark the edge of the search.
      double value =
          Double.isInfinite(height)
              ? value(values)
              : attempt(() -> value(values)).orElse(Double.NaN);
      if (!Double.isFinite(value)) {
        return Optional.empty();
      }
      if (value + search.logPrior(values) > height) {
        height = value + search.logPrior(values);
        bestVariance = latestVariance;
      }
      // The rational approximation jumps a little wherever it gains a term.
      boolean rough = free.contains(Parameter.NU) || priors.at(values).layerCount() > 1;
      double roundoff =
          (rough ? 0.05 : 0)
              + 1e-6 * observedNodes()
              + 1e-13 * totals().sumWeights() * totals().variance() / values.noise();
      return Optional.of(
          new Maximizer.Evaluation(
              value, roundoff, () -> slope(values, value, rough ? 0.05 : 0.01)));
    }

    private GradientAndInformation slope(Hyperparameters values, double centre, double step) {
      blocked.clear();
      Differences.Around around =
          new Differences.Around() {
            @Override
            public double after(double[] move) {
              return attempt(() -> value(values.moved(free, move))).orElse(Double.NaN);
            }

            @Override
            public double[] afterEach(double[] down, double[] up) {
              priors.prepare(values, values.moved(free, down), values.moved(free, up));
              return Differences.Around.super.afterEach(down, up);
            }
          };
      return Differences.slope(around, centre, free.size(), step, blocked);
    }

    private double value(Hyperparameters values) {
      requireFeasible(values, search);
      double sum = 0;
      for (int k = 0; k < parts.size(); k++) {
        Evidence evidence = evidence(values, k);
        latestVariance = profiled ? evidence.bestScale() : values.kernel().variance();
        sum += evidence.at(latestVariance);
      }
      return sum;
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
    List<Part> averages =
        parts.stream()
            .map(
                part -> new Part(part.sums().averagesAt(nodes, PATCH_NODES * 3 / 4), part.totals()))
            .toList();
    return averages.get(0).sums().count() < LEAST_OBSERVED_IN_PATCH
        ? Optional.empty()
        : Optional.of(new MarkovLikelihood(field.patch(nodes), averages, mean));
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
