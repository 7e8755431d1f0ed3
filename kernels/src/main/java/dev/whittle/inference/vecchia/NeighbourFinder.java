package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.Barrier;
import dev.whittle.space.Points;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds a point's nearest nodes among those that no barrier hides. One thread reuses it. */
public final class NeighbourFinder {
  /** Beside a barrier, the neighbours are sought among this many times as many nodes. */
  private static final int WIDER = 4;

  private final @Nullable Barrier barrier;
  private final double leastScale;
  private final Nearest nearest;
  private final Nearest candidates;

  public NeighbourFinder(FieldPlan plan, int count) {
    barrier = plan.barrier();
    leastScale =
        Arrays.stream(plan.metric(), 0, Math.min(3, plan.metric().length)).min().orElseThrow();
    nearest = new Nearest(count);
    candidates = new Nearest(barrier == null ? 0 : WIDER * count);
  }

  /**
   * The neighbours among a tree's nodes before some index. The result lasts until the next call.
   */
  public Nearest find(CellTree tree, Points nodes, int before, Points points, int point) {
    CellTree.Filter filter = CellTree.Filter.before(before);
    tree.search(points, point, filter, nearest);
    int at = point * points.dimension();
    if (barrier == null
        || Math.pow(leastScale * barrier.clearance(points.coordinates(), at), 2)
            > nearest.farthest()) {
      return nearest;
    }
    Barrier.View view = barrier.from(points.coordinates(), at);
    if (view == Barrier.View.OPEN) {
      return nearest;
    }
    tree.search(points, point, filter, candidates);
    nearest.clear();
    for (int k = 0; k < candidates.count() && candidates.distance(k) < nearest.bound(); k++) {
      if (!view.hides(nodes.coordinates(), candidates.cell(k) * nodes.dimension())) {
        nearest.offer(candidates.cell(k), candidates.distance(k));
      }
    }
    return nearest;
  }
}
