package dev.whittle.linalg.eigen;

/** The eigenpairs of the large components between two edges, whose number inertia has certified. */
final class Slice implements EigenTask {
  private static final long serialVersionUID = 1L;

  final double low;
  final double high;

  /** All that lie between the edges, unless they are one large tie of which these are enough. */
  final int count;

  /** Whether the eigenvalues were too close together to be cut into slices of the usual size. */
  final boolean isTie;

  Slice(double low, double high, int count, boolean isTie) {
    this.isTie = isTie;
    this.low = low;
    this.high = high;
    this.count = count;
  }

  @Override
  public Eigenpairs run(EigenPlan plan) {
    ShiftInvert operator =
        ShiftInvert.near(plan.large, plan.elimination, (low + high) / 2, high - low, count)
            .orElseGet(() -> besideSlice(plan));
    return Eigenpairs.measured(plan.large, plan.largeNodes, new BlockLanczos(operator, this).run());
  }

  /** Inside a very narrow slice every factor may be unstable, but planning found its edges sound. */
  private ShiftInvert besideSlice(EigenPlan plan) {
    return new ShiftInvert(plan.large, plan.elimination, high);
  }
}
