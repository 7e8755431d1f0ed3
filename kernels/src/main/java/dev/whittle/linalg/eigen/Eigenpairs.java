package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.io.Serializable;

/** Orthonormal eigenvectors that vanish outside some nodes. The arrays are shared, not copied. */
public final class Eigenpairs implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] nodes;
  private final Matrix vectors;
  private final double[] values;
  private final double[] residuals;

  Eigenpairs(int[] nodes, Matrix vectors, double[] values, double[] residuals) {
    this.nodes = nodes;
    this.vectors = vectors;
    this.values = values;
    this.residuals = residuals;
  }

  /** Takes Rayleigh quotients and residuals on the nodes' submatrix, and fixes the signs. */
  static Eigenpairs measured(SparseMatrix submatrix, int[] nodes, Matrix vectors) {
    double[] values = new double[vectors.columns()];
    double[] residuals = new double[values.length];
    double[] vector = new double[nodes.length];
    double[] image = new double[nodes.length];
    Matrix view = Matrix.view(vector, 0, nodes.length, 1);
    for (int j = 0; j < values.length; j++) {
      view.copyFrom(vectors.columnRange(j, 1));
      submatrix.multiply(vector, image);
      double quotient = 0;
      double extreme = 0;
      for (int i = 0; i < vector.length; i++) {
        quotient += vector[i] * image[i];
        if (Math.abs(vector[i]) > Math.abs(extreme)) {
          extreme = vector[i];
        }
      }
      values[j] = Math.max(0, quotient);
      double sign = Math.signum(extreme);
      double sum = 0;
      for (int i = 0; i < vector.length; i++) {
        double difference = image[i] - values[j] * vector[i];
        sum += difference * difference;
        vector[i] *= sign;
      }
      residuals[j] = Math.sqrt(sum);
      vectors.columnRange(j, 1).copyFrom(view);
    }
    return new Eigenpairs(nodes, vectors, values, residuals);
  }

  /** The node of each row of {@link #vectors}, in no particular order. */
  public int[] nodes() {
    return nodes;
  }

  /** One unit eigenvector in each column, with its largest entry positive. */
  public Matrix vectors() {
    return vectors;
  }

  /** The eigenvalue of each column. None is negative. */
  public double[] values() {
    return values;
  }

  /** The norm ‖A x − λ x‖ of each column. */
  public double[] residuals() {
    return residuals;
  }
}
