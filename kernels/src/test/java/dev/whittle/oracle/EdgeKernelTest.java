package dev.whittle.oracle;

import dev.whittle.space.Points;
import dev.whittle.space.edge.Complex;
import dev.whittle.space.edge.EdgeSpace;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Flows on edges, against Hodge Laplacians that are assembled here from incidence matrices. */
class EdgeKernelTest {
  /** Two filled triangles, a hollow one, a hollow square and a spur, in mixed directions. */
  private static final int[][] EDGES = {
    {0, 1}, {2, 1}, {0, 2}, {1, 3}, {3, 2}, {4, 3}, {2, 4}, {4, 5}, {6, 5}, {6, 3}, {7, 0}
  };

  private static final int[][] TRIANGLES = {{0, 1, 2}, {3, 1, 2}};
  private static final int NODES = 8;
  private static final Complex COMPLEX = new Complex(NODES, EDGES, TRIANGLES);
  private static final Points POINTS =
      new Points(2, Stream.of(EDGES).flatMapToInt(Arrays::stream).asDoubleStream().toArray());

  /** B₁ᵀB₁, whose range holds the gradients. */
  private static RealMatrix down() {
    RealMatrix incidence = MatrixUtils.createRealMatrix(NODES, EDGES.length);
    for (int e = 0; e < EDGES.length; e++) {
      incidence.setEntry(EDGES[e][0], e, -1);
      incidence.setEntry(EDGES[e][1], e, 1);
    }
    return incidence.transpose().multiply(incidence);
  }

  /** B₂B₂ᵀ, whose range holds the curls. */
  private static RealMatrix up() {
    RealMatrix boundary = MatrixUtils.createRealMatrix(EDGES.length, TRIANGLES.length);
    for (int t = 0; t < TRIANGLES.length; t++) {
      for (int c = 0; c < 3; c++) {
        int from = TRIANGLES[t][c];
        int to = TRIANGLES[t][(c + 1) % 3];
        for (int e = 0; e < EDGES.length; e++) {
          boundary.addToEntry(e, t, runs(e, from, to) - runs(e, to, from));
        }
      }
    }
    return boundary.multiply(boundary.transpose());
  }

  private static int runs(int edge, int from, int to) {
    return EDGES[edge][0] == from && EDGES[edge][1] == to ? 1 : 0;
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void oneKernelForAllFlows(Density density) {
    for (int count : new int[] {5, EDGES.length}) {
      Actual.assertEntries(
          Actual.truncated(new EdgeSpace(COMPLEX, false).levels(count), density, POINTS),
          new DenseLaplacian(down().add(up())).kernel(density, 0, count)::getEntry,
          1e-11);
    }
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void oneKernelForEachHodgePart(Density density) {
    Density curl = new Density(1.2, 0.5);
    RealMatrix gradients = new DenseLaplacian(down()).kernelWhere(density, value -> value > 1e-9);
    RealMatrix curls = new DenseLaplacian(up()).kernelWhere(curl, value -> value > 1e-9);
    RealMatrix harmonics =
        new DenseLaplacian(down().add(up())).kernelWhere(density, value -> value < 1e-9);
    Actual.assertEntries(
        Actual.withParts(
            new EdgeSpace(COMPLEX, true).levels(EDGES.length),
            density.kernel(2),
            Map.of(
                "curl.nu",
                curl.nu(),
                "curl.lengthscale",
                curl.kappa(),
                "curl.variance",
                0.7,
                "harmonic.variance",
                0.2),
            POINTS),
        (i, j) ->
            2 * gradients.getEntry(i, j)
                + 0.7 * curls.getEntry(i, j)
                + 0.2 * harmonics.getEntry(i, j),
        1e-11);
  }
}
