package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;

/**
 * The linear map between a {@link FineGrid} and a {@linkplain Rings ring table}, and its adjoint.
 * It is a Fourier transform in each direction with the window divided out. It runs once for each
 * task, so plain matrix products serve.
 *
 * <p>Grid matrices have a column for each row of the grid, so that longitude is contiguous.
 */
final class RingTransform {
  /** Grid columns by waves. */
  private final Matrix zonal;

  /** Rings by grid rows, for waves of even order and of odd order. */
  private final Matrix[] meridional = new Matrix[2];

  RingTransform(FineGrid grid, Rings rings) {
    int count = rings.count();
    double[] response = grid.window().transform(Math.PI / grid.cells(), count);
    zonal =
        Matrix.tabulate(
            grid.columns(),
            rings.waves(),
            (g, wave) -> {
              int order = Waves.order(wave);
              return trig(wave > 0 && wave % 2 == 0, grid.phase(g, order)) / response[order];
            });
    for (int parity = 0; parity < 2; parity++) {
      boolean sine = parity == 1;
      Matrix toRings =
          Matrix.tabulate(
              count,
              count,
              (a, j) -> {
                double phase = (2L * a + 1) * j % (4L * count) * Math.PI / (2 * count);
                return (j == 0 ? 1 : 2) * trig(sine, phase) / count;
              });
      Matrix toSeries =
          Matrix.tabulate(count, grid.rows(), (j, g) -> trig(sine, grid.phase(g, j)) / response[j]);
      meridional[parity] = toRings.times(toSeries);
    }
  }

  private static double trig(boolean sine, double angle) {
    return sine ? Math.sin(angle) : Math.cos(angle);
  }

  /** The ring table of the points that were spread on a grid. */
  Matrix toRings(Matrix grid) {
    Matrix byWave = grid.transpose().times(zonal);
    return byParity(meridional[0].times(byWave), meridional[1].times(byWave));
  }

  /** The grid whose interpolation gives the polynomial of a ring table. */
  Matrix toGrid(Matrix table) {
    Matrix byWave =
        byParity(meridional[0].transpose().times(table), meridional[1].transpose().times(table));
    return zonal.times(byWave.transpose());
  }

  private static Matrix byParity(Matrix even, Matrix odd) {
    return Matrix.tabulate(
        even.rows(),
        even.columns(),
        (i, wave) -> (Waves.order(wave) % 2 == 0 ? even : odd).get(i, wave));
  }
}
