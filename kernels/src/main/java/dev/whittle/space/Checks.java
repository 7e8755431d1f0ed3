package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The refusals that spaces share. */
public final class Checks {
  /** How far a point may miss an equation of its manifold. Single precision is close enough. */
  public static final double TOLERANCE = 1e-6;

  private static final int SHOWN = 16;

  private Checks() {}

  /** The message for a point that is not what the space needs. */
  public static BadInputException refusal(Points points, int i, String needed) {
    String shown =
        IntStream.range(0, Math.min(SHOWN, points.dimension()))
            .mapToObj(c -> Double.toString(points.get(i, c)))
            .collect(Collectors.joining(", "));
    return new BadInputException(
        "The point [%s%s] is not %s. Correct it or leave it out.",
        shown, points.dimension() > SHOWN ? ", ..." : "", needed);
  }

  /** Refuses a size outside a range, whose ends are included. */
  public static int inRange(String what, int value, int lowest, int highest) {
    return bounded(what, value, lowest, highest);
  }

  /** Refuses a setting outside a range, whose ends are included. */
  public static int inRange(Setting what, int value, int lowest, int highest) {
    return bounded(what, value, lowest, highest);
  }

  private static int bounded(Object what, int value, int lowest, int highest) {
    if (value < lowest || value > highest) {
      throw new BadInputException(
          "%s must be from %d to %d, not %d.", what, lowest, highest, value);
    }
    return value;
  }

  /** Whether a coordinate is one of 0, 1, ..., count − 1. */
  public static boolean isIndex(double value, int count) {
    return value >= 0 && value < count && value == Math.rint(value);
  }
}
