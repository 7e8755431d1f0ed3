package dev.whittle.inference.blend;

import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.Matrix;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Learns the platforms' correlated errors from their matchups, by Vecchia's likelihood under weak
 * priors.
 *
 * <p>A point of the search has four numbers for each platform: the logarithms of its correlated
 * variance, of its length scale and of the factor on its noise, and what is left of its bias. The
 * logarithm of the duration follows them.
 */
final class MatchupLearner {
  private static final int VARIANCE = 0;
  private static final int LENGTH = 1;
  private static final int FACTOR = 2;
  private static final int BIAS = 3;
  private static final int EACH = 4;

  private static final int PROBES = 1500;
  private static final double STEP = 1e-5;

  /** A correlated error that nobody stated must gain this many nats. */
  private static final double EVIDENCE = 4;

  /** A length scale stays within this factor below its usual one, and half as much above. */
  private static final double RANGE = 10;

  private final Matchups matchups;
  private final double[] differences;
  private final double[] doubts;
  private final double[] weights;
  private final int platforms;
  private final boolean timed;
  private final double scale;
  private final int[] probes;
  private final Matchups.Near[] neighbours;
  private final double[] centres;
  private final double[] sds;

  /**
   * What was learnt.
   *
   * @param factors each platform's factor on its noise, as its matchups show it
   * @param differences each matchup's, less the biases
   * @param noises the variance of each matchup's noise
   */
  record Result(ErrorKernel kernel, double[] factors, double[] differences, double[] noises) {}

  /**
   * A learner whose priors are centred on a kernel and on some factors.
   *
   * @param doubts the variance of the kriging in each matchup
   * @param weights those of the cells that were kriged to
   * @param usual has a variance of 0 where none is stated
   */
  MatchupLearner(
      Matchups matchups,
      double[] differences,
      double[] doubts,
      double[] weights,
      ErrorKernel usual,
      double[] factors) {
    this.matchups = matchups;
    this.differences = differences;
    this.doubts = doubts;
    this.weights = weights;
    platforms = factors.length;
    timed = usual.duration() > 0;
    scale =
        Math.sqrt(
            Arrays.stream(differences).map(d -> d * d).average().orElse(0) + Double.MIN_NORMAL);
    probes =
        IntStream.range(0, platforms)
            .flatMap(
                q ->
                    spread(
                        IntStream.range(0, matchups.count())
                            .filter(m -> matchups.sparse[m] == q)
                            .toArray()))
            .toArray();
    neighbours =
        Arrays.stream(probes)
            .mapToObj(m -> matchups.near(matchups.points, m, m, Double.POSITIVE_INFINITY))
            .toArray(Matchups.Near[]::new);
    centres = new double[EACH * platforms + 1];
    sds = new double[centres.length];
    Arrays.fill(sds, 1);
    for (int p = 0; p < platforms; p++) {
      boolean stated = usual.variances()[p] > 0;
      centres[EACH * p + VARIANCE] = Math.log(stated ? usual.variances()[p] : scale * scale / 4);
      sds[EACH * p + VARIANCE] = stated ? 0.5 : 2;
      centres[EACH * p + LENGTH] = Math.log(usual.lengths()[p]);
      centres[EACH * p + FACTOR] = Math.log(factors[p]);
      sds[EACH * p + FACTOR] = 0.5;
      sds[EACH * p + BIAS] = 10;
    }
    centres[EACH * platforms] = timed ? Math.log(usual.duration()) : 0;
  }

  private static IntStream spread(int[] all) {
    int count = Math.min(PROBES, all.length);
    // Early matchups are far apart and late ones close, so all scales are probed.
    return IntStream.range(0, count)
        .map(k -> all[(int) (k + Math.pow((double) k / count, 2) * (all.length - count))]);
  }

  /**
   * Learns the errors of some platforms.
   *
   * @param candidates those that may have one
   * @param doubted sets of those whose errors are dropped unless the matchups need them, the least
   *     likely first
   */
  Result learn(List<Integer> candidates, List<List<Integer>> doubted) {
    Set<Integer> kept = new HashSet<>(candidates);
    Maximizer.Result best = maximize(kept, centres);
    for (List<Integer> set : doubted) {
      set.forEach(kept::remove);
      Maximizer.Result without = maximize(kept, best.point());
      double[] with = best.point();
      double kriging =
          IntStream.range(0, matchups.count())
              .filter(m -> set.contains(matchups.dense[m]))
              .mapToDouble(m -> doubts[m])
              .average()
              .orElse(0);
      // The kriging's own errors are correlated too, so a smaller variance proves nothing.
      if (best.value() - without.value() > EVIDENCE
          && set.stream().mapToDouble(p -> Math.exp(with[EACH * p + VARIANCE])).sum()
              > kriging / 2) {
        kept.addAll(set);
      } else {
        best = without;
      }
    }
    double[] point = best.point();
    return new Result(
        kernel(point, kept),
        each(p -> Math.exp(point[EACH * p + FACTOR])),
        IntStream.range(0, matchups.count()).mapToDouble(m -> difference(point, m)).toArray(),
        IntStream.range(0, matchups.count()).mapToDouble(m -> noise(point, m)).toArray());
  }

  private double[] each(IntToDoubleFunction number) {
    return IntStream.range(0, platforms).mapToDouble(number).toArray();
  }

  private ErrorKernel kernel(double[] point, Set<Integer> correlated) {
    return new ErrorKernel(
        each(p -> correlated.contains(p) ? Math.exp(point[EACH * p + VARIANCE]) : 0),
        each(p -> Math.exp(point[EACH * p + LENGTH])),
        timed ? Math.exp(point[EACH * platforms]) : 0);
  }

  private double difference(double[] point, int m) {
    return differences[m]
        - scale
            * (point[EACH * matchups.dense[m] + BIAS] - point[EACH * matchups.sparse[m] + BIAS]);
  }

  private double noise(double[] point, int m) {
    return doubts[m] + Math.exp(point[EACH * matchups.sparse[m] + FACTOR]) / weights[m];
  }

  private Maximizer.Result maximize(Set<Integer> correlated, double[] start) {
    double[] lower = new double[centres.length];
    double[] upper = new double[centres.length];
    Arrays.setAll(lower, k -> centres[k] - (k % EACH == LENGTH ? Math.log(RANGE) : 15));
    Arrays.setAll(upper, k -> centres[k] + (k % EACH == LENGTH ? Math.log(RANGE / 2) : 15));
    return new Maximizer(lower, upper)
        .maximize(
            point -> {
              Matchups.Normal[] surprises = surprises(point, correlated);
              double deviance =
                  Arrays.stream(surprises)
                          .mapToDouble(
                              own ->
                                  own.mean() * own.mean() / own.variance()
                                      + Math.log(own.variance()))
                          .sum()
                      + IntStream.range(0, point.length)
                          .mapToDouble(k -> Math.pow((point[k] - centres[k]) / sds[k], 2))
                          .sum();
              return Optional.of(
                  new Maximizer.Evaluation(
                      -deviance / 2, 0.1, () -> slope(point, correlated, surprises)));
            },
            start)
        .orElseThrow();
  }

  /** Each probe's difference less its prediction from those before it, and the variance of that. */
  private Matchups.Normal[] surprises(double[] point, Set<Integer> correlated) {
    ErrorKernel kernel = kernel(point, correlated);
    return IntStream.range(0, probes.length)
        .parallel()
        .mapToObj(
            k -> {
              int m = probes[k];
              Matchups.Normal kriged =
                  matchups.krige(
                      kernel,
                      matchups.dense[m],
                      matchups.sparse[m],
                      matchups.points,
                      m,
                      neighbours[k],
                      other -> difference(point, other),
                      other -> noise(point, other));
              return new Matchups.Normal(
                  difference(point, m) - kriged.mean(), kriged.variance() + noise(point, m));
            })
        .toArray(Matchups.Normal[]::new);
  }

  /** Whether a number of the search changes the likelihood. */
  private boolean matters(int k, Set<Integer> correlated) {
    int p = k / EACH;
    if (p == platforms) {
      return timed;
    }
    return (k % EACH == VARIANCE || k % EACH == LENGTH)
        ? correlated.contains(p)
        : Arrays.stream(matchups.sparse).anyMatch(q -> q == p);
  }

  /** The gradient and the Fisher information, by differences. */
  private GradientAndInformation slope(
      double[] point, Set<Integer> correlated, Matchups.Normal[] here) {
    double[] gradient = new double[point.length];
    Matrix changes = Matrix.zeros(2 * probes.length, point.length);
    for (int k = 0; k < point.length; k++) {
      double[] moved = point.clone();
      moved[k] += STEP;
      Matchups.Normal[] there = matters(k, correlated) ? surprises(moved, correlated) : here;
      gradient[k] = (centres[k] - point[k]) / (sds[k] * sds[k]);
      for (int i = 0; i < probes.length; i++) {
        double sd = Math.sqrt(here[i].variance());
        double z = here[i].mean() / sd;
        double ofMean = (there[i].mean() - here[i].mean()) / STEP / sd;
        double ofVariance = (there[i].variance() / here[i].variance() - 1) / STEP;
        gradient[k] += (z * z - 1) * ofVariance / 2 - z * ofMean;
        changes.set(2 * i, k, ofMean);
        changes.set(2 * i + 1, k, ofVariance / Math.sqrt(2));
      }
    }
    Matrix information = changes.transpose().times(changes);
    IntStream.range(0, point.length).forEach(k -> information.add(k, k, 1 / (sds[k] * sds[k])));
    return new GradientAndInformation(gradient, information);
  }
}
