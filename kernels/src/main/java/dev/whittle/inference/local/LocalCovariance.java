package dev.whittle.inference.local;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The joint posterior of some targets. Each is kriged from its cells and from the nearest targets
 * before it (Katzfuss, Guinness, Gong and Zilber, 2020), so that f = B f + data + D½ ε.
 */
final class LocalCovariance {
  private static final int EARLIER = 40;

  /** The error variance of an earlier target, as a share of the prior's. */
  private static final double EXACT = 1e-10;

  private LocalCovariance() {}

  /** The correlations, which are exact where every cell and target is a neighbour. */
  static Matrix correlations(Kriging kriging, Tile tile, Points ambient) {
    int count = ambient.count();
    LocalKernel kernel = kriging.kernel;
    double[] metric = kernel.metric();
    Neighbourhood system = new Neighbourhood(kriging.rule.capacity() + EARLIER, kernel);
    // Column i holds target i's error, in terms of ε.
    double[][] roots = new double[count][count];
    Nearest nearest = new Nearest(EARLIER);
    for (int i = 0; i < count; i++) {
      nearest.clear();
      for (int j = 0; j < i; j++) {
        double distance = 0;
        for (int a = 0; a < metric.length; a++) {
          distance += Math.pow(metric[a] * (ambient.get(i, a) - ambient.get(j, a)), 2);
        }
        nearest.offer(j, distance);
      }
      int[] earlier = IntStream.range(0, nearest.count()).map(nearest::cell).toArray();
      int[] cells = kriging.rule.neighbours(tile.tree(), ambient, i, Integer.MAX_VALUE, -1).cells();
      CellTable both = join(tile.cells(), cells, ambient.select(earlier), kernel);
      Neighbours all =
          new Neighbours(IntStream.range(0, both.count()).toArray(), new double[both.count()]);
      Neighbourhood.Solved solved = system.solve(kernel, both, all, ambient, i);
      double[] weights = solved.weights();
      for (int k = 0; k < earlier.length; k++) {
        for (int j = 0; j <= earlier[k]; j++) {
          roots[i][j] += weights[cells.length + k] * roots[earlier[k]][j];
        }
      }
      roots[i][i] = Math.sqrt(solved.variance() + EXACT * kernel.variance());
    }
    double[] norms =
        Arrays.stream(roots)
            .mapToDouble(root -> Math.sqrt(Matrix.column(root).squaredNorm(0)))
            .toArray();
    Matrix unit = Matrix.tabulate(count, count, (j, i) -> roots[i][j] / norms[i]);
    return unit.transpose().times(unit);
  }

  /** Some cells, and then targets as cells without noise. No values are needed. */
  private static CellTable join(CellTable table, int[] cells, Points targets, LocalKernel kernel) {
    int count = cells.length + targets.count();
    double[] coordinates =
        DoubleStream.concat(
                Arrays.stream(table.points().select(cells).coordinates()),
                Arrays.stream(targets.coordinates()))
            .toArray();
    double exact = kernel.values().noise() / (EXACT * kernel.variance());
    double[] weights = new double[count];
    Arrays.setAll(weights, k -> k < cells.length ? table.weights()[cells[k]] : exact);
    return new CellTable(
        new Points(targets.dimension(), coordinates),
        weights,
        new Points(1, new double[count]),
        new double[count]);
  }
}
