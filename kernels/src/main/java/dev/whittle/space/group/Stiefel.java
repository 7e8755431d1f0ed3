package dev.whittle.space.group;

import dev.whittle.space.Checks;
import dev.whittle.space.Frames;
import dev.whittle.space.Homogeneous;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import java.util.random.RandomGenerator;

/**
 * Frames of k orthonormal vectors in Rⁿ, with the metric of SO(n)/SO(n − k). A point is an n × k
 * matrix, row by row. A level is a whole eigenspace of the Laplacian.
 */
public final class Stiefel implements Homogeneous {
  private static final long serialVersionUID = 1L;

  private final int n;
  private final int k;
  private final FramePolynomials zonal;

  public Stiefel(int n, int k) {
    this.n = Checks.inRange("The n of a Stiefel manifold", n, 3, 1000);
    this.k = Checks.inRange("The k of a Stiefel manifold", k, 2, Math.min(4, n - 1));
    this.zonal = FramePolynomials.of(n, k);
  }

  @Override
  public int coordinates() {
    return n * k;
  }

  @Override
  public int maxLevels() {
    return zonal.spectrum().levels();
  }

  @Override
  public Levels levels(int count) {
    return new Zonal(
        k,
        zonal,
        Spectra.slice(
            zonal.spectrum(), 0, Checks.inRange("The number of levels", count, 1, maxLevels())));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(count, n * k, () -> Frames.random(n, k, random));
  }

  @Override
  public void check(Points points, int i) {
    if (!Frames.isOrthonormal(points, i, k)) {
      throw Checks.refusal(points, i, "a matrix with orthonormal columns");
    }
  }

  private record Zonal(int k, FramePolynomials polynomials, Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      polynomials.evaluate(Frames.overlap(x, i, y, j, k), byLevel);
    }
  }
}
