package dev.whittle.inference.field;

import dev.whittle.inference.local.Thinning;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A factor on the variance at a point, from how surprising the data around it are: large in the
 * Gulf Stream, small in the gyres. A point pools the {@linkplain NodeStatistics squares and shares}
 * of its neighbours, with weights w that fall with distance, and starts from their own factors s:
 *
 * <pre>factor = (inertia · Σ w s / Σ w + Σ w square) / (inertia + Σ w share)</pre>
 *
 * <p>A field may be calm from cell to cell, and yet lively across a gap. So each node has a
 * <i>scale</i>, the variance of what it tests, and its weight falls in proportion where that is
 * below the point's own. The factor in a wide gap therefore comes from surprises as large as that
 * gap's, or else returns to 1.
 *
 * @param focus 1, 3, 9 or 27: the power of (1 − u) that w is, where u runs from 0 at the nearest
 *     neighbour to 1 at the last
 * @param inertia how many observations the neighbours' factors are worth
 * @param gain the overall level at which 95% intervals hold 95%
 * @param gains raise that level at the scales that need more
 * @param least the factor is never below this
 */
public record VaryingVariance(
    double focus, double inertia, double gain, ScaleGains gains, double least)
    implements Serializable {
  /** A factor of 1 everywhere. */
  public static final VaryingVariance NONE = new VaryingVariance(1, 1e300, 1, ScaleGains.NONE, 1);

  /**
   * The numbers that each node offers its neighbours: its factor, its squares, its shares and its
   * scale.
   */
  static final int WIDTH = 4;

  /** The weight with which a neighbour of too fine a scale speaks for a factor of 1. */
  private static final double DOUBT = 0.2;

  /** A rule is learnt from about this many nodes, with the coarse ones taken more densely. */
  private static final int TRIALS = 40_000;

  /** A square is a test of an interval only if the data reveal this share of it. */
  private static final double REVEALED = 0.3;

  /** Constant data would give a factor of zero, which has no logarithm. */
  private static final double SMALLEST = 1e-6;

  /** The weight of a neighbour at some u. */
  double weight(double u) {
    // Math.pow is slow, and the focus is a small power of three.
    double weight = 1 - u;
    for (double power = 1; power < focus; power *= 3) {
      weight *= weight * weight;
    }
    return weight;
  }

  /** The factor, before the gain, of a point of some scale, from its neighbours' offers. */
  double pooled(
      double[] offers, int[] neighbours, int from, double[] weights, int count, double scale) {
    double total = 0;
    double factors = 0;
    double squares = 0;
    double shares = 0;
    double perScale = 1 / scale;
    for (int k = 0; k < count; k++) {
      int at = WIDTH * neighbours[from + k];
      double ratio = offers[at + 3] * perScale;
      double weight = ratio < 1 ? ratio * weights[k] : weights[k];
      double doubt = DOUBT * (weights[k] - weight);
      total += weight + doubt;
      factors += weight * offers[at] + doubt;
      squares += weight * offers[at + 1] + doubt;
      shares += weight * offers[at + 2] + doubt;
    }
    return total > 0
        ? Math.max(
            SMALLEST, (inertia * (factors / total) + squares) / (inertia + Math.max(0, shares)))
        : 1;
  }

  /**
   * The factor at a target. Far from all data it returns to 1.
   *
   * @param unexplained the share of the prior variance that the data leave there
   */
  double atTarget(double pooled, double scale, double unexplained) {
    double local = Math.max(gain, gains.at(scale)) * pooled;
    return Math.max(least, local + Math.min(1, unexplained) * (1 - local));
  }

  /** What each node offers, after the offers of the nodes that lead them. */
  double[] offers(FieldSystem system, NodeStatistics statistics, double[] leading) {
    Conditionals prior = system.prior();
    double[] offers = Arrays.copyOf(leading, WIDTH * prior.count());
    Map<Integer, double[]> weights = new HashMap<>();
    for (int i = system.first(); i < prior.count(); i++) {
      int count = prior.starts()[i + 1] - prior.starts()[i];
      double[] byRank =
          weights.computeIfAbsent(
              count,
              size ->
                  IntStream.range(0, size)
                      .mapToDouble(rank -> weight((double) rank / size))
                      .toArray());
      double precision = system.precisions()[i];
      double scale =
          precision > 0
              ? prior.variances()[i] + 1 / precision
              : Math.max(prior.variances()[i], statistics.sds()[i] * statistics.sds()[i]);
      offers[WIDTH * i] = pooled(offers, prior.parents(), prior.starts()[i], byRank, count, scale);
      offers[WIDTH * i + 1] = statistics.squares()[2 * i] + statistics.squares()[2 * i + 1];
      offers[WIDTH * i + 2] = statistics.shares()[2 * i] + statistics.shares()[2 * i + 1];
      offers[WIDTH * i + 3] = scale;
    }
    return offers;
  }

  /**
   * The rule under which the nodes' own surprises are likeliest, or none if it gains too little. A
   * node's factor never looks at the node itself, so that is a fair test.
   */
  static VaryingVariance learn(FieldSystem system, NodeStatistics statistics, double least) {
    int[] trials = Thinning.of(system.count(), TRIALS);
    Map<VaryingVariance, Double> deviances = new ConcurrentHashMap<>();
    Comparator<VaryingVariance> fit =
        Comparator.comparingDouble(
            rule ->
                deviances.computeIfAbsent(
                    rule,
                    untried ->
                        deviance(untried.offers(system, statistics, new double[0]), trials)));
    // A walk over a grid of powers of three, to the best rule next door.
    VaryingVariance best = new VaryingVariance(3, 3, 1, ScaleGains.NONE, least);
    for (VaryingVariance last = NONE; !best.equals(last); ) {
      last = best;
      best = last.andNextDoor().parallel().min(fit).orElseThrow();
    }
    double[] offers = best.offers(system, statistics, new double[0]);
    // Three parameters must earn their keep, at log n each.
    double plain = Arrays.stream(trials).mapToDouble(i -> offers[WIDTH * i + 1]).sum();
    return deviance(offers, trials) < plain - 3 * Math.log(trials.length + 10.0)
        ? best.covering(offers, statistics, trials)
        : NONE;
  }

  private Stream<VaryingVariance> andNextDoor() {
    return Stream.of(
            this,
            new VaryingVariance(focus * 3, inertia, gain, gains, least),
            new VaryingVariance(focus / 3, inertia, gain, gains, least),
            new VaryingVariance(focus, inertia * 3, gain, gains, least),
            new VaryingVariance(focus, inertia / 3, gain, gains, least))
        .filter(
            rule ->
                rule.focus > 0.9 && rule.focus < 30 && rule.inertia > 0.3 && rule.inertia < 300);
  }

  private static double deviance(double[] offers, int[] trials) {
    return Arrays.stream(trials)
        .mapToDouble(
            i ->
                offers[WIDTH * i + 1] / offers[WIDTH * i]
                    + offers[WIDTH * i + 2] * Math.log(offers[WIDTH * i]))
        .sum();
  }

  /**
   * The same rule with the gain at which 95% intervals hold 95% of the trials, whatever their
   * tails.
   */
  private VaryingVariance covering(double[] offers, NodeStatistics statistics, int[] trials) {
    List<ScaleGains.Test> tests =
        Arrays.stream(trials)
            .flatMap(i -> IntStream.of(2 * i, 2 * i + 1))
            .filter(k -> statistics.shares()[k] > REVEALED)
            .mapToObj(
                k ->
                    new ScaleGains.Test(
                        k % 2 == 0 ? offers[WIDTH * (k / 2) + 3] : 0,
                        statistics.squares()[k] / statistics.shares()[k] / offers[WIDTH * (k / 2)]))
            .toList();
    // An observation's own error tests no scale of the field.
    return tests.size() < 100
        ? this
        : new VaryingVariance(
            focus,
            inertia,
            Math.max(SMALLEST, ScaleGains.covering(tests)),
            ScaleGains.of(tests.stream().filter(test -> test.scale() > 0).toList()),
            least);
  }

  void store(NamedArrays arrays) {
    arrays.put("field.variance", focus, inertia, gain, least);
    gains.store(arrays);
  }

  static VaryingVariance restore(NamedArrays arrays) {
    double[] rule = arrays.get("field.variance");
    return new VaryingVariance(rule[0], rule[1], rule[2], ScaleGains.restore(arrays), rule[3]);
  }
}
