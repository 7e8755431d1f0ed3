package dev.whittle.inference;

import dev.whittle.inference.search.Maximizer;
import java.util.Optional;
import java.util.function.Function;

/**
 * Maximises a costly likelihood by leaps to the top of a stand-in, which is made afresh after each.
 *
 * @param standIns gives a cheap likelihood that has the true value and gradient at some values, or
 *     nothing where rounding defeats it
 */
record Leaps(Search search, Function<Hyperparameters, Optional<Search.Likelihood>> standIns) {
  private static final int MOST = 12;

  /** A leap is the last, and is taken on trust, if it promises fewer nats and is short. */
  private static final double SLIGHT = 0.5;

  /** A short leap changes no logarithm by more. */
  private static final double SHORT = 0.3;

  /** A leap that a later solve will follow may change a logarithm by this much. */
  private static final double FOLLOWED = 1;

  /**
   * One leap on trust, unless it is long. It counts as one evaluation if it gains next to nothing.
   */
  static Optional<Optimum> single(Search search, Search.Likelihood standIn, Hyperparameters start) {
    Leaps leaps = new Leaps(search, values -> Optional.of(standIn));
    Optimum top = search.run(standIn, start);
    Hyperparameters next = top.hyperparameters();
    boolean slight = leaps.isSlight(leaps.value(standIn, next) - leaps.value(standIn, start));
    return Optional.of(new Optimum(next, slight ? 1 : 2, true, top.atBound()))
        .filter(any -> top.converged() && leaps.isWithin(FOLLOWED, start, next));
  }

  /** Where a leap falls well short of its promise, Newton's steps on the likelihood take over. */
  Optimum run(Search.Likelihood likelihood, Hyperparameters start) {
    Hyperparameters best = start;
    Hyperparameters next = start;
    double reached = Double.NEGATIVE_INFINITY;
    double promise = 0;
    int count = 0;
    while (count < MOST) {
      count++;
      Optional<Search.Likelihood> standIn = standIns.apply(next);
      double value = standIn.isPresent() ? value(standIn.get(), next) : Double.NaN;
      best = value > reached ? next : best;
      if (!(value > reached + promise / 4)) {
        break;
      }
      reached = value;
      Optimum top = top(standIn.orElseThrow(), best, start);
      next = top.hyperparameters();
      promise = value(standIn.orElseThrow(), next) - reached;
      if (top.converged() && isSlight(promise) && isWithin(SHORT, best, next)) {
        return new Optimum(next, count, true, top.atBound());
      }
    }
    Optimum rest = search.run(likelihood, best);
    return new Optimum(
        rest.hyperparameters(), count + rest.evaluations(), rest.converged(), rest.atBound());
  }

  /**
   * The edge of a range is nearly flat, so a climb that ends on one is tried from the start too.
   */
  private Optimum top(Search.Likelihood standIn, Hyperparameters here, Hyperparameters start) {
    Optimum top = search.run(standIn, here);
    if (top.atBound().isEmpty() || here.equals(start) || standIn.at(start).isEmpty()) {
      return top;
    }
    Optimum other = search.run(standIn, start);
    return value(standIn, other.hyperparameters()) > value(standIn, top.hyperparameters()) + SLIGHT
        ? other
        : top;
  }

  private double value(Search.Likelihood standIn, Hyperparameters values) {
    return standIn.at(values).map(Maximizer.Evaluation::value).orElse(Double.NaN)
        + search.logPrior(values);
  }

  private boolean isSlight(double promise) {
    return promise < Math.max(SLIGHT, search.learning().tolerance());
  }

  private boolean isWithin(double limit, Hyperparameters from, Hyperparameters to) {
    return search.free().stream()
        .allMatch(p -> Math.abs(Math.log(to.get(p) / from.get(p))) < limit);
  }
}
