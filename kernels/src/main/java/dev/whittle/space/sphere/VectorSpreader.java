package dev.whittle.space.sphere;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The spreader on the Vector API. */
final class VectorSpreader implements Spreader {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int WIDTH = Window.SPREADING.width();
  private static final int TERMS = Window.SPREADING.terms();

  /** The numbers in one row of a window: two channels for each cell. */
  private static final int SPAN = 2 * WIDTH;

  /** For each power, the taps' coefficients, padded to SPAN. */
  private static final double[] DOWN = table(i -> i < WIDTH ? i : 0);

  /** The same with each tap twice, once for each channel. */
  private static final double[] ACROSS = table(i -> i / 2);

  private static final double[] IS_FIRST = {1, 0, 1, 0, 1, 0, 1, 0};
  private static final double[] IS_SECOND = {0, 1, 0, 1, 0, 1, 0, 1};

  /** Rows whose taps are computed together. One row alone would wait on each multiplication. */
  private static final int BATCH = 32;

  private final int[] corners = new int[BATCH];
  private final double[] north = new double[BATCH];
  private final double[] east = new double[BATCH];
  private final double[] down = new double[BATCH * SPAN];
  private final double[] across = new double[BATCH * SPAN];

  private static double[] table(IntUnaryOperator tapAt) {
    return IntStream.range(0, TERMS * SPAN)
        .mapToDouble(i -> Window.SPREADING.coefficient(i / SPAN, tapAt.applyAsInt(i % SPAN)))
        .toArray();
  }

  @Override
  public void spread(double[] records, int count, double[] grid, int stride) {
    for (int first = 0; first < count; first += BATCH) {
      int batch = Math.min(BATCH, count - first);
      for (int i = 0; i < batch; i++) {
        int at = RECORD * (first + i);
        int row = (int) records[at];
        int column = (int) records[at + 1];
        corners[i] = row * stride + 2 * column;
        north[i] = FineGrid.position(records[at], row);
        east[i] = FineGrid.position(records[at + 1], column);
      }
      for (int lane = 0; lane < WIDTH; lane += LANES) {
        taps(DOWN, lane, north, down);
      }
      for (int lane = 0; lane < SPAN; lane += LANES) {
        taps(ACROSS, lane, east, across);
      }
      for (int i = 0; i < batch; i++) {
        int at = RECORD * (first + i);
        add(i, records[at + 2], records[at + 3], grid, stride);
      }
    }
  }

  /** One vector of taps for every row of the batch. Four rows share each coefficient. */
  private static void taps(double[] table, int lane, double[] positions, double[] taps) {
    for (int i = 0; i < BATCH; i += 4) {
      DoubleVector a = DoubleVector.broadcast(SPECIES, positions[i]);
      DoubleVector b = DoubleVector.broadcast(SPECIES, positions[i + 1]);
      DoubleVector c = DoubleVector.broadcast(SPECIES, positions[i + 2]);
      DoubleVector d = DoubleVector.broadcast(SPECIES, positions[i + 3]);
      DoubleVector sumA = load(table, (TERMS - 1) * SPAN + lane);
      DoubleVector sumB = sumA;
      DoubleVector sumC = sumA;
      DoubleVector sumD = sumA;
      for (int k = TERMS - 2; k >= 0; k--) {
        DoubleVector coefficients = load(table, k * SPAN + lane);
        sumA = sumA.fma(a, coefficients);
        sumB = sumB.fma(b, coefficients);
        sumC = sumC.fma(c, coefficients);
        sumD = sumD.fma(d, coefficients);
      }
      sumA.intoArray(taps, i * SPAN + lane);
      sumB.intoArray(taps, (i + 1) * SPAN + lane);
      sumC.intoArray(taps, (i + 2) * SPAN + lane);
      sumD.intoArray(taps, (i + 3) * SPAN + lane);
    }
  }

  private void add(int i, double first, double second, double[] grid, int stride) {
    DoubleVector strengths = load(IS_FIRST, 0).mul(first).add(load(IS_SECOND, 0).mul(second));
    for (int lane = 0; lane < SPAN; lane += 3 * LANES) {
      DoubleVector left = load(across, i * SPAN + lane).mul(strengths);
      DoubleVector middle = load(across, i * SPAN + lane + LANES).mul(strengths);
      DoubleVector right = load(across, i * SPAN + lane + 2 * LANES).mul(strengths);
      int to = corners[i] + lane;
      for (int r = 0; r < WIDTH; r++, to += stride) {
        DoubleVector tap = DoubleVector.broadcast(SPECIES, down[i * SPAN + r]);
        left.fma(tap, load(grid, to)).intoArray(grid, to);
        middle.fma(tap, load(grid, to + LANES)).intoArray(grid, to + LANES);
        right.fma(tap, load(grid, to + 2 * LANES)).intoArray(grid, to + 2 * LANES);
      }
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }
}
