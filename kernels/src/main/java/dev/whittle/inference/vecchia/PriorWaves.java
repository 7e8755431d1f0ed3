package dev.whittle.inference.vecchia;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.local.Component;
import dev.whittle.inference.local.GammaMixture;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws of the untruncated prior, as whole functions. Only the seed travels: each JVM makes the
 * same waves. On a curved space their kernel is the Matérn kernel of the chord.
 */
public final class PriorWaves implements Field {
  private static final long serialVersionUID = 1L;

  private final LocalKernel kernel;
  private final double finest;
  private final int count;
  private final long seed;
  private transient @Nullable List<List<PlaneWaves>> draws;

  /** Draws with detail down to a distance in the ambient space. */
  public PriorWaves(LocalKernel kernel, double finest, int count, long seed) {
    this.kernel = kernel;
    this.finest = finest;
    this.count = count;
    this.seed = seed;
  }

  /** Draws of a prior that no data have met. */
  public static PriorWaves of(Embedding embedding, Hyperparameters values, int count, long seed) {
    return new PriorWaves(
        LocalKernel.of(embedding, values), values.kernel().lengthscale() / 1000, count, seed);
  }

  /** The memory that the waves of one draw take. */
  public static double bytesPerDraw() {
    return 2.0 * 6 * Double.BYTES * PlaneWaves.COUNT;
  }

  private synchronized List<List<PlaneWaves>> draws() {
    if (draws == null) {
      RandomGenerator random = new SplittableRandom(seed);
      List<GammaMixture> mixtures =
          kernel.components().stream().map(c -> GammaMixture.of(c.nu())).toList();
      List<List<PlaneWaves>> made = new ArrayList<>();
      while (made.size() < count) {
        List<PlaneWaves> draw = new ArrayList<>();
        for (Component field : kernel.components()) {
          draw.add(
              new PlaneWaves(
                  field,
                  mixtures.get(draw.size()),
                  Math.pow(finest / field.lengthscales()[0], 2),
                  random));
        }
        made.add(draw);
      }
      draws = made;
    }
    return draws;
  }

  /** Every draw at one ambient point. */
  public double[] at(Points ambient, int point) {
    double[] scratch = new double[PlaneWaves.COUNT];
    double[] values = new double[count];
    List<List<PlaneWaves>> all = draws();
    for (int k = 0; k < count; k++) {
      for (PlaneWaves waves : all.get(k)) {
        values[k] += waves.at(ambient, point, scratch);
      }
    }
    return values;
  }

  @Override
  public Matrix at(Points points) {
    Points ambient = kernel.embedding().embed(points);
    Matrix values = Matrix.zeros(points.count(), count);
    for (int i = 0; i < points.count(); i++) {
      values.block(i, 0, 1, count).copyFrom(Matrix.column(at(ambient, i)).transpose());
    }
    return values;
  }
}
