package dev.whittle.oracle;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The kernels of a symmetric matrix, by the eigendecomposition of Commons Math. */
final class DenseLaplacian {
  private final EigenDecomposition eigen;
  private final int size;

  DenseLaplacian(RealMatrix laplacian) {
    this.eigen = new EigenDecomposition(laplacian);
    this.size = laplacian.getRowDimension();
  }

  /** D − W, or I − D^(−½) W D^(−½). */
  static DenseLaplacian ofWeights(double[][] weights, boolean normalized) {
    double[] degrees = Stream.of(weights).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    RealMatrix plain =
        MatrixUtils.createRealDiagonalMatrix(degrees)
            .subtract(MatrixUtils.createRealMatrix(weights));
    return new DenseLaplacian(normalized ? scaled(plain, degrees) : plain);
  }

  /** M^(−½) A M^(−½), for a diagonal M. */
  static RealMatrix scaled(RealMatrix matrix, double[] diagonal) {
    RealMatrix root =
        MatrixUtils.createRealDiagonalMatrix(
            Arrays.stream(diagonal).map(m -> 1 / Math.sqrt(m)).toArray());
    return root.multiply(matrix).multiply(root);
  }

  /** Σ S(λ) u uᵀ over the smallest eigenpairs, scaled so that its diagonal averages 1. */
  RealMatrix kernel(Density density, int dimension, int count) {
    // The eigenvalues come in descending order.
    return sum(density, dimension, l -> l >= size - count);
  }

  /** The same with d = 0, over the eigenvalues that pass a test. */
  RealMatrix kernelWhere(Density density, DoublePredicate kept) {
    return sum(density, 0, l -> kept.test(eigen.getRealEigenvalue(l)));
  }

  private RealMatrix sum(Density density, int dimension, IntPredicate kept) {
    double[] weights = new double[size];
    Arrays.setAll(
        weights, l -> kept.test(l) ? density.at(eigen.getRealEigenvalue(l), dimension) : 0);
    RealMatrix sum =
        eigen
            .getV()
            .multiply(MatrixUtils.createRealDiagonalMatrix(weights))
            .multiply(eigen.getVT());
    return sum.scalarMultiply(size / sum.getTrace());
  }
}
