package dev.whittle.oracle;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Rotation matrices, and quadrature rules for the uniform measure on small groups of them. */
final class Rotations {
  /** The rules are exact for representations whose highest weights stay below this. */
  private static final int ORDER = 6;

  /** A node of a rule whose weights sum to 1. */
  record Node(RealMatrix rotation, double weight) {}

  private Rotations() {}

  /** The turn of n-space by an angle in the plane of two axes. */
  static RealMatrix turn(int n, int from, int to, double angle) {
    RealMatrix turn = MatrixUtils.createRealIdentityMatrix(n);
    turn.setEntry(from, from, Math.cos(angle));
    turn.setEntry(to, to, Math.cos(angle));
    turn.setEntry(to, from, Math.sin(angle));
    turn.setEntry(from, to, -Math.sin(angle));
    return turn;
  }

  /** A product of turns in every plane, each by up to some angle. */
  static RealMatrix random(int n, double largest, Random random) {
    return IntStream.range(0, n * n)
        .filter(e -> e / n < e % n)
        .mapToObj(e -> turn(n, e / n, e % n, random.nextDouble(-largest, largest)))
        .reduce(RealMatrix::multiply)
        .orElseThrow();
  }

  /** The angles of a rotation of 3 to 5 dimensions, up to sign, from the traces of R and R². */
  static RealVector angles(RealMatrix rotation) {
    int n = rotation.getRowDimension();
    double sum = (rotation.getTrace() - n % 2) / 2;
    if (n == 3) {
      return new ArrayRealVector(1, Math.acos(sum));
    }
    double squares = (rotation.multiply(rotation).getTrace() - n % 2) / 4 + 1;
    double gap = Math.sqrt(2 * squares - sum * sum);
    return new ArrayRealVector(
        new double[] {Math.acos((sum + gap) / 2), Math.acos((sum - gap) / 2)});
  }

  /** The first columns of each rotation, row by row. */
  static Points columns(int count, RealMatrix... rotations) {
    return new Points(
        rotations[0].getRowDimension() * count,
        Stream.of(rotations)
            .flatMap(rotation -> Stream.of(rotation.getData()))
            .flatMapToDouble(row -> Arrays.stream(row, 0, count))
            .toArray());
  }

  /** The rotations of two or three consecutive axes. Three are covered by Euler angles. */
  static List<Node> uniform(int n, int first, int axes) {
    // The offset keeps the nodes off the elements at which Weyl's quotient is 0/0.
    List<Node> circle =
        IntStream.range(0, ORDER)
            .mapToObj(k -> turn(n, first, first + 1, 2 * Math.PI * k / ORDER + 0.2 + 0.13 * first))
            .map(rotation -> new Node(rotation, 1.0 / ORDER))
            .toList();
    if (axes == 2) {
      return circle;
    }
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(ORDER / 2);
    List<Node> tilts =
        IntStream.range(0, rule.getNumberOfPoints())
            .mapToObj(
                k ->
                    new Node(
                        turn(n, first + 1, first + 2, Math.acos(rule.getPoint(k))),
                        rule.getWeight(k) / 2))
            .toList();
    return products(products(circle, tilts), circle);
  }

  static List<Node> products(List<Node> left, List<Node> right) {
    return left.stream()
        .flatMap(
            a ->
                right.stream()
                    .map(b -> new Node(a.rotation.multiply(b.rotation), a.weight * b.weight)))
        .toList();
  }
}
