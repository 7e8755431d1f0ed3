package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The latest priors of a field. The variance and the noise have no part in a prior, so a search
 * that moves only those, or that starts where another ended, makes no new one. Not thread-safe.
 */
final class RecentPriors {
  /** A point of a search, and one on either side of it. */
  private static final int KEPT = 3;

  /** Two factors of up to this many entries are made at once. Larger ones take their turn. */
  private static final double MOST_SHARED_FACTOR = 2e7;

  private final MarkovField field;
  private final int[] watched;
  private final Map<List<Long>, Supplier<MarkovPrior>> priors = new LinkedHashMap<>(KEPT, 1, true);

  /** Priors that know the covariance of some nodes, if those are few. */
  RecentPriors(MarkovField field, int[] watched) {
    this.field = field;
    this.watched = watched;
  }

  /** These priors if they watch the same nodes, or else a fresh start. */
  RecentPriors watching(int[] nodes) {
    return Arrays.equals(nodes, watched) ? this : new RecentPriors(field, nodes);
  }

  /**
   * The prior of some hyperparameters, at variance one.
   *
   * @throws BadInputException where double precision or the heap cannot hold it
   */
  MarkovPrior at(Hyperparameters values) {
    Supplier<MarkovPrior> outcome = priors.get(key(values));
    if (outcome == null) {
      outcome = make(values);
      keep(values, outcome);
    }
    return outcome.get();
  }

  /** Makes the priors on both sides of a feasible point at once, where they are small. */
  void prepare(Hyperparameters centre, Hyperparameters below, Hyperparameters above) {
    Supplier<MarkovPrior> middle = priors.get(key(centre));
    if (middle == null || middle.get().factorSize() > MOST_SHARED_FACTOR) {
      return;
    }
    List<Hyperparameters> missing =
        Stream.of(below, above).filter(side -> !priors.containsKey(key(side))).toList();
    List<Supplier<MarkovPrior>> made = missing.parallelStream().map(this::make).toList();
    for (int i = 0; i < made.size(); i++) {
      keep(missing.get(i), made.get(i));
    }
  }

  /** A failure is kept like a prior, and is thrown at whoever asks for that. */
  private Supplier<MarkovPrior> make(Hyperparameters values) {
    try {
      MarkovPrior prior = field.prior(values, watched);
      return () -> prior;
    } catch (BadInputException infeasible) {
      return () -> {
        throw infeasible;
      };
    }
  }

  private void keep(Hyperparameters values, Supplier<MarkovPrior> outcome) {
    if (priors.size() == KEPT) {
      priors.remove(priors.keySet().iterator().next());
    }
    priors.put(key(values), outcome);
  }

  /** Whether priors depend on a parameter. */
  static boolean dependOn(Parameter parameter) {
    return !parameter.equals(Parameter.VARIANCE) && !parameter.equals(Parameter.NOISE);
  }

  /** Rounded, because a search goes through logarithms and back. */
  private static List<Long> key(Hyperparameters values) {
    return values.parameters().stream()
        .filter(RecentPriors::dependOn)
        .map(p -> Math.round(1e12 * Math.log(values.get(p))))
        .toList();
  }
}
