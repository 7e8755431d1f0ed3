package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.sparse.SparseFactor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds the eigenvectors of one slice, by block Lanczos on (A − shift)⁻¹ with full
 * reorthogonalisation and thick restarts.
 *
 * <p>One Krylov space holds no more copies of an eigenvalue than its block has columns. So when all
 * of its Ritz pairs in the slice have converged and the certified count is not reached, they are
 * locked, and a new space starts from random vectors orthogonal to them.
 */
final class BlockLanczos {
  private static final int BLOCK = SparseFactor.STRIP;

  /** The residual of a converged pair, relative to its Ritz value. */
  private static final double TOLERANCE = 1e-10;

  /** Steps without a new Ritz value in the slice before a converged space is given up. */
  private static final int PATIENCE = 3;

  private final ShiftInvert operator;
  private final Slice slice;

  /** The locked vectors, then the active ones, then the block that the operator meets next. */
  private final KrylovBasis basis;

  private final int capacity;

  /** The operator on the active vectors, in the upper triangle. */
  private final Matrix projected;

  private int locked;
  private int active;

  BlockLanczos(ShiftInvert operator, Slice slice) {
    this.operator = operator;
    this.slice = slice;
    capacity = Math.min(operator.size(), slice.count + 2 * Math.min(slice.count, 40) + 48);
    basis = new KrylovBasis(operator.size(), capacity);
    projected = Matrix.zeros(capacity, capacity);
  }

  Matrix run() {
    basis.randomize(0, BLOCK);
    int settled = 0;
    for (int step = 0; step < 5000 + 20 * slice.count; step++) {
      Matrix coupling = extend();
      SymmetricEigen ritz = SymmetricEigen.overwriting(projected.block(0, 0, active, active).copy());
      int[] inside = IntStream.range(0, active).filter(j -> inSlice(ritz.values()[j])).toArray();
      Matrix residuals = coupling.times(ritz.vectors().block(active - BLOCK, 0, BLOCK, active));
      int[] converged =
          Arrays.stream(inside)
              .filter(
                  j -> Math.sqrt(residuals.squaredNorm(j)) <= TOLERANCE * Math.abs(ritz.values()[j]))
              .limit(slice.count - locked)
              .toArray();
      settled = converged.length > 0 && converged.length == inside.length ? settled + 1 : 0;
      boolean full = locked + active + 2 * BLOCK > capacity;
      if (locked + converged.length == slice.count) {
        rotate(ritz, converged);
        return basis.columns(0, slice.count).copy();
      } else if (settled >= PATIENCE || (full && converged.length >= BLOCK && isCrowded(inside))) {
        rotate(ritz, converged);
        locked += converged.length;
        active = 0;
        settled = 0;
        basis.randomize(locked, BLOCK);
      } else if (full) {
        restart(ritz, inside.length);
      }
    }
    throw new ArithmeticException(
        "The " + slice.count + " eigenvalues from " + slice.low + " to " + slice.high
            + " did not converge. Is the matrix positive semidefinite?");
  }

  /** Whether a restart could not keep every Ritz pair of the slice. */
  private boolean isCrowded(int[] inside) {
    return inside.length > active - 4 * BLOCK;
  }

  private boolean inSlice(double ritzValue) {
    double eigenvalue = operator.shift() + 1 / ritzValue;
    return slice.low < eigenvalue && eigenvalue < slice.high;
  }

  /** One step. Returns the coordinates of the last active block's image in the next block. */
  private Matrix extend() {
    int current = locked + active;
    int next = current + BLOCK;
    operator.apply(basis.columns(current, BLOCK), basis.columns(next, BLOCK));
    Matrix coordinates = basis.orthonormalize(next, BLOCK, Math.max(locked, current - BLOCK));
    projected
        .block(0, active, active + BLOCK, BLOCK)
        .copyFrom(coordinates.block(locked, 0, active + BLOCK, BLOCK));
    active += BLOCK;
    return coordinates.block(next, 0, BLOCK, BLOCK);
  }

  /** Shrinks the active space to the Ritz vectors nearest to the slice's centre. */
  private void restart(SymmetricEigen ritz, int inside) {
    double offset = operator.shift() - (slice.low + slice.high) / 2;
    int[] kept =
        IntStream.range(0, active)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> Math.abs(offset + 1 / ritz.values()[j])))
            .limit(Math.min((inside + active) / 2, active - 4 * BLOCK))
            .mapToInt(Integer::intValue)
            .toArray();
    rotate(ritz, kept);
    basis.columns(locked + kept.length, BLOCK).copyFrom(basis.columns(locked + active, BLOCK));
    active = kept.length;
    projected.clear();
    for (int j = 0; j < active; j++) {
      projected.set(j, j, ritz.values()[kept[j]]);
    }
  }

  private void rotate(SymmetricEigen ritz, int[] chosen) {
    basis.combine(
        locked, Matrix.tabulate(active, chosen.length, (i, j) -> ritz.vectors().get(i, chosen[j])));
  }
}
