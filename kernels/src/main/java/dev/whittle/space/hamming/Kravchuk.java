package dev.whittle.space.hamming;

import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The zonal functions of a Hamming graph. Their recurrence is unstable in floating point, so it
 * runs on exact integers, once for each distance that occurs.
 */
final class Kravchuk implements Levels {
  private static final long serialVersionUID = 1L;

  private final Hamming space;
  private final Spectrum spectrum;
  private final Map<Integer, double[]> byDistance = new ConcurrentHashMap<>();

  Kravchuk(Hamming space, int count) {
    this.space = space;
    this.spectrum = Spectra.slice(space.spectrum(), 0, count);
  }

  @Override
  public Spectrum spectrum() {
    return spectrum;
  }

  @Override
  public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
    int distance = 0;
    for (int c = 0; c < space.length(); c++) {
      distance += x.get(i, c) == y.get(j, c) ? 0 : 1;
    }
    System.arraycopy(byDistance.computeIfAbsent(distance, this::at), 0, byLevel, 0, byLevel.length);
  }

  private double[] at(int distance) {
    long n = space.length();
    long q = space.alphabet();
    double[] values = new double[spectrum.levels()];
    BigInteger previous = BigInteger.ZERO;
    BigInteger current = BigInteger.ONE;
    BigInteger multiplicity = BigInteger.ONE;
    for (int l = 0; l < values.length; l++) {
      int shift = Math.max(0, multiplicity.bitLength() - 1000);
      values[l] =
          current.shiftRight(shift).doubleValue() / multiplicity.shiftRight(shift).doubleValue();
      BigInteger next =
          times(current, (q - 1) * (n - l) + l - q * distance)
              .subtract(times(previous, (q - 1) * (n - l + 1)));
      previous = current;
      current = next.divide(BigInteger.valueOf(l + 1L));
      multiplicity = times(multiplicity, (q - 1) * (n - l)).divide(BigInteger.valueOf(l + 1L));
    }
    return values;
  }

  private static BigInteger times(BigInteger big, long small) {
    return big.multiply(BigInteger.valueOf(small));
  }
}
