package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.TimeKernel;
import dev.whittle.inference.vecchia.Seeds;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Independent processes of variance one with one kernel in time. Each is a whole function that a
 * seed fixes, whichever moments are asked for and in whichever order. One thread uses it.
 */
final class WhitePath {
  /**
   * A passing process is independent at ticks this many doublings apart, which is 64 time scales.
   */
  private static final int LEVELS = 26;

  private final TimeKernel kernel;
  private final int size;
  private final long seed;

  /** The values that were last needed. Near moments share most of their ancestors. */
  private final Map<Node, double[]> recent = new LinkedHashMap<>(16, 0.75f, true);

  private record Node(double run, long tick) {}

  WhitePath(TimeKernel kernel, int size, long seed) {
    this.kernel = kernel;
    this.size = size;
    this.seed = seed;
  }

  /** Every process at a moment. The array must not be changed. */
  double[] at(Moment moment) {
    if (kernel instanceof TimeKernel.Passing passing) {
      return at(passing, new Node(moment.run(), Math.round(moment.time() / tick(passing))));
    }
    double[] values = new double[size];
    RandomGenerator random = new SplittableRandom(seed);
    for (double feature : ((TimeKernel.Recurring) kernel).features(moment)) {
      for (int i = 0; i < size; i++) {
        values[i] += feature * random.nextGaussian();
      }
    }
    return values;
  }

  private static double tick(TimeKernel.Passing passing) {
    return Math.scalb(64 * passing.scale(), -LEVELS);
  }

  /**
   * Lévy's construction: each tick is bridged from the two coarser ones that it lies midway
   * between.
   */
  private double[] at(TimeKernel.Passing passing, Node node) {
    double[] values = recent.get(node);
    if (values == null) {
      RandomGenerator random =
          new SplittableRandom(
              Seeds.mix(Seeds.mix(seed, Double.doubleToLongBits(node.run)), node.tick));
      values = new double[size];
      Arrays.setAll(values, i -> random.nextGaussian());
      if (Long.numberOfTrailingZeros(node.tick) < LEVELS) {
        long half = Long.lowestOneBit(node.tick);
        Bridge bridge = Bridge.of(passing, half * tick(passing), half * tick(passing));
        double[] before = at(passing, new Node(node.run, node.tick - half));
        double[] after = at(passing, new Node(node.run, node.tick + half));
        double sd = Math.sqrt(bridge.left());
        for (int i = 0; i < size; i++) {
          values[i] = bridge.before() * before[i] + bridge.after() * after[i] + sd * values[i];
        }
      }
      recent.put(node, values);
      if (recent.size() > 2 * LEVELS) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return values;
  }
}
