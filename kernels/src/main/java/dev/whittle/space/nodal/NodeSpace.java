package dev.whittle.space.nodal;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A finite space. A point is the index of a node.
 *
 * @param operator M^(−1/2) K M^(−1/2), for the stiffness K and the diagonal M of the masses
 * @param masses each node's share of the space, in any unit
 * @param dimension the d of the Matérn exponent ν + d/2
 */
public record NodeSpace(SparseMatrix operator, double[] masses, int dimension) implements Space {
  /** Up to this many nodes, the default is the whole spectrum. */
  static final int SMALL = 3000;

  /** Above that, it is this many pairs besides the constant of each further part. */
  private static final int DEFAULT_PAIRS = 200;

  /** The space of a graph's Laplacian: d = 0, and every mass is one. */
  public static NodeSpace unweighted(SparseMatrix laplacian) {
    double[] masses = DoubleArrays.filled(laplacian.size(), 1);
    return new NodeSpace(laplacian, masses, 0);
  }

  public int size() {
    return masses.length;
  }

  @Override
  public int coordinates() {
    return 1;
  }

  /**
   * The number of eigenpairs that a truncation names. For random features, only the degree names
   * it.
   */
  public static OptionalInt askedPairs(Truncation truncation) {
    Integer degree = truncation.degree();
    Integer rank = truncation.features() == Truncation.Features.EIGEN ? truncation.rank() : null;
    if (rank != null && degree != null && degree + 1L != rank) {
      throw new BadInputException(
          "%s %d means %d eigenpairs here, but %s is %d. Give only one.",
          Setting.DEGREE, degree, degree + 1L, Setting.RANK, rank);
    }
    return rank != null
        ? OptionalInt.of(rank)
        : degree != null ? OptionalInt.of(degree + 1) : OptionalInt.empty();
  }

  /** Whether the default basis is the whole spectrum. */
  public boolean keepsEveryPair() {
    return size() <= SMALL;
  }

  /** The number of eigenpairs to compute for a truncation. */
  public int pairs(Truncation truncation) {
    int parts = operator.components().length;
    int usual = keepsEveryPair() ? size() : Math.min(SMALL, DEFAULT_PAIRS + parts - 1);
    int pairs = askedPairs(truncation).orElse(usual);
    if (pairs > size()) {
      throw new BadInputException(
          "There are %,d eigenpairs, one for each node, so not %,d. Lower %s.",
          size(), pairs, Setting.RANK);
    }
    requireEveryPart(parts, pairs);
    return pairs;
  }

  /** A part without its constant function would be predicted with no doubt at all. */
  private static void requireEveryPart(int parts, int pairs) {
    if (parts > pairs) {
      throw new BadInputException(
          "The space falls into %,d parts, and each needs an eigenpair of its own, but the rank is"
              + " %,d. Raise %s well above %1$,d, or fit with %s full.",
          parts, pairs, Setting.RANK, Setting.RESOLUTION);
    }
  }

  @Override
  public Basis basis(Truncation truncation) {
    return basis(
        NodeSpectrum.solve(EigenPlan.smallest(operator, pairs(truncation))).cut(truncation),
        truncation);
  }

  /** The basis on eigenpairs that have been computed and {@linkplain NodeSpectrum#cut cut}. */
  public Basis basis(NodeSpectrum spectrum, Truncation truncation) {
    requireEveryPart(operator.components().length, spectrum.rank());
    int rank = Objects.requireNonNullElse(truncation.rank(), (spectrum.rank() + 1) / 2);
    Mixing mixing =
        truncation.features() == Truncation.Features.EIGEN
            ? Mixing.none(spectrum.rank())
            : Mixing.random(spectrum.rank(), rank, truncation.seed());
    return new NodeBasis(
        spectrum.vectors(),
        scales(),
        mixing,
        mixing.levels(spectrum.eigenvalues(), dimension),
        omitted(spectrum.eigenvalues()));
  }

  /** What turns a unit eigenvector into a function of mean square 1. */
  private double[] scales() {
    double total = Arrays.stream(masses).sum();
    return Arrays.stream(masses).map(mass -> Math.sqrt(total / mass)).toArray();
  }

  /** The other eigenvalues, taken as evenly spread with the right trace, in groups that double. */
  private Spectrum omitted(double[] kept) {
    int rest = size() - kept.length;
    double trace = IntStream.range(0, size()).mapToDouble(i -> operator.get(i, i)).sum();
    double last = kept[kept.length - 1];
    double span = Math.max(0, 2 * ((trace - Arrays.stream(kept).sum()) / rest - last));
    int groups = Integer.SIZE - Integer.numberOfLeadingZeros(rest);
    double[] eigenvalues = new double[groups];
    double[] logCounts = new double[groups];
    for (int group = 0; group < groups; group++) {
      int first = (1 << group) - 1;
      int count = Math.min(first + 1, rest - first);
      eigenvalues[group] = last + span * (first + count / 2.0) / rest;
      logCounts[group] = Math.log(count);
    }
    return new Spectrum(dimension, eigenvalues, logCounts);
  }

  @Override
  public Levels levels(int count) {
    NodeSpectrum pairs = NodeSpectrum.solve(EigenPlan.smallest(operator, count));
    return new Pairs(
        Spectrum.simple(dimension, pairs.eigenvalues()), pairs.vectors().whole(), scales());
  }

  private record Pairs(Spectrum spectrum, Matrix vectors, double[] scales) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      int a = (int) x.get(i, 0);
      int b = (int) y.get(j, 0);
      Arrays.setAll(byLevel, l -> scales[a] * vectors.get(a, l) * scales[b] * vectors.get(b, l));
    }
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    double[] running = masses.clone();
    Arrays.parallelPrefix(running, Double::sum);
    return new Points(
        1,
        random
            .doubles(count, 0, running[size() - 1])
            .map(mass -> Math.abs(Arrays.binarySearch(running, mass) + 1))
            .toArray());
  }
}
