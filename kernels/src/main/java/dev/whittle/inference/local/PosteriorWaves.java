package dev.whittle.inference.local;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws of the local posterior without their trend, by pathwise conditioning: the kriged data, plus
 * the error that the same kriging makes on a noisy draw of the prior. Each draw is one function of
 * the point, so blocks and tiles agree wherever they are computed.
 */
final class PosteriorWaves implements Field {
  private static final long serialVersionUID = 1L;

  private final Kriging kriging;
  private final Kriging.TileSource tiles;
  private final PriorWaves prior;
  private final Matrix combinations;
  private final long seed;

  /** The kernel that the waves have, where the model's is the curved space's own. */
  private final @Nullable Component flat;

  /** The noisy prior draws at the cells that have been needed so far. */
  private transient @Nullable Map<Tile, AtomicReferenceArray<double[]>> seen;

  PosteriorWaves(Kriging kriging, Kriging.TileSource tiles, Matrix combinations, long seed) {
    this.kriging = kriging;
    this.tiles = tiles;
    this.combinations = combinations;
    this.seed = seed;
    LocalKernel kernel = kriging.kernel;
    double neighbourhood =
        Math.sqrt(Math.min(1, kriging.rule.halo() / kriging.rule.count())) / kernel.metric()[0];
    this.prior = new PriorWaves(kernel, neighbourhood / 100, combinations.columns(), seed);
    Component main = kernel.components().get(0);
    this.flat =
        main.curved()
            ? Component.of(
                kernel.embedding(), main.nu(), main.variance(), main.lengthscales(), false, null)
            : null;
  }

  @Override
  public Matrix at(Points points) {
    Points ambient = kriging.kernel.embedding().embed(points);
    Matrix smoothed = Matrix.zeros(points.count(), combinations.rows());
    Matrix values = Matrix.zeros(points.count(), combinations.columns());
    kriging.forEach(
        ambient,
        tiles,
        (i, tile, neighbours, system, solved, factor) -> {
          for (int c = 0; c < smoothed.columns(); c++) {
            smoothed.set(i, c, solved.smoothed(c));
          }
          double[] weights = solved.weights();
          double[] errors = prior.at(ambient, i);
          AtomicReferenceArray<double[]> cache = cache(tile);
          for (int j = 0; j < weights.length; j++) {
            double[] observed = observed(tile.cells(), neighbours[j], cache);
            for (int k = 0; k < errors.length; k++) {
              errors[k] -= weights[j] * observed[k];
            }
          }
          double scale = Math.sqrt(factor * curvature(system, solved, weights));
          for (int k = 0; k < errors.length; k++) {
            values.set(i, k, scale * errors[k]);
          }
        });
    values.addProduct(1, smoothed, combinations);
    return values;
  }

  private synchronized AtomicReferenceArray<double[]> cache(Tile tile) {
    if (seen == null) {
      seen = new WeakHashMap<>();
    }
    return seen.computeIfAbsent(tile, key -> new AtomicReferenceArray<>(key.cells().count()));
  }

  private double[] observed(CellTable cells, int cell, AtomicReferenceArray<double[]> cache) {
    double[] values = cache.get(cell);
    if (values == null) {
      // The noise is seeded by the cell's place, which is the same in every tile that holds it.
      long place = seed;
      for (int a = 0; a < cells.points().dimension(); a++) {
        place =
            new SplittableRandom(place ^ Double.doubleToLongBits(cells.points().get(cell, a)))
                .nextLong();
      }
      RandomGenerator random = new SplittableRandom(place);
      double sd = Math.sqrt(kriging.kernel.values().noise() / cells.weights()[cell]);
      values = prior.at(cells.points(), cell);
      for (int k = 0; k < values.length; k++) {
        values[k] += sd * random.nextGaussian();
      }
      cache.set(cell, values);
    }
    return values;
  }

  /** The model's error variance over that which the waves give. */
  private double curvature(Neighbourhood system, Neighbourhood.Solved solved, double[] weights) {
    if (flat == null) {
      return 1;
    }
    double[] lambda = Neighbourhood.errorWeights(weights);
    double[] pairs = new double[system.pairs()];
    double[] covariances = new double[pairs.length];
    Neighbourhood.pairWeights(lambda, lambda, pairs);
    flat.covariances(system.gaps, pairs.length, covariances);
    double variance = solved.variance();
    for (int p = 0; p < pairs.length; p++) {
      variance += pairs[p] * (covariances[p] - system.covariances[0][p]);
    }
    return variance > 0 ? solved.variance() / variance : 1;
  }
}
