package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.near.LocalKriging;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The posterior mean that some vectors b would give as zero-mean data. For any x, that is k*ᵀx plus
 * the posterior mean of b − K x. So the solve for x can stop early, and local kriging takes what it
 * leaves.
 *
 * <p>Steps that are too few for the cells give a k* and a K that are not the kernel's. Local
 * kriging then takes the whole of b.
 *
 * @param residuals what is left to local kriging
 */
record Interpolant(Smoother smoother, double[][] solutions, double[][] residuals)
    implements Serializable {
  /** The interpolant of a solve, which may have taken more than the noise for each cell's own. */
  static Interpolant of(
      CellCovariance covariance, double[][] rights, ConjugateGradients.Solved solved) {
    Smoother smoother = new Smoother(covariance, solved.solutions());
    if (!covariance.isFaithful()) {
      return new Interpolant(smoother, solved.solutions(), rights);
    }
    double[] diagonal = covariance.diagonal();
    double[][] residuals = new double[solved.solutions().length][diagonal.length];
    for (int k = 0; k < residuals.length; k++) {
      for (int cell = 0; cell < diagonal.length; cell++) {
        residuals[k][cell] =
            solved.residuals()[k][cell]
                + (diagonal[cell] - covariance.noise(cell)) * solved.solutions()[k][cell];
      }
    }
    return new Interpolant(smoother, solved.solutions(), residuals);
  }

  /** Each target's variance and site factor, and the means. */
  LocalKriging.Kriged at(LocalKriging near, Points targets) {
    LocalKriging.Kriged local = near.at(targets, residuals);
    return !smoother.isFaithful()
        ? local
        : new LocalKriging.Kriged(
            local.variances(), local.factors(), local.values().plus(smoother.at(targets)));
  }

  void store(NamedArrays arrays) {
    arrays.put(
        "series.solutions", Arrays.stream(solutions).flatMapToDouble(Arrays::stream).toArray());
    arrays.put(
        "series.residuals", Arrays.stream(residuals).flatMapToDouble(Arrays::stream).toArray());
  }

  static Interpolant restore(CellCovariance covariance, NamedArrays arrays) {
    double[][] solutions = columns(arrays.matrix("series.solutions", covariance.series().count()));
    return new Interpolant(
        new Smoother(covariance, solutions),
        solutions,
        columns(arrays.matrix("series.residuals", covariance.series().count())));
  }

  private static double[][] columns(Matrix matrix) {
    return IntStream.range(0, matrix.columns())
        .mapToObj(matrix::columnToArray)
        .toArray(double[][]::new);
  }
}
