package dev.whittle.space.group;

import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.Homogeneous;
import java.util.random.RandomGenerator;

/** A space whose points are n × k matrices with orthonormal columns, and whose kernels see XᵀY. */
abstract class FrameSpace implements Homogeneous {
  private static final long serialVersionUID = 1L;

  final int n;
  final int k;

  FrameSpace(int n, int k) {
    this.n = n;
    this.k = k;
  }

  /** Every level that the space can give. */
  abstract Spectrum spectrum();

  /** Writes the first zonal functions at XᵀY, which is given row by row. */
  abstract void zonal(double[] overlap, double[] byLevel);

  @Override
  public int coordinates() {
    return n * k;
  }

  @Override
  public int maxLevels() {
    return spectrum().levels();
  }

  @Override
  public Levels levels(int count) {
    return new Zonal(
        this,
        Spectra.slice(
            spectrum(), 0, Checks.inRange("The number of levels", count, 1, maxLevels())));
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

  private record Zonal(FrameSpace space, Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      space.zonal(Frames.overlap(x, i, y, j, space.k), byLevel);
    }
  }
}
