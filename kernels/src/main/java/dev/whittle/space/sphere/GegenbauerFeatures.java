package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import dev.whittle.space.support.RandomPhaseFeatures;

/**
 * Random-phase features on the sphere. They are polynomials of a known degree, so a posterior can
 * be sampled once on {@link Rings} and then interpolated.
 */
final class GegenbauerFeatures extends RandomPhaseFeatures {
  private static final long serialVersionUID = 1L;

  /** Sampling costs as much as 8 · degree² targets, which above this degree seldom pays. */
  private static final int LARGEST_SAMPLED_DEGREE = 127;

  private final int degree;

  GegenbauerFeatures(int degree, int rank, long seed) {
    super(Sphere.earth(), new Degrees(degree + 1), Gegenbauer.tail(2, degree + 1), rank, seed);
    this.degree = degree;
  }

  @Override
  public String description() {
    return size() + " random features to degree " + degree + ", " + Degrees.resolution(degree);
  }

  @Override
  public Evaluator evaluator() {
    Evaluator direct = Evaluator.general(this);
    if (degree > LARGEST_SAMPLED_DEGREE) {
      return direct;
    }
    return new Evaluator() {
      @Override
      public Field expansion(Matrix coefficients) {
        return new RingField(new Rings(degree).sample(direct.expansion(coefficients)));
      }

      @Override
      public double[] tabulateVariance(UpperTriangle root) {
        Field variance = direct.variance(direct.tabulateVariance(root));
        return new Rings(2 * degree).sample(variance)[0].toArray();
      }

      @Override
      public Field variance(double[] table) {
        return new RingField(new Rings(2 * degree).table(table));
      }
    };
  }
}
