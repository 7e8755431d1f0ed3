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

  private final double[] down = new double[SPAN];

  /** Narrower vectors gain little, and may lack the fused multiply-add. */
  static boolean isWorthwhile() {
    return LANES == 4 || LANES == 8;
  }

  private static double[] table(IntUnaryOperator tapAt) {
    return IntStream.range(0, TERMS * SPAN)
        .mapToDouble(i -> Window.SPREADING.coefficient(i / SPAN, tapAt.applyAsInt(i % SPAN)))
        .toArray();
  }

  @Override
  public void spread(double[] records, int count, double[] grid, int stride) {
    for (int at = 0; at < RECORD * count; at += RECORD) {
      spreadOne(records, at, grid, stride);
    }
  }

  private void spreadOne(double[] records, int at, double[] grid, int stride) {
    int row = (int) records[at];
    int column = (int) records[at + 1];
    DoubleVector north = DoubleVector.broadcast(SPECIES, FineGrid.position(records[at], row));
    DoubleVector east = DoubleVector.broadcast(SPECIES, FineGrid.position(records[at + 1], column));
    DoubleVector strengths =
        load(IS_FIRST, 0).mul(records[at + 2]).add(load(IS_SECOND, 0).mul(records[at + 3]));
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      taps(DOWN, lane, north).intoArray(down, lane);
    }
    int corner = row * stride + 2 * column;
    for (int lane = 0; lane < SPAN; lane += LANES) {
      DoubleVector across = taps(ACROSS, lane, east).mul(strengths);
      for (int r = 0; r < WIDTH; r++) {
        int to = corner + r * stride + lane;
        across.fma(DoubleVector.broadcast(SPECIES, down[r]), load(grid, to)).intoArray(grid, to);
      }
    }
  }

  private static DoubleVector taps(double[] table, int lane, DoubleVector position) {
    DoubleVector sum = load(table, (TERMS - 1) * SPAN + lane);
    for (int k = TERMS - 2; k >= 0; k--) {
      sum = sum.fma(position, load(table, k * SPAN + lane));
    }
    return sum;
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }
}
