package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Sketcher;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Any block of the Gram matrix, straight from the weights' ring table. It is the sum over rings of
 * {@link RingProducts}, in memory that grows with the block and not with the rank.
 */
record RingBlocks(Legendre legendre, Matrix table) implements Sketcher.Blocks {
  @Override
  public Matrix block(int row, int column, int height, int width) {
    int rings = table.rows();
    int[] rowWaves = IntStream.range(row, row + height).map(RingBlocks::wave).toArray();
    double[][] left = atRings(row, height);
    double[][] right = atRings(column, width);
    double[][] weights = new double[Arrays.stream(rowWaves).max().orElse(0) + 1][rings];
    double[] weighted = new double[rings * height];
    double[] products = new double[rings];
    Matrix block = Matrix.zeros(height, width);
    for (int wave = 0; wave < Waves.count(legendre.degree()); wave++) {
      int[] columns = withWave(wave, column, width);
      if (columns.length == 0) {
        continue;
      }
      fillWeights(wave, weights);
      for (int i = 0; i < height; i++) {
        multiply(left[i], weights[rowWaves[i]], products);
        System.arraycopy(products, 0, weighted, i * rings, rings);
      }
      Matrix part =
          Matrix.view(weighted, 0, rings, height)
              .transpose()
              .times(Matrix.tabulate(rings, columns.length, (a, k) -> right[columns[k]][a]));
      for (int k = 0; k < columns.length; k++) {
        block.columnRange(columns[k], 1).copyFrom(part.columnRange(k, 1));
      }
    }
    return block;
  }

  private static void multiply(double[] first, double[] second, double[] products) {
    for (int a = 0; a < products.length; a++) {
      products[a] = first[a] * second[a];
    }
  }

  /** For each other wave, the weight of its product with this one on each ring. */
  private void fillWeights(int wave, double[][] weights) {
    for (int other = 0; other < weights.length; other++) {
      Waves.Product.of(other, wave).read(table, weights[other]);
    }
  }

  /** The Legendre function of each of some consecutive harmonics, at each ring. */
  private double[][] atRings(int first, int count) {
    Rings rings = new Rings(2 * legendre.degree());
    Legendre needed = new Legendre(degree(first + count - 1));
    double[] values = new double[needed.size()];
    double[][] functions = new double[count][rings.count()];
    for (int a = 0; a < rings.count(); a++) {
      needed.evaluate(rings.colatitude(a), values);
      for (int k = 0; k < count; k++) {
        int order = Waves.order(wave(first + k));
        functions[k][a] = values[needed.start(order) + degree(first + k) - order];
      }
    }
    return functions;
  }

  private static int[] withWave(int wave, int first, int count) {
    return IntStream.range(0, count).filter(k -> wave(first + k) == wave).toArray();
  }

  private static int degree(int harmonic) {
    return (int) Math.sqrt(harmonic);
  }

  private static int wave(int harmonic) {
    return harmonic - degree(harmonic) * degree(harmonic);
  }
}
