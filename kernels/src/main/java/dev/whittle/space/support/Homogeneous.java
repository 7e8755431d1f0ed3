package dev.whittle.space.support;

import dev.whittle.Setting;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Objects;

/** A compact manifold that looks the same from every point, so that zonal functions suffice. */
public interface Homogeneous extends Space {
  /** The levels past the first few: the next ones exactly, and the rest by Weyl's law. */
  default Spectrum levelsAfter(int count) {
    Spectrum known = levels(Math.min(maxLevels(), 2 * count + 8)).spectrum();
    return Spectra.join(Spectra.slice(known, count, known.levels()), Spectra.weylTail(known));
  }

  /**
   * Random-phase features. Tied levels are kept together or not at all. With no degree, levels are
   * added while each has about as many features as eigenfunctions, but at least five are tried.
   */
  @Override
  default Basis basis(Truncation truncation) {
    int rank =
        Checks.inRange(
            Setting.RANK,
            Objects.requireNonNullElse(truncation.rank(), Spectra.DEFAULT_RANK),
            1,
            Spectra.MAX_RANK);
    Integer degree = truncation.degree();
    int wanted =
        degree == null
            ? Math.min(rank, Math.min(64, maxLevels()))
            : 1 + Checks.inRange(Setting.DEGREE, degree, 0, maxLevels() - 1);
    Spectrum known = levels(Math.min(maxLevels(), wanted + 1)).spectrum();
    int count = degree == null ? Math.min(5, wanted) : wanted;
    // The two sides can tie, and a stored model must get the same levels on every machine.
    while (count < wanted
        && known.logMultiplicities()[count] <= Math.log(2.0 * rank / (count + 1)) + 1e-9) {
      count++;
    }
    count = Spectra.whole(known.eigenvalues(), count);
    return new CheckedPhases(this, count, rank, truncation.seed());
  }
}
