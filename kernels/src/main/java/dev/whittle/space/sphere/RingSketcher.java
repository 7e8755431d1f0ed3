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

  /** What a task may spend on rows that wait to be spread. */
  private static final long SCRATCH_BYTES = 64 << 20;

  private final Legendre legendre;
  private final long scratchBytes;

  RingSketcher(Legendre legendre) {
    this(legendre, SCRATCH_BYTES);
  }

  private RingSketcher(Legendre legendre, long scratchBytes) {
    this.legendre = legendre;
    this.scratchBytes = scratchBytes;
  }

  @Override
  public Sketcher sharedBy(int accumulators) {
    return new RingSketcher(legendre, scratchBytes / accumulators);
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    return new SpreadingAccumulator(legendre.degree(), channels, scratchBytes, Spreader.fastest());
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
    return SpreadingAccumulator.bytes(legendre.degree(), scratchBytes);
  }
}
