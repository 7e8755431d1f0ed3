package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final Map<List<Long>, MarkovPrior> priors = new LinkedHashMap<>(KEPT, 1, true);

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
    MarkovPrior prior = priors.get(key(values));
    if (prior == null) {
      prior = field.prior(values, watched);
      keep(values, prior);
    }
    return prior;
  }

  /** Makes the priors on both sides of a point at once, where they are small. */
  void prepare(Hyperparameters centre, Hyperparameters below, Hyperparameters above) {
    MarkovPrior middle = priors.get(key(centre));
    if (middle == null || middle.factorSize() > MOST_SHARED_FACTOR) {
      return;
    }
    List<Hyperparameters> missing =
        Stream.of(below, above).filter(side -> !priors.containsKey(key(side))).toList();
    List<Optional<MarkovPrior>> made = missing.parallelStream().map(this::ifFeasible).toList();
    for (int i = 0; i < made.size(); i++) {
      Hyperparameters side = missing.get(i);
      made.get(i).ifPresent(prior -> keep(side, prior));
    }
  }

  /** A failure is left for {@link #at} to meet again and report. */
  private Optional<MarkovPrior> ifFeasible(Hyperparameters values) {
    try {
      return Optional.of(field.prior(values, watched));
    } catch (BadInputException infeasible) {
      return Optional.empty();
    }
  }

  private void keep(Hyperparameters values, MarkovPrior prior) {
    if (priors.size() == KEPT) {
      priors.remove(priors.keySet().iterator().next());
    }
    priors.put(key(values), prior);
  }

  /** Rounded, because a search goes through logarithms and back. */
  private static List<Long> key(Hyperparameters values) {
    return values.parameters().stream()
        .filter(p -> !p.equals(Parameter.VARIANCE) && !p.equals(Parameter.NOISE))
        .map(p -> Math.round(1e12 * Math.log(values.get(p))))
        .toList();
  }
}
