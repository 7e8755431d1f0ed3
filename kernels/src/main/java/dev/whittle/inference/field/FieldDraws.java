package dev.whittle.inference.field;

import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.Interpolator;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.inference.vecchia.Seeds;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws of a field's posterior without their trend. Each is the mean, plus the nodes' error with a
 * normal number for each node's innovation, plus the residual that the same kriging leaves of a
 * draw of the prior. The numbers are seeded by the nodes' places, so each draw is one function,
 * whatever the targets and wherever they are computed.
 */
final class FieldDraws implements Field {
  private static final long serialVersionUID = 1L;

  private final FieldPosterior posterior;
  private final PriorWaves prior;
  private final Matrix combinations;
  private final long seed;

  /** The kernel that the waves have. */
  private final LocalKernel flat;

  /** The prior's draws at the nodes that have been needed so far, for as long as memory allows. */
  private transient @Nullable Map<FieldPart, SoftReference<AtomicReferenceArray<double[]>>> seen;

  FieldDraws(FieldPosterior posterior, Matrix combinations, long seed) {
    this.posterior = posterior;
    this.combinations = combinations;
    this.seed = seed;
    this.flat = posterior.plan().kernel().flat();
    this.prior =
        new PriorWaves(
            posterior.plan().kernel(), posterior.step() / 50, combinations.columns(), seed);
  }

  @Override
  public Matrix at(Points points) {
    FieldPlan plan = posterior.plan();
    Points ambient = plan.embedding().embed(points);
    Matrix smoothed = Matrix.zeros(points.count(), combinations.rows());
    Matrix values = Matrix.zeros(points.count(), combinations.columns());
    Interpolator underWaves = new Interpolator(flat, plan.targetNeighbours());
    boolean curved = plan.kernel().components().get(0).curved();
    posterior.forEach(
        ambient,
        (i, kriging) -> {
          for (int c = 0; c < smoothed.columns(); c++) {
            smoothed.set(i, c, kriging.smoothed(c));
          }
          // The waves are those of the ambient space, so on a curved one their residual is scaled
          // to the model's.
          double ofWaves =
              curved
                  ? underWaves.errorOf(
                      kriging.weights(),
                      kriging.part.points,
                      kriging.neighbours,
                      kriging.count(),
                      ambient,
                      i)
                  : 0;
          double[] errors =
              residuals(
                  kriging, ambient, i, ofWaves > 0 ? Math.sqrt(kriging.residual() / ofWaves) : 1);
          double variance =
              kriging.variance(
                  (nodes, node, amount) -> {
                    RandomGenerator random =
                        new SplittableRandom(Seeds.mix(nodes.hash(node), seed));
                    for (int k = 0; k < errors.length; k++) {
                      errors[k] += amount * random.nextGaussian();
                    }
                  });
          double scale = Math.sqrt(kriging.factor(variance));
          for (int k = 0; k < errors.length; k++) {
            values.set(i, k, scale * errors[k]);
          }
        });
    values.addProduct(1, smoothed, combinations);
    return values;
  }

  private double[] residuals(TargetKriging kriging, Points ambient, int point, double scale) {
    double[] errors = prior.at(ambient, point);
    AtomicReferenceArray<double[]> cache = cache(kriging.part);
    for (int j = 0; j < kriging.count(); j++) {
      int node = kriging.neighbours[j];
      double[] there = cache.get(node);
      if (there == null) {
        there = prior.at(kriging.part.points, node);
        cache.set(node, there);
      }
      for (int k = 0; k < errors.length; k++) {
        errors[k] -= kriging.weights()[j] * there[k];
      }
    }
    Arrays.setAll(errors, k -> scale * errors[k]);
    return errors;
  }

  private synchronized AtomicReferenceArray<double[]> cache(FieldPart part) {
    if (seen == null) {
      seen = new WeakHashMap<>();
    }
    AtomicReferenceArray<double[]> cache =
        Optional.ofNullable(seen.get(part)).map(SoftReference::get).orElse(null);
    if (cache == null) {
      cache = new AtomicReferenceArray<>(part.points.count());
      seen.put(part, new SoftReference<>(cache));
    }
    return cache;
  }
}
