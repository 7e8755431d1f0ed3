package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.stream.IntStream;

/**
 * The circles of latitude that determine a polynomial of some degree D on the sphere.
 *
 * <p>In such a polynomial, the factor of a wave of even order is a cosine series of degree D in the
 * colatitude θ, and that of an odd order is a sine series. Either is fixed by its values at θ_a = π
 * (a + ½) / (D + 1), for a = 0..D. So a <i>ring table</i>, with a row for each ring and a column
 * for each {@linkplain Waves wave}, holds the polynomial exactly. Read the other way, a ring table
 * holds a weighted set of points, as far as polynomials of degree D can tell.
 */
record Rings(int degree) {
  int count() {
    return degree + 1;
  }

  int waves() {
    return Waves.count(degree);
  }

  double colatitude(int ring) {
    return Math.PI * (ring + 0.5) / count();
  }

  Matrix newTable() {
    return Matrix.zeros(count(), waves());
  }

  Matrix table(double[] entries) {
    return Matrix.of(count(), waves(), entries);
  }

  /** The ring table of each of a field's functions, which must have at most this degree. */
  Matrix[] sample(Field field) {
    int around = waves();
    double[] coordinates = new double[2 * count() * around];
    for (int i = 0; i < count() * around; i++) {
      int meridian = i / count();
      coordinates[2 * i] = 360.0 * meridian / around;
      coordinates[2 * i + 1] = 90 - Math.toDegrees(colatitude(i % count()));
    }
    Matrix values = field.at(new Points(2, coordinates));
    Matrix analysis =
        Matrix.tabulate(
            around,
            around,
            (b, wave) -> (wave == 0 ? 1 : 2) * Waves.at(wave, 2 * Math.PI * b / around) / around);
    return IntStream.range(0, values.columns())
        .mapToObj(k -> table(values.columnToArray(k)).times(analysis))
        .toArray(Matrix[]::new);
  }
}
