package dev.whittle.space.noncompact;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Truncation;
import java.util.Objects;
import java.util.random.RandomGenerator;

/** A space whose kernels are integrals over plane waves, with the Plancherel measure. */
abstract class Noncompact implements Space {
  private static final long serialVersionUID = 1L;

  private static final int DEFAULT_OCTAVES = 8;
  private static final int MAX_OCTAVES = 40;

  /** The d of the Matérn exponent. */
  abstract int dimension();

  /** The frequency below which the random ones are evenly spaced; above, they thin out. */
  abstract double baseFrequency();

  /** The logarithm of the Plancherel measure's density in |t|, or an estimate unbiased in it. */
  abstract double logDensity(double frequency, double[] direction);

  /** What else a plane wave needs besides its frequency, drawn at random. */
  abstract double[] randomDirection(RandomGenerator random);

  /** Writes a wave's log amplitude at point i, and its phase per unit of frequency. */
  abstract void wave(double[] direction, Points points, int i, double[] amplitudeAndPhase);

  /** Each level is one random frequency. */
  @Override
  public Levels levels(int count) {
    return Levels.of(
        new PlaneWaves(
            this,
            PlaneWaves.draw(
                this,
                DEFAULT_OCTAVES,
                Checks.inRange("The number of levels", count, 1, Spectra.MAX_RANK),
                0)));
  }

  /** Always random features. The degree is the number of octaves that their frequencies span. */
  @Override
  public Basis basis(Truncation truncation) {
    int octaves = Objects.requireNonNullElse(truncation.degree(), DEFAULT_OCTAVES);
    if (octaves < 1 || octaves > MAX_OCTAVES) {
      throw new BadInputException(
          "%s, the number of octaves, must be from 1 to %d, not %d.",
          Setting.DEGREE, MAX_OCTAVES, octaves);
    }
    int rank =
        Checks.inRange(
            Setting.RANK,
            Objects.requireNonNullElse(truncation.rank(), Spectra.DEFAULT_RANK),
            2,
            Spectra.MAX_RANK);
    return new PlaneWaves(this, PlaneWaves.draw(this, octaves, rank / 2, truncation.seed()));
  }
}
