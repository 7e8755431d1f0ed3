package dev.whittle.space.sphere;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The spreader on the Vector API. The windows of a patch's rows sum to a product of two small
 * matrices, their taps down and their taps across, which is formed in registers.
 */
final class VectorSpreader implements Spreader {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;
  private static final int LANES = 4;
  private static final int WIDTH = Window.SPREADING.width();
  private static final int TERMS = Window.SPREADING.terms();
  private static final int BATCH = PatchRows.Batch.SIZE;

  /** The coefficient of z^k in tap j is at k · WIDTH + j. */
  private static final double[] COEFFICIENTS =
      IntStream.range(0, TERMS * WIDTH)
          .mapToDouble(i -> Window.SPREADING.coefficient(i / WIDTH, i % WIDTH))
          .toArray();

  /** Where each row's patch begins in a grid, and how many cells into the patch the row lies. */
  private final int[] corners = new int[BATCH];

  private final int[] offsets = new int[BATCH];

  /** Where each run of rows in one patch ends. */
  private final int[] ends = new int[BATCH];

  /** Each row's position within its cell. */
  private final double[] north = new double[BATCH];

  private final double[] east = new double[BATCH];

  /** Tap by tap, and within that row by row. */
  private final double[] down = new double[WIDTH * BATCH];

  /** The same times one channel's strengths. */
  private final double[] weighted = new double[WIDTH * BATCH];

  /** Row by row, each over the span of its patch. */
  private final double[] across = new double[BATCH * SPAN];

  @Override
  public void spread(PatchRows.Batch batch, double[][] grids, int stride) {
    locate(batch, stride);
    tapsDown();
    tapsAcross();
    int runs = runs(batch.count);
    for (int c = 0; c < grids.length; c++) {
      weigh(batch.strengths[c]);
      for (int run = 0, from = 0; run < runs; from = ends[run++]) {
        for (int tap = 0; tap < WIDTH; tap += 2) {
          add(from, ends[run], tap, grids[c], corners[from] + tap * stride, stride);
        }
      }
    }
  }

  /** Finds the ends of the runs, and returns their number. */
  private int runs(int count) {
    int runs = 0;
    for (int i = 1; i < count; i++) {
      if (corners[i] != corners[i - 1]) {
        ends[runs++] = i;
      }
    }
    ends[runs] = count;
    return runs + 1;
  }

  private void locate(PatchRows.Batch batch, int stride) {
    for (int i = 0; i < batch.count; i++) {
      int row = (int) batch.north[i];
      int column = (int) batch.east[i];
      offsets[i] = column % PATCH;
      corners[i] = row * stride + column - offsets[i];
      north[i] = FineGrid.position(batch.north[i], row);
      east[i] = FineGrid.position(batch.east[i], column);
    }
  }

  /** {@link Window#evaluate}, with a row in each lane. */
  private void tapsDown() {
    for (int j = 0; j < WIDTH / 2; j++) {
      for (int i = 0; i < BATCH; i += 2 * LANES) {
        DoubleVector a = load(north, i);
        DoubleVector b = load(north, i + LANES);
        DoubleVector squareA = a.mul(a);
        DoubleVector squareB = b.mul(b);
        DoubleVector evenA = broadcast(COEFFICIENTS, (TERMS - 2) * WIDTH + j);
        DoubleVector oddA = broadcast(COEFFICIENTS, (TERMS - 1) * WIDTH + j);
        DoubleVector evenB = evenA;
        DoubleVector oddB = oddA;
        for (int k = TERMS - 4; k >= 0; k -= 2) {
          DoubleVector even = broadcast(COEFFICIENTS, k * WIDTH + j);
          DoubleVector odd = broadcast(COEFFICIENTS, (k + 1) * WIDTH + j);
          evenA = evenA.fma(squareA, even);
          evenB = evenB.fma(squareB, even);
          oddA = oddA.fma(squareA, odd);
          oddB = oddB.fma(squareB, odd);
        }
        oddA = oddA.mul(a);
        oddB = oddB.mul(b);
        int mirror = WIDTH - 1 - j;
        evenA.add(oddA).intoArray(down, j * BATCH + i);
        evenB.add(oddB).intoArray(down, j * BATCH + i + LANES);
        evenA.sub(oddA).intoArray(down, mirror * BATCH + i);
        evenB.sub(oddB).intoArray(down, mirror * BATCH + i + LANES);
      }
    }
  }

  /** With a tap in each lane. Two rows go together, since one would wait on each product. */
  private void tapsAcross() {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int i = 0; i < BATCH; i++) {
      zero.intoArray(across, i * SPAN);
      zero.intoArray(across, i * SPAN + WIDTH);
    }
    for (int i = 0; i < BATCH; i += 2) {
      DoubleVector a = broadcast(east, i);
      DoubleVector b = broadcast(east, i + 1);
      DoubleVector leftA = load(COEFFICIENTS, (TERMS - 1) * WIDTH);
      DoubleVector middleA = load(COEFFICIENTS, (TERMS - 1) * WIDTH + LANES);
      DoubleVector rightA = load(COEFFICIENTS, (TERMS - 1) * WIDTH + 2 * LANES);
      DoubleVector leftB = leftA;
      DoubleVector middleB = middleA;
      DoubleVector rightB = rightA;
      for (int k = TERMS - 2; k >= 0; k--) {
        DoubleVector left = load(COEFFICIENTS, k * WIDTH);
        DoubleVector middle = load(COEFFICIENTS, k * WIDTH + LANES);
        DoubleVector right = load(COEFFICIENTS, k * WIDTH + 2 * LANES);
        leftA = leftA.fma(a, left);
        leftB = leftB.fma(b, left);
        middleA = middleA.fma(a, middle);
        middleB = middleB.fma(b, middle);
        rightA = rightA.fma(a, right);
        rightB = rightB.fma(b, right);
      }
      int at = i * SPAN + offsets[i];
      leftA.intoArray(across, at);
      middleA.intoArray(across, at + LANES);
      rightA.intoArray(across, at + 2 * LANES);
      at = (i + 1) * SPAN + offsets[i + 1];
      leftB.intoArray(across, at);
      middleB.intoArray(across, at + LANES);
      rightB.intoArray(across, at + 2 * LANES);
    }
  }

  private void weigh(double[] strengths) {
    for (int at = 0; at < WIDTH * BATCH; at += BATCH) {
      for (int i = 0; i < BATCH; i += LANES) {
        load(down, at + i).mul(load(strengths, i)).intoArray(weighted, at + i);
      }
    }
  }

  /** Adds some rows of one patch to two rows of a grid. */
  private void add(int from, int to, int tap, double[] grid, int at, int stride) {
    DoubleVector upper0 = DoubleVector.zero(SPECIES);
    DoubleVector upper1 = upper0;
    DoubleVector upper2 = upper0;
    DoubleVector upper3 = upper0;
    DoubleVector lower0 = upper0;
    DoubleVector lower1 = upper0;
    DoubleVector lower2 = upper0;
    DoubleVector lower3 = upper0;
    for (int i = from; i < to; i++) {
      DoubleVector upper = broadcast(weighted, tap * BATCH + i);
      DoubleVector lower = broadcast(weighted, (tap + 1) * BATCH + i);
      DoubleVector taps = load(across, i * SPAN);
      upper0 = taps.fma(upper, upper0);
      lower0 = taps.fma(lower, lower0);
      taps = load(across, i * SPAN + LANES);
      upper1 = taps.fma(upper, upper1);
      lower1 = taps.fma(lower, lower1);
      taps = load(across, i * SPAN + 2 * LANES);
      upper2 = taps.fma(upper, upper2);
      lower2 = taps.fma(lower, lower2);
      taps = load(across, i * SPAN + 3 * LANES);
      upper3 = taps.fma(upper, upper3);
      lower3 = taps.fma(lower, lower3);
    }
    load(grid, at).add(upper0).intoArray(grid, at);
    load(grid, at + LANES).add(upper1).intoArray(grid, at + LANES);
    load(grid, at + 2 * LANES).add(upper2).intoArray(grid, at + 2 * LANES);
    load(grid, at + 3 * LANES).add(upper3).intoArray(grid, at + 3 * LANES);
    int below = at + stride;
    load(grid, below).add(lower0).intoArray(grid, below);
    load(grid, below + LANES).add(lower1).intoArray(grid, below + LANES);
    load(grid, below + 2 * LANES).add(lower2).intoArray(grid, below + 2 * LANES);
    load(grid, below + 3 * LANES).add(lower3).intoArray(grid, below + 3 * LANES);
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector broadcast(double[] array, int at) {
    return DoubleVector.broadcast(SPECIES, array[at]);
  }
}
