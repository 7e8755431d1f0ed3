package dev.whittle.inference.blend;

import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The errors that a platform's neighbouring rows share. However many rows there are, a field that
 * follows them keeps those errors. So what the matchups show of them is taken off the rows, and the
 * rest is added to the field's variance.
 *
 * <p>Points are ambient. Immutable and thread-safe.
 */
public final class CorrelatedErrors implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Beyond this many length scales a matchup says nothing. */
  private static final double REACH = 5;

  private final Matchups matchups;
  private final ErrorKernel kernel;
  private final double[] differences;
  private final double[] noises;

  /**
   * With what each platform states beyond the kernel that its matchups show, which they therefore
   * cannot take off.
   */
  private final ErrorKernel whole;

  private final Footprint[] footprints;

  CorrelatedErrors(
      Matchups matchups,
      ErrorKernel kernel,
      double[] differences,
      double[] noises,
      ErrorKernel whole,
      Footprint[] footprints) {
    this.matchups = matchups;
    this.kernel = kernel;
    this.differences = differences;
    this.noises = noises;
    this.whole = whole;
    this.footprints = footprints;
  }

  /**
   * The same errors, which now reach where some more rows lie.
   *
   * @param squaredErrors each platform's mean squared error in the first rows
   */
  public CorrelatedErrors reaching(PlatformCells more, double[] squaredErrors) {
    Sample sample = more.sample();
    return reaching(sample, sample.all(), p -> squaredErrors[p]);
  }

  CorrelatedErrors reaching(Sample sample, int[] cells, IntToDoubleFunction squaredErrors) {
    Footprint[] wider = footprints.clone();
    Arrays.setAll(
        wider,
        p ->
            variance(p) == 0
                ? footprints[p]
                : footprints[p].plus(
                    sample,
                    sample.of(p, cells),
                    squaredErrors.applyAsDouble(p),
                    whole.metric(p, sample.points().dimension())));
    return new CorrelatedErrors(matchups, kernel, differences, noises, whole, wider);
  }

  /** The variance of a platform's correlated error, before any is taken off. */
  public double variance(int platform) {
    return whole.variances()[platform];
  }

  /** Its length scale. */
  public double length(int platform) {
    return whole.lengths()[platform];
  }

  /** The longest length scale of any platform that has such an error. */
  public double longest() {
    return IntStream.range(0, footprints.length)
        .filter(p -> variance(p) > 0)
        .mapToDouble(this::length)
        .max()
        .orElseThrow();
  }

  private Matchups.Normal posterior(int platform, Points points, int point) {
    if (kernel.variances()[platform] == 0) {
      return new Matchups.Normal(0, 0);
    }
    Matchups.Near near =
        matchups.near(
            points,
            point,
            matchups.count(),
            REACH * Arrays.stream(kernel.lengths()).max().orElseThrow() * matchups.metric()[0]);
    return near.matchups().length == 0
        ? new Matchups.Normal(0, kernel.variances()[platform])
        : matchups.krige(
            kernel, platform, -1, points, point, near, m -> differences[m], m -> noises[m]);
  }

  /** The expected error of a platform at a point. */
  public double expected(int platform, Points points, int point) {
    return posterior(platform, points, point).mean();
  }

  private double left(int platform, Points points, int point) {
    return posterior(platform, points, point).variance()
        + variance(platform)
        - kernel.variances()[platform];
  }

  /**
   * The variance that these errors add to the field's at a point: that of the platform whose rows
   * the field follows there.
   *
   * @param reader the platform of a row that is predicted along with its own error, or −1. Among
   *     that platform's data, the row and the field share the error, so it adds nothing.
   */
  public double added(int reader, Points points, int point) {
    double apart = reader < 0 ? 1 : 1 - footprints[reader].at(points, point).presence();
    double own = reader < 0 || apart == 0 ? 0 : left(reader, points, point);
    double added = 0;
    for (int p = 0; p < footprints.length && apart > 0; p++) {
      Footprint.Local local = footprints[p].at(points, point);
      if (p != reader && local.presence() > 0) {
        added =
            Math.max(
                added, apart * local.presence() * (local.size() * left(p, points, point) + own));
      }
    }
    return added;
  }

  public void store(NamedArrays arrays) {
    matchups.store(arrays.within("matchups."));
    arrays.put("matchups.differences", differences);
    arrays.put("matchups.noises", noises);
    kernel.store(arrays.within("seen."));
    whole.store(arrays);
    for (int p = 0; p < footprints.length; p++) {
      footprints[p].store(arrays.within("footprint-" + p + "."));
    }
  }

  /** Reads what {@link #store} wrote, if it did. */
  public static Optional<CorrelatedErrors> restore(NamedArrays arrays) {
    if (!arrays.has("variances")) {
      return Optional.empty();
    }
    Matchups matchups = Matchups.restore(arrays.within("matchups."));
    ErrorKernel whole = ErrorKernel.restore(arrays);
    return Optional.of(
        new CorrelatedErrors(
            matchups,
            ErrorKernel.restore(arrays.within("seen.")),
            arrays.get("matchups.differences"),
            arrays.get("matchups.noises"),
            whole,
            IntStream.range(0, whole.lengths().length)
                .mapToObj(
                    p ->
                        Footprint.restore(
                            arrays.within("footprint-" + p + "."),
                            whole.metric(p, matchups.points.dimension())))
                .toArray(Footprint[]::new)));
  }
}
