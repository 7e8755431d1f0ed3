package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;

/**
 * How much livelier than average the field is around a place, by the surprises of some probes under
 * a plain kernel.
 *
 * <p>Learning divides each probe's squared error by this. Otherwise a kernel of several parts
 * spends its shape on saying where the field is lively: it stretches the polar axis to calm the
 * tropics, say, and is then wrong in every gap there.
 */
final class Liveliness {
  private static final int NEAREST = 32;

  /** The calmest place counts as this lively, so that a constant sea of ice cannot take over. */
  private static final double LEAST = 0.02;

  /**
   * Under one variance the logarithms of such averages have an sd of √(2 / 32). Below twice that,
   * none is used.
   */
  private static final double EVIDENT = 0.5;

  private final CellTree tree;
  private final double[] squares;

  private Liveliness(CellTree tree, double[] squares) {
    this.tree = tree;
    this.squares = squares;
  }

  /** That of some squared, standardised errors at points in a random order, if they show any. */
  static Optional<Liveliness> of(Points points, double[] metric, double[] squares) {
    Liveliness found = new Liveliness(new CellTree(points, metric), squares);
    double[] logs =
        IntStream.range(0, Math.min(1000, squares.length))
            .mapToDouble(i -> Math.log(found.at(points, i)))
            .toArray();
    return Optional.of(found).filter(any -> new StandardDeviation().evaluate(logs) > EVIDENT);
  }

  /** The factor at a point. A probe that lies just there does not count. */
  double at(Points points, int point) {
    Nearest nearest = new Nearest(NEAREST);
    tree.search(
        points,
        point,
        new CellTree.Filter(squares.length, 0, Double.POSITIVE_INFINITY, 0),
        nearest);
    return Math.max(
        LEAST,
        IntStream.range(0, nearest.count())
            .mapToDouble(rank -> squares[nearest.cell(rank)])
            .average()
            .orElse(1));
  }
}
