package dev.whittle.space.hamming;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.support.Homogeneous;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Words of length n over an alphabet of q letters, joined where they differ in one letter. A point
 * lists its letters, which count from 0. The Laplacian is the normalised one, and d = n. With the
 * Kravchuk polynomials K_l, level l = 0, ..., n has
 *
 * <pre>
 * λ_l = q l / (n (q − 1)),    G_l(x, y) = K_l(h),    K_l(0) = C(n, l) (q − 1)^l
 * </pre>
 *
 * <p>where x and y differ in h letters.
 */
@Api
public record Hamming(int length, int alphabet) implements Homogeneous {
  private static final int MAX_LENGTH = 4096;

  /**
   * Checks the sizes.
   *
   * @throws BadInputException unless the length is from 1 to 4,096, and the alphabet from 2 to
   *     65,536
   */
  public Hamming {
    Checks.inRange("The dimension of a hypercube or Hamming graph", length, 1, MAX_LENGTH);
    Checks.inRange("The size of the alphabet", alphabet, 2, 1 << 16);
  }

  public static Hamming hypercube(int dimension) {
    return new Hamming(dimension, 2);
  }

  /**
   * The undirected graphs on some labelled nodes. A point has a 0 or 1 for each pair, in the order
   * 01, 02, 12, 03, 13, 23, ..., so trailing zeros add isolated nodes.
   *
   * @throws BadInputException unless there are 2 to 91 nodes
   */
  public static Hamming graphs(int nodes) {
    return hypercube(Checks.inRange("The number of nodes", nodes, 2, 91) * (nodes - 1) / 2);
  }

  @Override
  public int coordinates() {
    return length;
  }

  @Override
  public int maxLevels() {
    return length + 1;
  }

  /** λ_l = q l / (n (q − 1)) and m_l = C(n, l) (q − 1)^l, for every level. */
  Spectrum spectrum() {
    double[] eigenvalues = new double[length + 1];
    double[] logMultiplicities = new double[length + 1];
    for (int l = 1; l <= length; l++) {
      eigenvalues[l] = (double) alphabet * l / (length * (alphabet - 1.0));
      logMultiplicities[l] =
          logMultiplicities[l - 1] + Math.log((alphabet - 1.0) * (length - l + 1) / l);
    }
    return new Spectrum(length, eigenvalues, logMultiplicities);
  }

  @Override
  public Levels levels(int count) {
    return new Kravchuk(this, Checks.inRange("The number of levels", count, 1, maxLevels()));
  }

  @Override
  public Spectrum levelsAfter(int count) {
    return Spectra.slice(spectrum(), count, length + 1);
  }

  @Override
  public Basis basis(Truncation truncation) {
    if (truncation.features() == Truncation.Features.RANDOM) {
      return Homogeneous.super.basis(truncation);
    }
    double[] sizes = spectrum().logMultiplicities();
    return new Contrasts(
        this, Spectra.keptLevels(truncation, l -> Math.exp(sizes[l]), sizes.length));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return new Points(
        length,
        DoubleStream.generate(() -> random.nextInt(alphabet))
            .limit((long) count * length)
            .toArray());
  }

  @Override
  public void check(Points points, int i) {
    if (!IntStream.range(0, length).allMatch(c -> Checks.isIndex(points.get(i, c), alphabet))) {
      throw Checks.refusal(points, i, "a list of whole numbers from 0 to " + (alphabet - 1));
    }
  }
}
