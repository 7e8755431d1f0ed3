package dev.whittle.inference.field;

import dev.whittle.inference.Draws;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.Trend;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Barrier;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The fitted field, from which any target's mean, variance and draws follow. Immutable and
 * thread-safe.
 *
 * @param coarse the coarse levels, or the whole field if it has no tiles
 * @param step a distance for central differences: half that between typical cells
 */
public record FieldPosterior(
    FieldPlan plan,
    Trend trend,
    VaryingVariance varying,
    FieldPart coarse,
    @Nullable Tiles tiles,
    double step)
    implements Serializable {

  /** Gives the tiles, wherever it is sent. */
  @FunctionalInterface
  public interface TileSource extends Serializable {
    FieldPart tile(int index);
  }

  /**
   * The finer levels.
   *
   * @param owners the tile of each coarse node, which serves the points that are nearest to that
   *     node
   */
  public record Tiles(int[] owners, TileSource source) implements Serializable {}

  public FieldPosterior with(Trend other) {
    return new FieldPosterior(plan, other, varying, coarse, tiles, step);
  }

  public FieldPosterior with(Tiles other) {
    return new FieldPosterior(plan, trend, varying, coarse, other, step);
  }

  /** Work on one target, which the kriging has been moved to. */
  @FunctionalInterface
  interface Visitor {
    void visit(int target, TargetKriging kriging);
  }

  /** Visits ambient points, a tile at a time. */
  void forEach(Points ambient, Visitor visitor) {
    Ancestry ofCoarse = new Ancestry(coarse, plan.tolerance(), null);
    int[] owners = owners(ambient);
    for (int tile : Arrays.stream(owners).distinct().toArray()) {
      FieldPart part = tiles == null ? coarse : tiles.source.tile(tile);
      TargetKriging kriging =
          new TargetKriging(
              plan,
              varying,
              part,
              tiles == null ? ofCoarse : new Ancestry(part, plan.tolerance(), ofCoarse));
      for (int i = 0; i < owners.length; i++) {
        if (owners[i] == tile) {
          kriging.moveTo(ambient, i);
          visitor.visit(i, kriging);
        }
      }
    }
  }

  /** The tile that serves each target. */
  public int[] tilesOf(Points targets) {
    return owners(plan.embedding().embed(targets));
  }

  private int[] owners(Points ambient) {
    return tiles == null
        ? new int[ambient.count()]
        : Arrays.stream(coarse.tree(plan.metric()).nearestTo(ambient))
            .map(node -> tiles.owners[node])
            .toArray();
  }

  /** A row for each target: the mean, the field's variance, and the local factor that is in it. */
  public Matrix predict(Points targets, double[]... covariates) {
    int count = targets.count();
    Matrix smoothed = Matrix.zeros(count, trend.channels());
    double[] variances = new double[count];
    double[] factors = new double[count];
    forEach(
        plan.embedding().embed(targets),
        (i, kriging) -> {
          for (int c = 0; c < trend.channels(); c++) {
            smoothed.set(i, c, kriging.smoothed(c));
          }
          double variance = kriging.variance((nodes, node, amount) -> {});
          factors[i] = kriging.factor(variance);
          variances[i] = factors[i] * variance;
        });
    Prediction prediction = trend.predict(smoothed, variances, covariates);
    double[][] columns = {prediction.mean(), prediction.variance(), factors};
    return Matrix.tabulate(count, columns.length, (i, k) -> columns[k][i]);
  }

  /** Joint draws, with the trend's uncertainty. */
  public Draws sample(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix combinations = trend.sample(count, random.split());
    return new Draws(new FieldDraws(this, combinations, random.nextLong()), trend, combinations);
  }

  /** The covariance of the field at some targets. Its diagonal is what {@link #predict} gives. */
  public Matrix covariance(Points targets, double[]... covariates) {
    return FieldCovariance.of(this, targets, covariates);
  }

  /** Writes all but the hyperparameters, the trend, the barrier and the tiles. */
  public void store(NamedArrays arrays) {
    plan.store(arrays);
    varying.store(arrays);
    coarse.store(arrays);
    arrays.put("field.step", step);
  }

  /** Whether some arrays hold what {@link #store} writes. */
  public static boolean isIn(NamedArrays arrays) {
    return arrays.has("field.plan");
  }

  /** Reads what {@link #store} wrote. */
  public static FieldPosterior restore(
      LocalKernel kernel, Trend trend, @Nullable Barrier barrier, NamedArrays arrays) {
    return new FieldPosterior(
        FieldPlan.restore(kernel, barrier, arrays),
        trend,
        VaryingVariance.restore(arrays),
        FieldPart.restore(arrays),
        null,
        arrays.get("field.step")[0]);
  }
}
