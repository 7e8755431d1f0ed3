package dev.whittle.inference.series;

import dev.whittle.inference.local.CellTable;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cells, each the average of the rows at one site and one moment, in the order of their moments.
 * The sites are in an order that looks random, and depends only on their places. Immutable.
 *
 * @param siteOf the site of each cell
 * @param momentOf the moment of each cell
 * @param weights the sum of each cell's rows' weights
 * @param channels the average of each {@linkplain Totals channel} in each cell
 * @param amplitudes the share of the passing parts' sd that is left in each cell: 1, unless it
 *     averages several periods
 * @param firsts the first cell of each moment, and lastly the number of cells
 */
public record Series(
    Points sites,
    List<Moment> moments,
    int[] siteOf,
    int[] momentOf,
    double[] weights,
    double[][] channels,
    double[] amplitudes,
    int[] firsts,
    Groups bySite)
    implements Serializable {

  /**
   * The cells of some rows, each with a passing part that is independent of the others' if it is in
   * the archive.
   */
  static Series of(CellTable rows, double[] amplitudes) {
    Distinct sites = Distinct.among(Moment.places(rows.points())).sortedBy(Points::hash);
    Distinct times = Distinct.among(Moment.alone(rows.points())).sortedBy(Moment::of);
    List<Moment> moments =
        IntStream.range(0, times.points().count())
            .mapToObj(m -> Moment.of(times.points(), m))
            .toList();
    long width = sites.points().count();
    long[] keys = new long[rows.count()];
    Arrays.setAll(keys, i -> times.of()[i] * width + sites.of()[i]);
    long[] cells = distinct(keys);

    double[] weights = new double[cells.length];
    double[][] channels = new double[rows.means().dimension()][cells.length];
    double[] left = new double[cells.length];
    for (int i = 0; i < keys.length; i++) {
      int cell = Arrays.binarySearch(cells, keys[i]);
      weights[cell] += rows.weights()[i];
      for (int c = 0; c < channels.length; c++) {
        channels[c][cell] +=
            rows.weights()[i] / weights[cell] * (rows.means().get(i, c) - channels[c][cell]);
      }
      left[cell] += Math.pow(rows.weights()[i] * amplitudes[i], 2);
    }
    int[] siteOf = Arrays.stream(cells).mapToInt(key -> (int) (key % width)).toArray();
    int[] momentOf = Arrays.stream(cells).mapToInt(key -> (int) (key / width)).toArray();
    Arrays.setAll(
        left,
        cell ->
            moments.get(momentOf[cell]).run() == Moment.ARCHIVE
                ? Math.sqrt(left[cell]) / weights[cell]
                : 1);
    return new Series(
        sites.points(),
        moments,
        siteOf,
        momentOf,
        weights,
        channels,
        left,
        Groups.of(momentOf, moments.size()).starts(),
        Groups.of(siteOf, (int) width));
  }

  private static long[] distinct(long[] keys) {
    long[] sorted = keys.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
        .mapToLong(k -> sorted[k])
        .toArray();
  }

  public int count() {
    return siteOf.length;
  }

  public Moment moment(int cell) {
    return moments.get(momentOf[cell]);
  }

  /** The first cell that is not before a moment, or the number of cells. */
  public int firstFrom(Moment moment) {
    int found = Collections.binarySearch(moments, moment);
    return firsts[found >= 0 ? found : -found - 1];
  }

  /** Each cell's place and moment. */
  public Points points() {
    int width = sites.dimension() + Moment.COORDINATES;
    double[] all = new double[Math.multiplyExact(count(), width)];
    for (int cell = 0, end = width; cell < count(); cell++, end += width) {
      System.arraycopy(
          sites.coordinates(),
          siteOf[cell] * sites.dimension(),
          all,
          end - width,
          sites.dimension());
      all[end - 3] = moment(cell).run();
      all[end - 2] = moment(cell).time();
      all[end - 1] = moment(cell).clock();
    }
    return new Points(width, all);
  }

  CellTable table() {
    double[] means = new double[count() * channels.length];
    Arrays.setAll(means, k -> channels[k % channels.length][k / channels.length]);
    return new CellTable(points(), weights, new Points(channels.length, means));
  }

  /**
   * Half the mean square change in the values from one cell of a site to its next, or 0 if no site
   * has two.
   */
  public double unrest() {
    int[] cells = bySite.members();
    double[] values = channels[channels.length - 1];
    return IntStream.range(1, cells.length)
        .filter(k -> siteOf[cells[k]] == siteOf[cells[k - 1]])
        .mapToDouble(k -> Math.pow(values[cells[k]] - values[cells[k - 1]], 2) / 2)
        .average()
        .orElse(0);
  }

  /**
   * The median time from one observation of a site to its next, or 1 if no site has two in one run.
   */
  public double step() {
    int[] cells = bySite.members();
    double[] gaps =
        IntStream.iterate(1, k -> k < cells.length, k -> k + 1 + cells.length / 100_003)
            .filter(k -> siteOf[cells[k]] == siteOf[cells[k - 1]])
            .mapToDouble(k -> moment(cells[k]).apart(moment(cells[k - 1])))
            .filter(gap -> gap > 0 && Double.isFinite(gap))
            .sorted()
            .toArray();
    // Scattered data have no site twice, and then their moments' own spacing must do.
    return gaps.length > sites.count() / 2
        ? gaps[gaps.length / 2]
        : span() > 0 ? span() / Math.min(100, moments.size() - 1) : 1;
  }

  /** The longest time that one run covers. */
  public double span() {
    double longest = 0;
    Moment first = moments.get(0);
    for (Moment moment : moments) {
      first = moment.run() == first.run() ? first : moment;
      longest = Math.max(longest, moment.apart(first));
    }
    return longest;
  }

  /** Whether this series is another one, followed by later cells. */
  public boolean continues(Series earlier) {
    return earlier.count() <= count()
        && IntStream.range(0, earlier.count())
            .allMatch(
                cell ->
                    weights[cell] == earlier.weights[cell]
                        && IntStream.range(0, channels.length)
                            .allMatch(c -> channels[c][cell] == earlier.channels[c][cell])
                        && moment(cell).equals(earlier.moment(cell))
                        && sites.hash(siteOf[cell]) == earlier.sites.hash(earlier.siteOf[cell]));
  }

  /** The number of cells in the archive. They come first. */
  public int archived() {
    return firstFrom(new Moment(Moment.ARCHIVE, Double.POSITIVE_INFINITY, 0));
  }

  /**
   * Whether the moments could show a cycle: they meet three of its phases, and follow each other
   * within it.
   */
  public boolean resolves(double period) {
    return span() < period * moments.size()
        && moments.stream()
                .mapToLong(moment -> Math.round(12 * moment.phase(period)) % 12)
                .distinct()
                .count()
            >= 3;
  }

  /** The mean weight of a cell. */
  public double typicalWeight() {
    return Arrays.stream(weights).average().orElseThrow();
  }
}
