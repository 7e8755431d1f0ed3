package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.linalg.sparse.SparseFactor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the eigenvectors of one slice, by block Lanczos on (A − shift)⁻¹ with full
 * reorthogonalisation and thick restarts.
 *
 * <p>Reading the basis is the main cost, so it is read once in a stride of several steps. Within a
 * stride only the three-term recurrence is applied.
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

  /** The images of the active vectors, as coordinates in those and the next block. */
  private final Matrix projected;

  private int locked;
  private int active;

  /** The first active vector that the next block's image is not orthogonal to. */
  private int recent;

  private int longestStride = 4;

  /** A search in room of {@link #capacity} columns. */
  BlockLanczos(ShiftInvert operator, Slice slice, Matrix room) {
    this.operator = operator;
    this.slice = slice;
    capacity = room.columns();
    basis = new KrylovBasis(room);
    projected = Matrix.zeros(capacity, capacity);
  }

  /** How many vectors of a size the search for so many pairs holds. */
  static int capacity(int size, int pairs) {
    return Math.min(size, pairs + 2 * Math.min(pairs, 40) + 48);
  }

  /** The vectors, or nothing if they do not converge. */
  Optional<Matrix> run() {
    basis.randomize(0, BLOCK);
    int settled = 0;
    int steps = longestStride;
    for (int round = 0; round < 200 + 3 * slice.count; round++) {
      steps = Math.min(steps, Math.min(longestStride, (capacity - locked - active) / BLOCK - 1));
      while (!stride(steps)) {
        steps /= 2;
        longestStride = steps;
      }
      SymmetricEigen ritz =
          SymmetricEigen.overwriting(projected.block(0, 0, active, active).copy());
      int[] inside = IntStream.range(0, active).filter(j -> inSlice(ritz.values()[j])).toArray();
      Matrix residuals = projected.block(active, 0, BLOCK, active).times(ritz.vectors());
      int[] converged = converged(ritz, residuals, inside);
      settled = converged.length > 0 && converged.length == inside.length ? settled + 1 : 0;
      // Near the end, about two pairs converge in a step.
      steps = settled > 0 ? 1 : 1 + (slice.count - locked - converged.length) / 3;
      boolean full = locked + active + 2 * BLOCK > capacity;
      if (locked + converged.length == slice.count) {
        rotate(ritz, converged);
        return Optional.of(basis.columns(0, slice.count).copy());
      } else if (settled >= PATIENCE || (full && converged.length >= BLOCK && isCrowded(inside))) {
        rotate(ritz, converged);
        locked += converged.length;
        active = 0;
        recent = 0;
        projected.clear();
        settled = 0;
        basis.randomize(locked, BLOCK);
      } else if (full) {
        restart(ritz, residuals, inside.length);
      }
    }
    return Optional.empty();
  }

  /**
   * Rounding splits a tie into values that Lanczos would never finish telling apart. So there a
   * pair also counts once ‖A x − λ x‖ = ‖(A − shift) residual‖ / |θ| is down to rounding.
   */
  private int[] converged(SymmetricEigen ritz, Matrix residuals, int[] inside) {
    double tolerance = TOLERANCE;
    if (slice.kind != Slice.Kind.ORDINARY) {
      Matrix image = operator.shiftedProduct(basis.columns(locked + active, BLOCK));
      double stretch = Math.sqrt(IntStream.range(0, BLOCK).mapToDouble(image::squaredNorm).sum());
      tolerance = Math.max(tolerance, operator.roundingError() / stretch);
    }
    double limit = tolerance;
    return Arrays.stream(inside)
        .filter(j -> Math.sqrt(residuals.squaredNorm(j)) <= limit * Math.abs(ritz.values()[j]))
        .limit(slice.count - locked)
        .toArray();
  }

  /** Whether a restart could not keep every Ritz pair of the slice. */
  private boolean isCrowded(int[] inside) {
    return inside.length > active - 4 * BLOCK;
  }

  private boolean inSlice(double ritzValue) {
    double eigenvalue = operator.shift() + 1 / ritzValue;
    return slice.low < eigenvalue && eigenvalue < slice.high;
  }

  /**
   * Takes some steps. They leave a basis W with B W = W H; making it orthonormal, W = Q S, turns H
   * into S H S⁻¹. Returns false, with nothing changed, if W drifted too far for that to be stable.
   */
  private boolean stride(int steps) {
    int added = steps * BLOCK;
    int end = active + added;
    Matrix images = Matrix.zeros(end + BLOCK, added);
    for (int column = active; column < end; column += BLOCK) {
      int next = locked + column + BLOCK;
      operator.apply(basis.columns(next - BLOCK, BLOCK), basis.columns(next, BLOCK));
      int from = locked + (column == active ? recent : column - BLOCK);
      Matrix coordinates = basis.orthonormalizeLocally(from, next, BLOCK);
      images
          .block(0, column - active, column + 2 * BLOCK, BLOCK)
          .copyFrom(coordinates.block(locked, 0, column + 2 * BLOCK, BLOCK));
    }
    Matrix change = Matrix.tabulate(end + BLOCK, end + BLOCK, (i, j) -> i == j ? 1 : 0);
    change
        .columnRange(active + BLOCK, added)
        .copyFrom(
            basis
                .orthonormalize(locked + active + BLOCK, added)
                .block(locked, 0, end + BLOCK, added));
    if (IntStream.range(active, end).anyMatch(j -> change.get(j, j) < 0.9)) {
      return false;
    }
    Matrix fresh = change.times(images);
    fresh.addProduct(
        -1, projected.block(0, 0, end + BLOCK, active), change.block(0, active, active, added));
    Matrix inverse = change.block(active, active, added, added).copy();
    UpperTriangle.of(inverse).invert();
    projected.block(0, active, end + BLOCK, added).copyFrom(fresh.times(inverse));
    active = end;
    recent = end - BLOCK;
    return true;
  }

  /** Shrinks the active space to the Ritz vectors nearest to the slice's centre. */
  private void restart(SymmetricEigen ritz, Matrix residuals, int inside) {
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
    recent = 0;
    projected.clear();
    for (int j = 0; j < active; j++) {
      projected.set(j, j, ritz.values()[kept[j]]);
      projected.block(active, j, BLOCK, 1).copyFrom(residuals.columnRange(kept[j], 1));
    }
  }

  private void rotate(SymmetricEigen ritz, int[] chosen) {
    basis.combine(
        locked, Matrix.tabulate(active, chosen.length, (i, j) -> ritz.vectors().get(i, chosen[j])));
  }
}
