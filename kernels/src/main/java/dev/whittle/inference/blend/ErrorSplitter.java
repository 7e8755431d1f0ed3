package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellTree;
import dev.whittle.linalg.DoubleArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Splits each platform's error into an independent part and a correlated one. */
final class ErrorSplitter {
  /** A platform needs this many cells to have a correlated error. */
  private static final int FEWEST_CELLS = 100;

  /**
   * Stated errors are not independent if the rows scatter by under this share of their variance.
   */
  private static final double DEPENDENT = 0.8;

  /** The relative sd of a median of squares, times the root of their number. */
  private static final double MEDIAN_SD = 2.33;

  /**
   * A platform is dense if its cells are at most this many times as far apart as the densest's, or
   * at most this share of the usual length.
   */
  private static final double DENSE_RATIO = 3;

  private static final double DENSE_SHARE = 0.4;

  /**
   * Of pixels, the closest tenth lie over this share of the median distance from the next. Of
   * scattered points, 0.4.
   */
  private static final double REGULAR = 0.65;

  private static final int MOST_MATCHUPS = 40_000;

  /** With fewer matchups than this, a platform keeps the factor that the pooled field gave it. */
  private static final int ENOUGH_MATCHUPS = 20;

  private final PooledField field;
  private final Sample sample;
  private final int[] kept;
  private final int[][] cells;
  private final ErrorKernel usual;
  private final CellTree[] trees;
  private final double[] spacings;

  /** The variance of kriging a platform's cells from each other. */
  private final double[] krigings;

  /** One matchup: see {@link Matchups}. */
  private record Pair(int cell, int dense, double difference, double doubt) {}

  /**
   * Looks at the platforms one by one.
   *
   * @param length the usual length scale of a correlated error
   * @param duration its usual duration, or 0 without time
   */
  ErrorSplitter(PooledField field, int[] kept, double length, double duration) {
    this.field = field;
    this.kept = kept;
    sample = field.sample;
    int count = sample.platforms();
    cells = IntStream.range(0, count).mapToObj(p -> sample.of(p, kept)).toArray(int[][]::new);
    usual = new ErrorKernel(new double[count], DoubleArrays.filled(count, length), duration);
    trees =
        Arrays.stream(cells)
            .map(own -> new CellTree(sample.points().select(own), metric()))
            .toArray(CellTree[]::new);
    spacings = Arrays.stream(trees).mapToDouble(tree -> Footprint.spacing(tree, 0.5)).toArray();
    krigings = new double[count];
    for (int p = 0; p < count; p++) {
      if (isDense(p)) {
        PooledField.Surprises own =
            field.predict(sample.fewOfEach(cells[p], PooledField.PROBES), cells[p]);
        krigings[p] = Sample.median(own.positions(), k -> own.variances()[k]);
        double scatter = Sample.median(own.positions(), k -> scatter(own, k));
        if (sample.isStated(p)
            && scatter < DEPENDENT * (1 - 2 * MEDIAN_SD / Math.sqrt(own.cells().length))) {
          usual.variances()[p] =
              (1 - Math.min(scatter, field.likeliestFactor(p, own)))
                  * Sample.mean(cells[p], sample::squaredError);
        }
      }
    }
  }

  /**
   * How much a cell's rows scatter about each other, or else about its neighbours, as a share of
   * their stated variance. Under independent errors its median is at least 1, whatever the field
   * and its kernel.
   */
  private double scatter(PooledField.Surprises own, int k) {
    int cell = own.cells()[k];
    double repeats = sample.rows()[cell] - 1;
    double square =
        repeats > 0
            ? sample.scatter()[cell] / repeats
            : Math.pow(own.residuals()[k], 2) * sample.weights()[cell];
    // The median of a mean of n squared normals is close to (1 − 2 / 9n)³.
    return square / Math.pow(1 - 2 / (9 * Math.max(1, repeats)), 3);
  }

  private double[] metric() {
    return usual.metric(0, sample.points().dimension());
  }

  private boolean isDense(int platform) {
    return cells[platform].length >= FEWEST_CELLS
        && spacings[platform]
            <= Math.max(DENSE_SHARE, DENSE_RATIO * Arrays.stream(spacings).min().orElseThrow());
  }

  private boolean isRegular(int platform) {
    return Footprint.spacing(trees[platform], 0.1) > REGULAR * spacings[platform];
  }

  /**
   * Learns the correlated errors, if there are any, and leaves each platform's factor in the pooled
   * field.
   */
  Optional<CorrelatedErrors> split() {
    // The sparsest platform is the yardstick of the others, unless it may be a satellite too.
    List<Integer> order =
        IntStream.range(0, sample.platforms())
            .filter(p -> cells[p].length > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(p -> -spacings[p]))
            .toList();
    List<Integer> candidates =
        order.stream()
            .filter(
                p ->
                    isDense(p)
                        && (usual.variances()[p] > 0
                            || !p.equals(order.get(0))
                            || (order.size() > 1 && !sample.isStated(p) && isRegular(p))))
            .toList();
    List<Pair> pairs =
        order.stream()
            .flatMap(
                q ->
                    pairs(
                        q,
                        candidates.stream()
                            .filter(p -> order.indexOf(p) > order.indexOf(q))
                            .toList()))
            .toList();
    int[] places = pairs.stream().mapToInt(Pair::cell).toArray();
    Matchups matchups =
        new Matchups(
            sample.points().select(places),
            pairs.stream().mapToInt(Pair::dense).toArray(),
            Arrays.stream(places).map(i -> sample.owners()[i]).toArray(),
            metric());
    MatchupLearner.Result learnt =
        pairs.isEmpty()
            ? new MatchupLearner.Result(usual, field.factors, new double[0], new double[0])
            : learner(matchups, pairs).learn(candidates, doubted(candidates, order));
    ErrorKernel kernel = learnt.kernel().atLeast(usual);
    if (Arrays.stream(kernel.variances()).allMatch(variance -> variance == 0)) {
      return Optional.empty();
    }
    CorrelatedErrors errors =
        new CorrelatedErrors(
                matchups,
                learnt.kernel(),
                learnt.differences(),
                learnt.noises(),
                kernel,
                IntStream.range(0, sample.platforms())
                    .mapToObj(p -> Footprint.empty(metric()))
                    .toArray(Footprint[]::new))
            .reaching(sample, kept, p -> Sample.mean(cells[p], sample::squaredError));
    if (!pairs.isEmpty()) {
      reweigh(errors, places, learnt.factors());
    }
    return Optional.of(errors);
  }

  private MatchupLearner learner(Matchups matchups, List<Pair> pairs) {
    return new MatchupLearner(
        matchups,
        pairs.stream().mapToDouble(Pair::difference).toArray(),
        pairs.stream().mapToDouble(Pair::doubt).toArray(),
        pairs.stream().mapToDouble(pair -> sample.weights()[pair.cell]).toArray(),
        usual,
        each(p -> sample.isStated(p) && usual.variances()[p] == 0 ? 1 : field.factors[p]));
  }

  /**
   * The errors that the matchups must prove, in sets that stand or fall together. Without a
   * yardstick nothing says whose an error is, so all share it.
   */
  private List<List<Integer>> doubted(List<Integer> candidates, List<Integer> all) {
    List<Integer> unstated = candidates.stream().filter(p -> usual.variances()[p] == 0).toList();
    return unstated.size() == all.size()
        ? List.of(unstated)
        : unstated.stream().map(List::of).toList();
  }

  private double[] each(IntToDoubleFunction number) {
    return IntStream.range(0, sample.platforms()).mapToDouble(number).toArray();
  }

  /**
   * Pairs a platform's cells with whichever denser platform predicts each best, if that is about as
   * well as among its own cells.
   */
  private Stream<Pair> pairs(int platform, List<Integer> denser) {
    int[] probes = sample.fewOfEach(cells[platform], MOST_MATCHUPS);
    @Nullable Pair[] best = new Pair[probes.length];
    for (int p : denser) {
      PooledField.Surprises surprises = field.predict(probes, cells[p]);
      for (int k = 0; k < probes.length; k++) {
        double doubt = surprises.variances()[k];
        if (doubt
            < (best[k] == null ? 3 * krigings[p] + field.noise(probes[k]) / 2 : best[k].doubt)) {
          best[k] = new Pair(probes[k], p, -surprises.residuals()[k], doubt);
        }
      }
    }
    return Arrays.stream(best).filter(Objects::nonNull);
  }

  /**
   * Where two dense platforms overlap, their factors held a disagreement that is now taken off. A
   * sparse platform's factor is that of its matchups.
   */
  private void reweigh(CorrelatedErrors errors, int[] matched, double[] factors) {
    if (Arrays.stream(matched).anyMatch(i -> errors.variance(sample.owners()[i]) > 0)) {
      field.correct(
          IntStream.range(0, sample.count())
              .parallel()
              .mapToDouble(i -> errors.expected(sample.owners()[i], sample.points(), i))
              .toArray());
      field.learn(kept);
      field.regress(kept);
      field.weigh(kept);
    }
    for (int p = 0; p < factors.length; p++) {
      if (errors.variance(p) == 0 && sample.of(p, matched).length >= ENOUGH_MATCHUPS) {
        field.factors[p] = factors[p];
      }
    }
  }
}
