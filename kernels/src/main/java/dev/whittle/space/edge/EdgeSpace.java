package dev.whittle.space.edge;

import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.support.Frames;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * Flows on the edges of a complex. A point is (tail, head), and the value there is the flow from
 * one to the other, so a reversed edge flips the sign.
 *
 * @param compositional whether each Hodge family has its own ν, κ and variance. The main ones go to
 *     the first of gradient, curl and harmonic that the basis holds; the rest go by those names.
 */
public record EdgeSpace(Complex complex, boolean compositional) implements Space {
  private static final int DEFAULT_PAIRS = 500;

  @Override
  public int coordinates() {
    return 2;
  }

  @Override
  public int maxLevels() {
    return complex.edgeCount();
  }

  /** A count that would split a tie is lowered. */
  @Override
  public Levels levels(int count) {
    Checks.inRange("The number of levels", count, 1, maxLevels());
    return Levels.of(basis(new Truncation(Truncation.Features.EIGEN, null, count, 0)));
  }

  /** Always eigenfunctions, one in each level. */
  @Override
  public Basis basis(Truncation truncation) {
    return basis(pairs(truncation), truncation);
  }

  /** The basis on the {@link #pairs} that a truncation gave. */
  public Basis basis(HodgePairs pairs, Truncation truncation) {
    return new HodgeBasis(this, pairs, count(truncation));
  }

  /**
   * Computes the eigenpairs that a truncation asks for. Their signs, and their directions within a
   * tie, depend on the machine, so whatever keeps coefficients must keep the pairs too.
   */
  public HodgePairs pairs(Truncation truncation) {
    return HodgePairs.of(complex, count(truncation));
  }

  private int count(Truncation truncation) {
    Integer degree = truncation.degree();
    int pairs =
        Objects.requireNonNullElse(
            truncation.rank(), degree == null ? DEFAULT_PAIRS : 1 + Math.min(degree, maxLevels()));
    return Math.min(pairs, maxLevels());
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        2,
        () -> {
          int[] edge = complex.edge(random.nextInt(complex.edgeCount()));
          int tail = random.nextInt(2);
          return new double[] {edge[tail], edge[1 - tail]};
        });
  }

  @Override
  public void check(Points points, int i) {
    if (!Checks.isIndex(points.get(i, 0), Integer.MAX_VALUE)
        || !Checks.isIndex(points.get(i, 1), Integer.MAX_VALUE)
        || signedEdge(points, i) == 0) {
      throw Checks.refusal(points, i, "a pair of nodes that an edge joins");
    }
  }

  int signedEdge(Points points, int i) {
    return complex.signedEdge((int) points.get(i, 0), (int) points.get(i, 1));
  }
}
