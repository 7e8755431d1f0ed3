package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Polynomials of one degree, interpolated at a cost that does not depend on that degree. */
final class RingField implements Field {
  private static final long serialVersionUID = 1L;

  private final Matrix[] tables;

  /** Several times larger than the tables, so each JVM makes its own. */
  private transient double @Nullable [][] grids;

  /** Takes a {@linkplain Rings ring table} for each function. */
  RingField(Matrix... tables) {
    this.tables = tables;
  }

  private synchronized double[][] grids(FineGrid grid, Rings rings) {
    if (grids == null) {
      RingTransform transform = new RingTransform(grid, rings);
      grids =
          Arrays.stream(tables)
              .map(table -> transform.toGrid(table).toArray())
              .toArray(double[][]::new);
    }
    return grids;
  }

  @Override
  public Matrix at(Points points) {
    Rings rings = new Rings(tables[0].rows() - 1);
    FineGrid grid = FineGrid.of(Window.INTERPOLATION, rings.degree());
    double[][] functions = grids(grid, rings);
    double[] down = new double[grid.window().width()];
    double[] across = new double[down.length];
    int stride = grid.columns();
    Matrix values = Matrix.zeros(points.count(), functions.length);
    for (int i = 0; i < points.count(); i++) {
      Sphere.check(points.get(i, 0), points.get(i, 1));
      double north = grid.north(points.get(i, 1));
      double east = grid.east(points.get(i, 0));
      int row = (int) north;
      int column = (int) east;
      // Targets on a grid come a row at a time, and a row shares its taps.
      if (i == 0 || points.get(i, 1) != points.get(i - 1, 1)) {
        grid.window().evaluate(FineGrid.position(north, row), down);
      }
      grid.window().evaluate(FineGrid.position(east, column), across);
      for (int k = 0; k < functions.length; k++) {
        values.set(i, k, interpolate(functions[k], row * stride + column, stride, down, across));
      }
    }
    return values;
  }

  private static double interpolate(
      double[] grid, int corner, int stride, double[] down, double[] across) {
    double sum = 0;
    // Four rows at a time, so that the additions do not wait for each other.
    for (int r = 0; r < down.length; r += 4) {
      int at = corner + r * stride;
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int c = 0; c < across.length; c++) {
        first += across[c] * grid[at + c];
        second += across[c] * grid[at + stride + c];
        third += across[c] * grid[at + 2 * stride + c];
        fourth += across[c] * grid[at + 3 * stride + c];
      }
      sum += down[r] * first + down[r + 1] * second + down[r + 2] * third + down[r + 3] * fourth;
    }
    return sum;
  }
}
