package dev.whittle.space.nodal;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Sums;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums for each node, at a constant cost for each row: the sketch of the basis of indicators. The
 * quadratic sums are Σ w, and the linear ones Σ w z.
 */
public class NodeSketcher implements Sketcher {
  private static final long serialVersionUID = 1L;

  private final int nodes;

  public NodeSketcher(int nodes) {
    this.nodes = nodes;
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    double[][] totals = new double[channels][nodes];
    return new Accumulator() {
      @Override
      public void add(Points points, double[][] weighted) {
        double[] indices = points.coordinates();
        for (int c = 0; c < channels; c++) {
          for (int i = 0; i < indices.length; i++) {
            totals[c][(int) indices[i]] += weighted[c][i];
          }
        }
      }

      @Override
      public Sums sums() {
        return new Sums(
            totals[0].clone(), Arrays.stream(totals).map(double[]::clone).toArray(double[][]::new));
      }
    };
  }

  @Override
  public SymmetricMatrix gram(double[] quadratic) {
    SymmetricMatrix gram = SymmetricMatrix.zeros(nodes);
    for (int i = 0; i < nodes; i++) {
      gram.set(i, i, quadratic[i]);
    }
    return gram;
  }

  @Override
  public Matrix project(double[][] linear) {
    return Matrix.tabulate(nodes, linear.length, (i, c) -> linear[c][i]);
  }

  @Override
  public double accumulatorBytes() {
    // Three arrays, their copies, and those serialised.
    return 9.0 * Double.BYTES * nodes;
  }

  @Override
  public int[] observedNodes(Sums sums) {
    return IntStream.range(0, sums.quadratic().length)
        .filter(node -> sums.quadratic()[node] > 0)
        .toArray();
  }
}
