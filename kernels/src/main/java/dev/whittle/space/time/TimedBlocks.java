package dev.whittle.space.time;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Sketcher;
import java.util.Arrays;
import java.util.IntSummaryStatistics;

/**
 * Any block of the Gram matrix of a {@link TimedSketcher}, from blocks of the space's.
 *
 * @param grams the space's Gram matrix for each sketch
 * @param cosines the cosine in each function of the product
 * @param functions the space's function in each function of the product
 */
record TimedBlocks(Sketcher.Blocks[] grams, int[] cosines, int[] functions)
    implements Sketcher.Blocks {
  TimedBlocks(Sketcher.Blocks[] grams, int[][] places) {
    this(
        grams,
        new int[places.length * places[0].length],
        new int[places.length * places[0].length]);
    for (int a = 0; a < places.length; a++) {
      for (int j = 0; j < places[a].length; j++) {
        cosines[places[a][j]] = a;
        functions[places[a][j]] = j;
      }
    }
  }

  @Override
  public Matrix block(int row, int column, int height, int width) {
    IntSummaryStatistics down = Arrays.stream(functions, row, row + height).summaryStatistics();
    IntSummaryStatistics across =
        Arrays.stream(functions, column, column + width).summaryStatistics();
    int top = down.getMin();
    int left = across.getMin();
    Matrix[] inSpace = new Matrix[grams.length];
    Arrays.setAll(
        inSpace,
        c -> grams[c].block(top, left, down.getMax() + 1 - top, across.getMax() + 1 - left));
    return Matrix.tabulate(
        height,
        width,
        (r, c) -> {
          int a = cosines[row + r];
          int b = cosines[column + c];
          int j = functions[row + r] - top;
          int k = functions[column + c] - left;
          double sum =
              inSpace[Math.abs(a - b)].get(j, k) + inSpace[a + b].get(j, k) - inSpace[0].get(j, k);
          return TimedBasis.norm(a) * TimedBasis.norm(b) / 2 * sum;
        });
  }
}
