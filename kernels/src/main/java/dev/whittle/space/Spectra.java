package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.DoubleArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Cuts and extensions of plain spectra whose eigenvalues are in order. */
public final class Spectra {
  /** The number of functions that a default basis stays within. */
  public static final int DEFAULT_RANK = 4096;

  /** The most functions of any basis, far past any whose normal equations fit in memory. */
  public static final int MAX_RANK = 1 << 22;

  private Spectra() {}

  /** The levels from one index up to, but without, another. */
  public static Spectrum slice(Spectrum spectrum, int from, int to) {
    return new Spectrum(
        spectrum.dimension(),
        Arrays.copyOfRange(spectrum.eigenvalues(), from, to),
        Arrays.copyOfRange(spectrum.logMultiplicities(), from, to));
  }

  /** The levels of one spectrum, then those of another. */
  public static Spectrum join(Spectrum first, Spectrum second) {
    return new Spectrum(
        first.dimension(),
        DoubleArrays.concat(first.eigenvalues(), second.eigenvalues()),
        DoubleArrays.concat(first.logMultiplicities(), second.logMultiplicities()));
  }

  /** Whether two eigenvalues differ only by rounding. */
  public static boolean tied(double lower, double upper) {
    return upper - lower <= 1e-9 * upper;
  }

  /** The most levels, up to a count but at least one, that split no tie. */
  public static int whole(double[] eigenvalues, int count) {
    int whole = Math.min(count, eigenvalues.length);
    while (whole > 1
        && whole < eigenvalues.length
        && tied(eigenvalues[whole - 1], eigenvalues[whole])) {
      whole--;
    }
    return whole;
  }

  /** The logarithm of a sum, given the logarithms of its terms. */
  public static double logSum(double... logarithms) {
    double largest = Math.max(-Double.MAX_VALUE, Arrays.stream(logarithms).max().orElse(0));
    return largest + Math.log(Arrays.stream(logarithms).map(x -> Math.exp(x - largest)).sum());
  }

  /** The levels past the last, in bands, by Weyl's law: the count up to λ grows as λ^(d/2). */
  public static Spectrum weylTail(Spectrum known) {
    double step = 0.1;
    double growth = step * known.dimension() / 2;
    double last = known.eigenvalues()[known.levels() - 1];
    double first = logSum(known.logMultiplicities()) + Math.log(Math.expm1(growth));
    double[] eigenvalues = new double[250];
    double[] logMultiplicities = new double[eigenvalues.length];
    Arrays.setAll(eigenvalues, band -> last * Math.exp(step * (band + 0.5)));
    Arrays.setAll(logMultiplicities, band -> first + growth * band);
    return new Spectrum(known.dimension(), eigenvalues, logMultiplicities);
  }

  /**
   * How many levels an eigenbasis keeps: those to the truncation's degree, or else the most that
   * fit within its rank.
   *
   * @param size the number of functions in a level
   * @param available the number of levels that there are
   */
  public static int keptLevels(Truncation truncation, IntToDoubleFunction size, int available) {
    Integer degree = truncation.degree();
    Integer rank = truncation.rank();
    int limit =
        Checks.inRange(
            Setting.RANK,
            Objects.requireNonNullElse(rank, degree == null ? DEFAULT_RANK : MAX_RANK),
            1,
            MAX_RANK);
    int wanted =
        degree == null ? available : 1 + Checks.inRange(Setting.DEGREE, degree, 0, available - 1);
    int count = 0;
    double total = 0;
    while (count < wanted && Math.rint(total + size.applyAsDouble(count)) <= limit) {
      total += size.applyAsDouble(count++);
    }
    if (degree != null && count < wanted) {
      throw new BadInputException(
          "%s %d needs more than %,d functions. Lower it, raise %s, or add %s random.",
          Setting.DEGREE, degree, limit, Setting.RANK, Setting.FEATURES);
    }
    return Math.max(1, count);
  }

  /** The level of each function of an eigenbasis. */
  public static int[] levelOfEachFunction(Spectrum spectrum) {
    return IntStream.range(0, spectrum.levels())
        .flatMap(
            l ->
                IntStream.generate(() -> l)
                    .limit(Math.round(Math.exp(spectrum.logMultiplicities()[l]))))
        .toArray();
  }
}
