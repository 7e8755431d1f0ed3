package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.util.stream.IntStream;

/**
 * Products of two harmonics on the rings of twice their degree. Between the harmonics of two waves,
 * a block of the Gram matrix is Pᵀ diag(q) P′, where P holds Legendre functions at the rings and q
 * is two columns of a ring table. The variance is the adjoint of that. By symmetry, a wave need
 * only meet itself and the waves before it.
 */
final class RingProducts {
  private final Legendre legendre;
  private final int degree;
  private final Rings rings;

  /** Rings by Legendre functions. */
  private final Matrix values;

  /**
   * A wave's <i>panel</i> has a column for each of its harmonics, and a row for each that they
   * meet, by wave and then degree. This is each wave's first row.
   */
  private final int[] firstRow;

  RingProducts(Legendre legendre) {
    this.legendre = legendre;
    this.degree = legendre.degree();
    this.rings = new Rings(2 * degree);
    double[][] byRing = new double[rings.count()][legendre.size()];
    for (int a = 0; a < byRing.length; a++) {
      legendre.evaluate(rings.colatitude(a), byRing[a]);
    }
    this.values = Matrix.tabulate(byRing.length, legendre.size(), (a, k) -> byRing[a][k]);
    this.firstRow = new int[Waves.count(degree) + 1];
    for (int wave = 0; wave < Waves.count(degree); wave++) {
      firstRow[wave + 1] = firstRow[wave] + degree + 1 - Waves.order(wave);
    }
  }

  /** The Gram matrix of the weighted points in a ring table. */
  SymmetricMatrix gram(Matrix table) {
    SymmetricMatrix gram = SymmetricMatrix.zeros(size());
    waves().forEach(wave -> fillColumns(wave, table, gram));
    return gram;
  }

  private void fillColumns(int wave, Matrix table, SymmetricMatrix gram) {
    Matrix right = functions(wave);
    Matrix panel = Matrix.zeros(firstRow[wave + 1], right.columns());
    Matrix weighted = Matrix.zeros(rings.count(), right.columns());
    double[] weights = new double[rings.count()];
    for (int other = 0; other <= wave; other++) {
      Waves.Product.of(other, wave).read(table, weights);
      for (int k = 0; k < right.columns(); k++) {
        for (int a = 0; a < weights.length; a++) {
          weighted.set(a, k, weights[a] * right.get(a, k));
        }
      }
      rowsOf(other, panel).addProduct(1, functions(other).transpose(), weighted);
    }
    forEntries(wave, (i, j, row, column) -> gram.set(i, j, panel.get(row, column)));
  }

  /** The ring table of φᵀCφ, given the upper triangle of C. */
  Matrix quadraticForm(Matrix upper) {
    Matrix table = rings.newTable();
    // Added in order, so that the result does not depend on the threads.
    waves().mapToObj(wave -> contributions(wave, upper)).forEachOrdered(part -> part.addTo(table));
    return table;
  }

  /** Column w of {@code byWave} is the factor, ring by ring, of wave w times {@code wave}. */
  private record Contributions(int wave, Matrix byWave) {
    void addTo(Matrix table) {
      for (int other = 0; other < byWave.columns(); other++) {
        Waves.Product product = Waves.Product.of(other, wave);
        int copies = other == wave ? 1 : 2;
        for (int a = 0; a < byWave.rows(); a++) {
          product.add(table, a, copies * byWave.get(a, other));
        }
      }
    }
  }

  private Contributions contributions(int wave, Matrix upper) {
    Matrix right = functions(wave);
    Matrix panel = Matrix.zeros(firstRow[wave + 1], right.columns());
    forEntries(
        wave,
        (i, j, row, column) -> panel.set(row, column, upper.get(Math.min(i, j), Math.max(i, j))));
    Matrix byWave = Matrix.zeros(rings.count(), wave + 1);
    Matrix left = Matrix.zeros(rings.count(), right.columns());
    for (int other = 0; other < byWave.columns(); other++) {
      left.clear();
      left.addProduct(1, functions(other), rowsOf(other, panel));
      for (int k = 0; k < right.columns(); k++) {
        for (int a = 0; a < rings.count(); a++) {
          byWave.add(a, other, left.get(a, k) * right.get(a, k));
        }
      }
    }
    return new Contributions(wave, byWave);
  }

  /** Pairs entry (i, j) of a matrix over harmonics with its place in a panel. */
  private interface EntryVisitor {
    void visit(int i, int j, int panelRow, int panelColumn);
  }

  /** Visits the entries of a wave's panel. */
  private void forEntries(int wave, EntryVisitor visitor) {
    for (int l = Waves.order(wave); l <= degree; l++) {
      int j = l * l + wave;
      int column = l - Waves.order(wave);
      for (int k = 0; k <= degree; k++) {
        int waves = Math.min(Waves.count(k), wave + 1);
        for (int other = 0; other < waves; other++) {
          visitor.visit(k * k + other, j, firstRow[other] + k - Waves.order(other), column);
        }
      }
    }
  }

  private int size() {
    return (degree + 1) * (degree + 1);
  }

  private IntStream waves() {
    return IntStream.range(0, Waves.count(degree)).parallel();
  }

  private Matrix functions(int wave) {
    int order = Waves.order(wave);
    return values.columnRange(legendre.start(order), degree + 1 - order);
  }

  private Matrix rowsOf(int wave, Matrix panel) {
    return panel.block(firstRow[wave], 0, firstRow[wave + 1] - firstRow[wave], panel.columns());
  }
}
