package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Evaluator;
import java.util.Arrays;

/**
 * The ring table of Σ (φᵀr)², over some columns r of coefficients. On a ring each φᵀr is a sum of
 * waves, so one {@code dsyrk} sums the products of every pair of waves.
 *
 * @param degree the degree of the basis, which is half the table's
 */
record RingSquares(int degree) implements Evaluator.PortableSquares {
  private static final int RINGS_AT_ONCE = 32;

  @Override
  public double[] of(Matrix columns) {
    Legendre legendre = new Legendre((int) Math.sqrt(columns.rows() - 1));
    int waves = Waves.count(legendre.degree());
    int count = columns.columns();
    Matrix[] byWave = new Matrix[waves];
    Arrays.setAll(byWave, wave -> ofWave(wave, legendre.degree(), columns));

    Rings rings = new Rings(2 * degree);
    Matrix table = rings.newTable();
    double[] functions = new double[legendre.size() * (RINGS_AT_ONCE + 1)];
    double[] values = new double[legendre.size()];
    // The factor of wave w in column k on ring a is at k + count (w + waves a).
    double[] factors = new double[count * waves * (RINGS_AT_ONCE + 1)];
    Matrix products = Matrix.zeros(waves, waves);
    for (int first = 0; first < rings.count(); first += RINGS_AT_ONCE) {
      int batch = Math.min(RINGS_AT_ONCE, rings.count() - first);
      for (int a = 0; a < batch; a++) {
        legendre.evaluate(rings.colatitude(first + a), values);
        System.arraycopy(values, 0, functions, a * values.length, values.length);
      }
      Arrays.fill(factors, 0);
      for (int wave = 0; wave < waves; wave++) {
        Matrix atRings =
            Matrix.view(functions, 0, values.length, batch)
                .block(legendre.start(Waves.order(wave)), 0, byWave[wave].rows(), batch);
        Matrix.view(factors, 0, count * waves, batch)
            .block(count * wave, 0, count, batch)
            .addProduct(1, byWave[wave].transpose(), atRings);
      }
      for (int a = 0; a < batch; a++) {
        products.clear();
        products.addOuterProductToUpper(
            Matrix.view(factors, count * waves * a, count, waves).transpose());
        addProducts(products, first + a, table);
      }
    }
    return table.toArray();
  }

  /** The coefficients of one wave, by degree. Those beyond the columns' end are zero. */
  private static Matrix ofWave(int wave, int highest, Matrix columns) {
    int order = Waves.order(wave);
    return Matrix.tabulate(
        highest + 1 - order,
        columns.columns(),
        (i, k) -> {
          int harmonic = (order + i) * (order + i) + wave;
          return harmonic < columns.rows() ? columns.get(harmonic, k) : 0;
        });
  }

  private static void addProducts(Matrix upper, int ring, Matrix table) {
    for (int wave = 0; wave < upper.columns(); wave++) {
      for (int other = 0; other <= wave; other++) {
        Waves.Product.of(other, wave)
            .add(table, ring, (other == wave ? 1 : 2) * upper.get(other, wave));
      }
    }
  }
}
