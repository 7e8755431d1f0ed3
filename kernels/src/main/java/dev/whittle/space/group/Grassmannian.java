package dev.whittle.space.group;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Checks;
import dev.whittle.space.Frames;
import dev.whittle.space.Homogeneous;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The k-dimensional subspaces of Rⁿ. A point is any n × k matrix, row by row, whose columns are an
 * orthonormal basis of the subspace. The distance is the norm of the principal angles.
 */
public final class Grassmannian implements Homogeneous {
  private static final long serialVersionUID = 1L;

  private final int n;
  private final int k;
  private final JacobiPolynomials zonal;

  public Grassmannian(int n, int k) {
    this.n = Checks.inRange("The n of a Grassmannian", n, 3, 1000);
    this.k = Checks.inRange("The k of a Grassmannian", k, 1, n - 1);
    this.zonal =
        new JacobiPolynomials(
            n, Checks.inRange("The smaller of k and n − k", Math.min(k, n - k), 1, 6));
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
        this,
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
      throw Checks.refusal(points, i, "a matrix whose columns are an orthonormal basis");
    }
  }

  private record Zonal(Grassmannian space, Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      Matrix overlap = Matrix.view(Frames.overlap(x, i, y, j, space.k), 0, space.k, space.k);
      double[] squaredCosines =
          SymmetricEigen.overwriting(overlap.transpose().times(overlap)).values();
      space.zonal.evaluate(
          Arrays.stream(squaredCosines).limit(space.n - space.k).map(c -> 1 - c).toArray(),
          byLevel);
    }
  }
}
