package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import java.util.Optional;

/**
 * Evaluates a posterior over harmonics through ring tables: the adjoint of {@link RingSketcher}.
 */
final class HarmonicEvaluator implements Evaluator {
  private final Legendre legendre;

  HarmonicEvaluator(Legendre legendre) {
    this.legendre = legendre;
  }

  @Override
  public Field expansion(Matrix coefficients) {
    return new RingField(RingHarmonics.synthesize(legendre, coefficients));
  }

  @Override
  public double[] tabulateVariance(UpperTriangle root) {
    Matrix covariance = Netlib.onAllCores(root::intoOuterProduct);
    return new RingProducts(legendre).quadraticForm(covariance).toArray();
  }

  @Override
  public Optional<Squares> squares() {
    return Optional.of(new RingSquares(legendre.degree()));
  }

  @Override
  public Field variance(double[] table) {
    return new RingField(new Rings(2 * legendre.degree()).table(table));
  }
}
