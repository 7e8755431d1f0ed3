package dev.whittle.inference.blend;

import dev.whittle.BadInputException;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a first look at the rows finds. Arrays have an entry for each platform.
 *
 * @param factors the variance of a row's independent error, over the square of its stated one; or
 *     null if the rows do not vary
 * @param squaredErrors the mean of those squares
 * @param correlated null if no platform has a correlated error
 * @param check null if the rows were not checked
 * @param guess what the rows say of the first guess
 */
public record Calibration(
    double @Nullable [] factors,
    double[] squaredErrors,
    @Nullable CorrelatedErrors correlated,
    @Nullable RowCheck check,
    GuessFit guess) {
  /** Fewer cells than this cannot show their errors. */
  private static final int FEWEST_CELLS = 20;

  /** Values that differ by under this share of their size differ only by rounding. */
  private static final double ROUNDING = 1e-6;

  private static final int ROUNDS = 3;

  /**
   * A platform with this many cells gives the first kernel by itself, since its disagreement with
   * others would pass for roughness.
   */
  private static final int ENOUGH_ALONE = 50;

  /**
   * What to look for.
   *
   * @param bands how many of the last terms are bands of a first guess, from the finest to the
   *     broadest
   * @param limit the sds beyond which a row is set aside, or infinity for no check
   * @param split whether to look for correlated errors
   * @param length their usual length scale, in the ambient space
   * @param duration their usual duration, or 0 without time
   */
  public record Request(int bands, double limit, boolean split, double length, double duration) {}

  /**
   * How a first guess fits the rows.
   *
   * @param trust the share of each band to keep
   * @param offset the typical value less the guess
   * @param variance that of the field about the guess
   * @param places some cells' ambient points
   */
  public record GuessFit(double[] trust, double offset, double variance, Points places) {}

  /** Looks at some cells, unless they are too few. */
  public static Optional<Calibration> of(PlatformCells cells, Request request) {
    Sample sample = cells.sample();
    PooledField field = new PooledField(sample, request.bands);
    double offset = field.bias(field.largest(sample.all()));
    double size = Sample.mean(sample.all(), i -> Math.abs(sample.values()[i]));
    double[] squaredErrors =
        IntStream.range(0, sample.platforms())
            .mapToDouble(p -> Sample.mean(sample.of(p, sample.all()), sample::squaredError))
            .toArray();
    if (sample.count() < FEWEST_CELLS) {
      return Optional.empty();
    }
    if (Arrays.stream(sample.all()).allMatch(i -> Math.abs(field.residual(i)) <= ROUNDING * size)) {
      // Rows that repeat a guess say nothing of its error between them, so their own detail must.
      double[] trust =
          IntStream.range(0, request.bands)
              .mapToDouble(b -> b == request.bands - 1 ? 1 : 0)
              .toArray();
      return Optional.of(
          new Calibration(
              null,
              squaredErrors,
              null,
              null,
              new GuessFit(trust, offset, Math.pow(size, 2), sample.points().slice(0, 1))));
    }
    boolean checks = Double.isFinite(request.limit);
    BitSet cloud = start(field, checks && request.bands > 0);
    int[] kept = without(sample, cloud);
    RowCheck check = null;
    for (int round = 1; round <= ROUNDS; round++) {
      field.regress(kept);
      field.weigh(kept);
      if (round == 2) {
        field.recognizeUnit(kept);
      }
      if (checks) {
        RowCheck latest = new RowCheck(field, cloud, kept, request.limit);
        kept =
            Arrays.stream(sample.all())
                .filter(
                    i ->
                        latest.at(i, sample.values()[i], sample.squaredError(i)).sds()
                            <= request.limit)
                .toArray();
        check = latest;
      }
      if (kept.length < FEWEST_CELLS / 2) {
        throw new BadInputException(
            "A check at %s sds leaves only %d of %,d cells. Allow more sds.",
            request.limit, kept.length, sample.count());
      }
      if (round < ROUNDS) {
        field.learn(kept);
      }
    }
    field.weigh(kept);
    CorrelatedErrors correlated =
        request.split
            ? new ErrorSplitter(field, kept, request.length, request.duration).split().orElse(null)
            : null;
    return Optional.of(
        new Calibration(
            field.factors, squaredErrors, correlated, check, guessFit(field, kept, offset)));
  }

  /** Learns a first kernel, and returns the cells that are cloud. */
  private static BitSet start(PooledField field, boolean findClouds) {
    Sample sample = field.sample;
    List<Clouds> skies =
        IntStream.range(0, findClouds ? sample.platforms() : 0)
            .mapToObj(p -> new Clouds(field, sample.of(p, sample.all())))
            .toList();
    BitSet suspects = new BitSet();
    skies.forEach(sky -> Arrays.stream(sky.suspects()).forEach(suspects::set));
    int[] clear = without(sample, suspects);
    int[] largest = sample.of(field.largest(clear), clear);
    field.learn(largest.length >= ENOUGH_ALONE ? largest : clear);
    if (!suspects.isEmpty()) {
      field.weigh(clear);
    }
    BitSet cloud = new BitSet();
    skies.forEach(sky -> Arrays.stream(sky.find()).forEach(cloud::set));
    return cloud;
  }

  private static int[] without(Sample sample, BitSet left) {
    return IntStream.range(0, sample.count()).filter(i -> !left.get(i)).toArray();
  }

  /**
   * A band is kept whole unless the rows show that it should not be. The broadest reaches far
   * beyond any regional rows, so only a guess that is plainly wrong loses it.
   */
  private static GuessFit guessFit(PooledField field, int[] kept, double offset) {
    double[] estimates = field.trust();
    double[] sds = field.trustSds();
    double[] trust = new double[estimates.length];
    Arrays.setAll(
        trust,
        b ->
            estimates[b] + 2 * sds[b] < (b == trust.length - 1 ? 0.5 : 1)
                ? Math.max(0, estimates[b])
                : 1);
    double square = Sample.mean(kept, i -> Math.pow(field.residual(i), 2));
    return new GuessFit(
        trust,
        offset,
        Math.max(square / 10, square - Sample.mean(kept, field::noise)),
        field
            .sample
            .points()
            .select(Arrays.copyOf(kept, Math.min(kept.length, PooledField.PROBES))));
  }
}
