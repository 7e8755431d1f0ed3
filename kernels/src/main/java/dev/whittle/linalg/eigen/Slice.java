package dev.whittle.linalg.eigen;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The eigenpairs of the large components between two edges, whose number inertia has certified. */
final class Slice implements EigenTask {
  private static final long serialVersionUID = 1L;

  /** The largest matrix that the dense solver takes over when a cluster defeats the sparse one. */
  private static final int DENSE_RESCUE = 8000;

  /** What lies between the edges. */
  enum Kind {
    /** A fair number of eigenvalues. */
    ORDINARY,
    /** More than that, and too close together to be cut apart. */
    CLUSTER,
    /** A cluster with far more than are sought. Any will do, if they prove to be tied. */
    PART_OF_CLUSTER
  }

  final double low;
  final double high;
  final int count;
  final Kind kind;

  /** The number of eigenvalues under the low edge. */
  private final int below;

  Slice(double low, double high, int below, int count, Kind kind) {
    this.low = low;
    this.high = high;
    this.below = below;
    this.count = count;
    this.kind = kind;
  }

  Slice joinedWith(Slice next) {
    Kind joined = kind == Kind.ORDINARY ? next.kind : kind;
    return new Slice(low, next.high, below, count + next.count, joined);
  }

  @Override
  public Eigenpairs run(EigenPlan plan) {
    // Inside a very narrow slice every factor may be unstable, but planning found its edges sound.
    ShiftInvert operator =
        ShiftInvert.near(plan.large, plan.elimination, (low + high) / 2, high - low, count)
            .orElseGet(() -> new ShiftInvert(plan.large, plan.elimination, high));
    return plan.room
        .lend(
            BlockLanczos.capacity(operator.size(), count),
            room -> new BlockLanczos(operator, this, room).run())
        .map(vectors -> Eigenpairs.measured(plan.large, plan.largeNodes, vectors))
        .filter(pairs -> kind != Kind.PART_OF_CLUSTER || areTied(pairs, plan))
        .orElseGet(() -> Eigenpairs.measured(plan.large, plan.largeNodes, denseVectors(plan)));
  }

  private static boolean areTied(Eigenpairs pairs, EigenPlan plan) {
    DoubleSummaryStatistics values = Arrays.stream(pairs.values()).summaryStatistics();
    return Selection.tied(values.getMin(), values.getMax(), plan.resolution());
  }

  private Matrix denseVectors(EigenPlan plan) {
    if (plan.large.size() > DENSE_RESCUE) {
      throw new BadInputException(
          "The eigenvalues between %.9g and %.9g are too crowded to tell apart in double precision."
              + " Ask for fewer than %d eigenpairs, or narrow the range of the weights.",
          low, high, Math.max(2, below));
    }
    return SymmetricEigen.overwriting(plan.large.toDense())
        .vectors()
        .columnRange(below, count)
        .copy();
  }
}
