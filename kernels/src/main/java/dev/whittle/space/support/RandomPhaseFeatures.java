package dev.whittle.space.support;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;

/**
 * Fourier features of a compact homogeneous space that need no eigenfunctions.
 *
 * <p>For a uniform point u, the zonal function G_l of level l has E[G_l(x, u) G_l(y, u)] = G_l(x,
 * y). So the columns G_l(x, u_r) / √m_l, over phases u_1..u_R, give an unbiased kernel whose error
 * falls as 1/√R.
 */
public class RandomPhaseFeatures implements Basis {
  private static final long serialVersionUID = 1L;

  private final Levels zonal;
  private final Spectrum omitted;
  private final long seed;
  private final Points phases;

  /** Level l owns the columns from starts[l] up to starts[l + 1], one for each of its phases. */
  private final int[] starts;

  /** Spreads {@code rank} columns as evenly as it can over the levels. */
  public RandomPhaseFeatures(Space space, Levels zonal, Spectrum omitted, int rank, long seed) {
    int levels = zonal.spectrum().levels();
    if (rank < levels) {
      throw new BadInputException(
          "%d random features cannot cover %d levels. Raise %s or lower %s.",
          rank, levels, Setting.RANK, Setting.DEGREE);
    }
    this.zonal = zonal;
    this.omitted = omitted;
    this.seed = seed;
    // A stored model keeps only the seed, and java.util.Random's sequence is part of its contract.
    this.phases = space.randomPoints(rank / levels + 1, new Random(seed));
    this.starts = new int[levels + 1];
    Arrays.setAll(starts, l -> (int) ((long) rank * l / levels));
  }

  @Override
  public int size() {
    return starts[starts.length - 1];
  }

  @Override
  public Spectrum spectrum() {
    return zonal.spectrum();
  }

  @Override
  public int[] levels() {
    int[] levels = new int[size()];
    for (int l = 0; l + 1 < starts.length; l++) {
      Arrays.fill(levels, starts[l], starts[l + 1], l);
    }
    return levels;
  }

  @Override
  public Matrix features(Points points) {
    double[] scales = Arrays.stream(zonal.logRanks()).map(m -> Math.exp(m / 2)).toArray();
    double[] correlations = new double[scales.length];
    Matrix features = Matrix.zeros(size(), points.count());
    for (int i = 0; i < points.count(); i++) {
      for (int r = 0; r < phases.count(); r++) {
        zonal.correlations(points, i, phases, r, correlations);
        for (int l = 0; l < scales.length; l++) {
          if (starts[l] + r < starts[l + 1]) {
            features.set(starts[l] + r, i, scales[l] * correlations[l]);
          }
        }
      }
    }
    return features;
  }

  @Override
  public Truncation truncation() {
    return new Truncation(Truncation.Features.RANDOM, spectrum().levels() - 1, size(), seed);
  }

  @Override
  public Spectrum omitted() {
    return omitted;
  }

  @Override
  public String description() {
    return size() + " random-phase features over " + spectrum().levels() + " levels";
  }

  @Override
  public Optional<double[]> constant() {
    double[] coefficients = new double[size()];
    coefficients[0] = 1;
    return Optional.of(coefficients);
  }
}
