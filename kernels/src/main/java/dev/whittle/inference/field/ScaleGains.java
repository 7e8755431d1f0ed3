package dev.whittle.inference.field;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * The level of a varying variance at each scale. Most nodes are fine ones, so a level that suits
 * them all can be too low across a gap, where the local factor is less sure and the kernel may fit
 * less well.
 *
 * @param logScales rising logarithms of the variance that is tested
 * @param gains the level at each, which is interpolated between them
 */
record ScaleGains(double[] logScales, double[] gains) implements Serializable {
  static final ScaleGains NONE = new ScaleGains(new double[0], new double[0]);

  private static final double CHI_SQUARED_95 = 3.841458820694124;

  /** The coarsest scale has this many tests, and each finer one twice as many as the last. */
  private static final int COARSEST = 400;

  /**
   * One test of an interval.
   *
   * @param ratio the squared error over its predicted variance
   */
  record Test(double scale, double ratio) {}

  /**
   * The factor on the variance at which 95% intervals hold 95% of some tests, whatever their tails.
   */
  static double covering(List<Test> tests) {
    return tests.stream().mapToDouble(Test::ratio).sorted().toArray()[tests.size() * 19 / 20]
        / CHI_SQUARED_95;
  }

  /** The levels that some tests show, if they are enough for more than one scale. */
  static ScaleGains of(List<Test> tests) {
    List<Test> sorted =
        tests.stream().sorted(Comparator.comparingDouble(test -> -test.scale)).toList();
    Deque<List<Test>> bins = new ArrayDeque<>();
    for (int from = 0, size = COARSEST; from < sorted.size(); from += size, size *= 2) {
      // What is too little for a bin of its own joins the last.
      size = sorted.size() - from < 2 * size ? sorted.size() - from : size;
      bins.push(sorted.subList(from, from + size));
    }
    return bins.size() < 2
        ? NONE
        : new ScaleGains(
            bins.stream().mapToDouble(bin -> Math.log(bin.get(bin.size() / 2).scale)).toArray(),
            bins.stream().mapToDouble(ScaleGains::covering).toArray());
  }

  /** The level at a scale, or 0 if none is known. */
  double at(double scale) {
    double at = Math.log(scale);
    for (int k = 0; k < gains.length; k++) {
      if (at <= logScales[k]) {
        return k == 0
            ? gains[0]
            : gains[k]
                + (gains[k - 1] - gains[k])
                    * (logScales[k] - at)
                    / (logScales[k] - logScales[k - 1]);
      }
    }
    return gains.length == 0 ? 0 : gains[gains.length - 1];
  }

  void store(NamedArrays arrays) {
    arrays.put("field.gains.scales", logScales);
    arrays.put("field.gains", gains);
  }

  static ScaleGains restore(NamedArrays arrays) {
    return arrays.has("field.gains")
        ? new ScaleGains(arrays.get("field.gains.scales"), arrays.get("field.gains"))
        : NONE;
  }
}
