package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Sketcher;
import java.util.Arrays;

/**
 * The sphere's fast sketch. A product of two harmonics up to degree L is a polynomial of degree 2L,
 * so the weights' {@linkplain Rings ring table} of that degree determines the Gram matrix, and each
 * channel's table of degree L its projections. A task gets them by spreading its rows on a grid.
 */
final class RingSketcher implements Sketcher {
  private static final long serialVersionUID = 1L;

  private final Legendre legendre;

  RingSketcher(Legendre legendre) {
    this.legendre = legendre;
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    return new SpreadingAccumulator(legendre.degree(), channels, Spreader.fastest());
  }

  @Override
  public SymmetricMatrix gram(double[] quadratic) {
    return new RingProducts(legendre).gram(new Rings(2 * legendre.degree()).table(quadratic));
  }

  @Override
  public Blocks blocks(double[] quadratic) {
    return new RingBlocks(legendre, new Rings(2 * legendre.degree()).table(quadratic));
  }

  @Override
  public Matrix project(double[][] linear) {
    Rings rings = new Rings(legendre.degree());
    return RingHarmonics.project(
        legendre, Arrays.stream(linear).map(rings::table).toArray(Matrix[]::new));
  }

  @Override
  public double accumulatorBytes() {
    FineGrid grid = FineGrid.of(Window.SPREADING, 2 * legendre.degree());
    return 6.0 * Double.BYTES * grid.rows() * grid.columns();
  }
}
