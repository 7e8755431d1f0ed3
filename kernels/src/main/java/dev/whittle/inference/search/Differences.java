package dev.whittle.inference.search;

import dev.whittle.linalg.Matrix;
import java.util.BitSet;

/** The slope of a log likelihood by central differences in the logarithms of its parameters. */
public final class Differences {
  private Differences() {}

  /** A function as seen from one point. */
  public interface Around {
    /** The value after a move from the point, or NaN where there is none. */
    double after(double[] move);

    /** The values after two opposite moves, which a function may work out together. */
    default double[] afterEach(double[] down, double[] up) {
      return new double[] {after(down), after(up)};
    }
  }

  /**
   * Differences around a point. A parameter that presses on the edge of what can be computed is
   * held there, and is added to {@code blocked}.
   */
  public static GradientAndInformation slope(
      Around function, double centre, int count, double step, BitSet blocked) {
    double[] gradient = new double[count];
    double[] above = new double[count];
    Matrix information = Matrix.zeros(count, count);
    // The last parameters are the cheapest to move, so they vary fastest.
    for (int a = count - 1; a >= 0; a--) {
      double[] sides = function.afterEach(move(count, -step, a), move(count, step, a));
      double below = sides[0] - centre;
      above[a] = sides[1] - centre;
      if (Double.isNaN(above[a] + below)) {
        double inward = Double.isNaN(below) ? above[a] : below;
        blocked.set(a, !(inward > 0));
        gradient[a] = blocked.get(a) ? 0 : (Double.isNaN(below) ? inward : -inward) / step;
        information.set(a, a, 1 + Math.abs(gradient[a]));
        above[a] = Double.NaN;
        continue;
      }
      gradient[a] = (above[a] - below) / (2 * step);
      information.set(a, a, -(above[a] + below) / (step * step));
      for (int b = a + 1; b < count; b++) {
        double both = function.after(move(count, step, a, b)) - centre;
        double mixed = (above[a] + above[b] - both) / (step * step);
        information.set(a, b, Double.isNaN(mixed) ? 0 : mixed);
        information.set(b, a, information.get(a, b));
      }
    }
    return new GradientAndInformation(gradient, information);
  }

  private static double[] move(int count, double step, int... parameters) {
    double[] move = new double[count];
    for (int parameter : parameters) {
      move[parameter] = step;
    }
    return move;
  }
}
