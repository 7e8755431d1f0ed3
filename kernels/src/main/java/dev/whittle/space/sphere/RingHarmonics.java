package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import java.util.Arrays;

/** Harmonics on the rings of their own degree: synthesis, and its adjoint. */
final class RingHarmonics {
  private RingHarmonics() {}

  /** The ring table of each column of coefficients. */
  static Matrix[] synthesize(Legendre legendre, Matrix coefficients) {
    Matrix[] tables = new Matrix[coefficients.columns()];
    Arrays.setAll(tables, k -> new Rings(legendre.degree()).newTable());
    forEachValue(
        legendre,
        (ring, wave, harmonic, value) -> {
          for (int k = 0; k < tables.length; k++) {
            tables[k].add(ring, wave, value * coefficients.get(harmonic, k));
          }
        });
    return tables;
  }

  /** The sum of each harmonic over the weighted points of each ring table. */
  static Matrix project(Legendre legendre, Matrix[] tables) {
    int count = legendre.degree() + 1;
    Matrix projections = Matrix.zeros(count * count, tables.length);
    forEachValue(
        legendre,
        (ring, wave, harmonic, value) -> {
          for (int k = 0; k < tables.length; k++) {
            projections.add(harmonic, k, value * tables[k].get(ring, wave));
          }
        });
    return projections;
  }

  private interface ValueVisitor {
    void visit(int ring, int wave, int harmonic, double value);
  }

  private static void forEachValue(Legendre legendre, ValueVisitor visitor) {
    Rings rings = new Rings(legendre.degree());
    double[] values = new double[legendre.size()];
    for (int ring = 0; ring < rings.count(); ring++) {
      legendre.evaluate(rings.colatitude(ring), values);
      for (int wave = 0; wave < rings.waves(); wave++) {
        int order = Waves.order(wave);
        int base = legendre.start(order) - order;
        for (int l = order; l <= legendre.degree(); l++) {
          visitor.visit(ring, wave, l * l + wave, values[base + l]);
        }
      }
    }
  }
}
