package dev.whittle.inference.blend;

import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The cells of every platform, in a random order. Sets of cells are rising arrays of indices, so
 * their first few are a random sample.
 *
 * @param owners each cell's platform
 * @param weights Σ 1 / error² over a cell's rows
 * @param rows how many rows a cell has
 * @param scatter the weighted sum of their squares about its value
 * @param stated what kind of error they state: see {@link PlatformCells}
 * @param terms each term of the trend at each cell
 */
record Sample(
    Embedding embedding,
    int platforms,
    Points points,
    int[] owners,
    double[] weights,
    double[] rows,
    double[] scatter,
    double[] stated,
    double[][] terms,
    double[] values) {
  int count() {
    return owners.length;
  }

  int[] all() {
    return IntStream.range(0, count()).toArray();
  }

  /** Those of some cells that are one platform's. */
  int[] of(int platform, int[] cells) {
    return Arrays.stream(cells).filter(i -> owners[i] == platform).toArray();
  }

  /** At most so many of each platform. */
  int[] fewOfEach(int[] cells, int most) {
    int[] taken = new int[platforms];
    return Arrays.stream(cells).filter(i -> taken[owners[i]]++ < most).toArray();
  }

  /** The mean square of the errors that a cell's rows state. */
  double squaredError(int cell) {
    return rows[cell] / weights[cell];
  }

  /** Whether a platform states its errors in the values' own unit. */
  boolean isStated(int platform) {
    return mean(of(platform, all()), i -> stated[i])
        > (PlatformCells.OWN_UNIT + PlatformCells.ANY_UNIT) / 2;
  }

  /** Whether it states any. */
  boolean hasErrors(int platform) {
    return mean(of(platform, all()), i -> stated[i]) > PlatformCells.ANY_UNIT / 2;
  }

  /** The mean of a number over some cells, or 0 if there are none. */
  static double mean(int[] cells, IntToDoubleFunction number) {
    return Arrays.stream(cells).mapToDouble(number).average().orElse(0);
  }

  /** Its median, or 0. */
  static double median(int[] cells, IntToDoubleFunction number) {
    return cells.length == 0
        ? 0
        : Arrays.stream(cells).mapToDouble(number).sorted().toArray()[cells.length / 2];
  }
}
