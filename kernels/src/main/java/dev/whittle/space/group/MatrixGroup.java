package dev.whittle.space.group;

import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.Homogeneous;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A compact group of n × n matrices. A level is an irreducible representation, and its zonal
 * function is the character over the dimension. Characters are Jacobi–Trudi determinants, which
 * unlike Weyl's quotient have no 0/0 where eigenvalues meet.
 */
public abstract sealed class MatrixGroup implements Homogeneous
    permits SpecialOrthogonal, SpecialUnitary {
  private static final long serialVersionUID = 1L;

  private static final int MAX_LEVELS = 1000;

  final int n;

  MatrixGroup(int n) {
    this.n = Checks.inRange("The size of a group's matrices", n, 2, 64);
  }

  abstract int dimension();

  /** Every signature, in order of eigenvalue. */
  abstract Stream<int[]> signatures();

  abstract boolean isSignature(int[] signature);

  /** Whether the level shares its zonal function with a twin of the same eigenvalue. */
  abstract boolean isPaired(int[] signature);

  abstract double eigenvalue(int[] signature);

  abstract double logDimension(int[] signature);

  /** The real part of a character, given the complete symmetric polynomials. */
  abstract double character(int[] signature, double[][] h);

  @Override
  public int maxLevels() {
    return MAX_LEVELS;
  }

  @Override
  public Levels levels(int count) {
    return levels(
        signatures().limit(Checks.inRange("The number of levels", count, 1, MAX_LEVELS)).toList());
  }

  /** The levels with these highest weights. */
  public Levels levels(List<int[]> signatures) {
    Checks.inRange("The number of signatures", signatures.size(), 1, MAX_LEVELS);
    for (int[] signature : signatures) {
      if (!isSignature(signature) || Math.abs((long) signature[0]) > MAX_LEVELS) {
        throw new BadInputException(
            "%s is not a signature of this group with entries up to %d.",
            Arrays.toString(signature), MAX_LEVELS);
      }
    }
    Spectrum spectrum =
        new Spectrum(
            dimension(),
            signatures.stream().mapToDouble(this::eigenvalue).toArray(),
            signatures.stream().mapToDouble(s -> 2 * logDimension(s)).toArray());
    int degree = signatures.stream().mapToInt(s -> Math.abs(s[0]) + reach(s)).max().orElseThrow();
    return new Characters(this, signatures.toArray(int[][]::new), degree, spectrum);
  }

  /** How far past the first entry the determinant of a character reads the polynomials. */
  int reach(int[] signature) {
    return rows(signature);
  }

  static int rows(int[] signature) {
    int rows = 0;
    while (rows < signature.length && signature[rows] != 0) {
      rows++;
    }
    return rows;
  }

  static double at(double[] h, int k) {
    return k < 0 ? 0 : h[k];
  }

  private record Characters(MatrixGroup group, int[][] signatures, int degree, Spectrum spectrum)
      implements Levels {
    @Override
    public double[] logRanks() {
      return IntStream.range(0, signatures.length)
          .mapToDouble(
              l ->
                  spectrum.logMultiplicities()[l]
                      + (group.isPaired(signatures[l]) ? Math.log(2) : 0))
          .toArray();
    }

    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      double[][] h =
          ComplexMatrix.of(group.n, x, i)
              .times(ComplexMatrix.of(group.n, y, j).adjoint())
              .completeSymmetric(degree);
      Arrays.setAll(
          byLevel,
          l -> group.character(signatures[l], h) * Math.exp(-spectrum.logMultiplicities()[l] / 2));
    }
  }
}
