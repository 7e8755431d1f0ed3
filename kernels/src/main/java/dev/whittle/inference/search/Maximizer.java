package dev.whittle.inference.search;

import static dev.whittle.linalg.DoubleArrays.dot;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Maximises a log likelihood of a few parameters within a box, by Newton steps in a trust region.
 * The curvature is the objective's own estimate, corrected by recent changes in the gradient.
 */
public final class Maximizer {
  /** A step that promises fewer nats than this is not worth taking. */
  private static final double TOLERANCE = 0.01;

  private static final int MAX_EVALUATIONS = 100;
  private static final double LARGEST_STEP = 3;

  /** A function to maximise. */
  @FunctionalInterface
  public interface Objective {
    /** The function at a point, or nothing where rounding defeats it. */
    Optional<Evaluation> at(double[] point);
  }

  /**
   * One value of an objective.
   *
   * @param roundoff how far rounding may have moved the value
   * @param slope is asked at most once, and before the next evaluation
   */
  public record Evaluation(double value, double roundoff, Supplier<GradientAndInformation> slope) {}

  /** The best point that was found. */
  public record Result(double[] point, double value, int evaluations, boolean converged) {}

  private final double[] lower;
  private final double[] upper;

  /** A maximiser for the box between two corners. */
  public Maximizer(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** Climbs from a start, unless the objective fails there. */
  public Optional<Result> maximize(Objective objective, double[] start) {
    double[] point = clip(start);
    return objective.at(point).map(first -> climb(objective, point, first));
  }

  private Result climb(Objective objective, double[] start, Evaluation first) {
    double[] point = start;
    Evaluation best = first;
    if (point.length == 0) {
      return new Result(point, best.value(), 1, true);
    }
    GradientAndInformation slope = best.slope().get();
    List<Secant> secants = new ArrayList<>();
    double radius = LARGEST_STEP / 2;
    for (int evaluations = 1; ; evaluations++) {
      double tolerance = Math.max(TOLERANCE, best.roundoff());
      double promise = gain(slope, minus(step(point, slope, LARGEST_STEP / 2), point));
      if (promise < tolerance || evaluations == MAX_EVALUATIONS || radius < 1e-7) {
        return new Result(point, best.value(), evaluations, promise < tolerance);
      }
      double[] move = minus(step(point, slope, radius), point);
      double[] trial = clip(plus(point, slope.bend().apply(move)));
      double length = Math.sqrt(dot(move, move));
      Optional<Evaluation> next = objective.at(trial);
      double gained = next.isPresent() ? next.get().value() - best.value() : -1;
      double agreement = gained / gain(slope, move);
      if (!(agreement > 0.25)) {
        radius = length / 3;
      } else if (agreement > 0.7) {
        radius = Math.min(LARGEST_STEP, Math.max(radius, 2 * length));
      }
      if (gained > 0) {
        double[] moved = minus(trial, point);
        point = trial;
        best = next.orElseThrow();
        GradientAndInformation fresh = best.slope().get();
        secants.add(new Secant(moved, minus(slope.gradient(), fresh.gradient())));
        slope = corrected(fresh, secants);
      }
    }
  }

  /** The model's best point within a radius. Parameters that press on a bound stay on it. */
  private double[] step(double[] point, GradientAndInformation slope, double radius) {
    int count = point.length;
    double[] gradient = slope.gradient();
    double trace = IntStream.range(0, count).mapToDouble(i -> slope.information().get(i, i)).sum();
    for (double damping = 1e-9 + 1e-15 * Math.abs(trace); damping < 1e30; damping *= 1.5) {
      double[] move = new double[count];
      boolean[] held = new boolean[count];
      try {
        do {
          move = solve(slope, damping, held, move);
        } while (holdFirstAtBound(point, move, held));
      } catch (NotPositiveDefiniteException e) {
        continue;
      }
      if (dot(move, move) <= radius * radius && dot(move, gradient) >= 0) {
        return clip(plus(point, move));
      }
    }
    return point;
  }

  /** The damped Newton step, with the held parameters kept at their present moves. */
  private static double[] solve(
      GradientAndInformation slope, double damping, boolean[] held, double[] move) {
    int count = move.length;
    Matrix information = slope.information();
    Matrix right = Matrix.tabulate(count, 1, (i, c) -> held[i] ? move[i] : slope.gradient()[i]);
    Matrix system = Matrix.zeros(count, count);
    for (int i = 0; i < count; i++) {
      system.set(i, i, held[i] ? 1 : damping);
      for (int j = 0; j < count && !held[i]; j++) {
        if (held[j]) {
          right.add(i, 0, -information.get(i, j) * move[j]);
        } else {
          system.add(i, j, information.get(i, j));
        }
      }
    }
    UpperTriangle factor = UpperTriangle.cholesky(system);
    factor.solveTransposed(right);
    factor.solve(right);
    return right.toArray();
  }

  /** Pins the parameter that a move takes out of the box soonest, and says if there was one. */
  private boolean holdFirstAtBound(double[] point, double[] move, boolean[] held) {
    int first = -1;
    double soonest = 1;
    for (int i = 0; i < point.length; i++) {
      double room = (move[i] > 0 ? upper[i] : lower[i]) - point[i];
      if (!held[i] && move[i] != 0 && room / move[i] < soonest) {
        first = i;
        soonest = room / move[i];
      }
    }
    if (first >= 0) {
      held[first] = true;
      move[first] *= soonest;
    }
    return first >= 0;
  }

  /** A move that was made, and the fall in the gradient over it. */
  private record Secant(double[] move, double[] fall) {
    /** A BFGS update, after which the curvature along the move is the one that was seen. */
    Matrix correct(Matrix information) {
      double[] expected = information.times(Matrix.column(move)).toArray();
      double seen = dot(fall, move);
      double modelled = dot(expected, move);
      if (!(modelled > 0 && seen > 0.01 * modelled)) {
        return information;
      }
      return Matrix.tabulate(
          move.length,
          move.length,
          (i, j) ->
              information.get(i, j)
                  + fall[i] * fall[j] / seen
                  - expected[i] * expected[j] / modelled);
    }
  }

  /** Applies the latest secants, as far back as they were taken near this point. */
  private static GradientAndInformation corrected(
      GradientAndInformation slope, List<Secant> secants) {
    int first = secants.size();
    double travelled = 0;
    while (first > Math.max(0, secants.size() - 2 * slope.gradient().length)) {
      double[] move = secants.get(first - 1).move();
      travelled += Math.sqrt(dot(move, move));
      if (travelled > 1) {
        break;
      }
      first--;
    }
    Matrix information = slope.information();
    for (Secant secant : secants.subList(first, secants.size())) {
      information = secant.correct(information);
    }
    return new GradientAndInformation(slope.gradient(), information, slope.bend());
  }

  private static double gain(GradientAndInformation slope, double[] move) {
    double[] curved = slope.information().times(Matrix.column(move)).toArray();
    return dot(slope.gradient(), move) - dot(curved, move) / 2;
  }

  private double[] clip(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(i -> Math.max(lower[i], Math.min(upper[i], point[i])))
        .toArray();
  }

  private static double[] plus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
  }

  private static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
  }
}
