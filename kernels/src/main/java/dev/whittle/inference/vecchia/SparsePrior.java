package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Workers;
import dev.whittle.space.Points;
import java.util.function.IntPredicate;

/** Conditions each node on its nearest predecessors, under the kernel. */
public final class SparsePrior {
  /** One in this many nodes counts as the coarsest, but never fewer than the next number. */
  private static final int COARSEST_SHARE = 32;

  private static final int FEWEST_COARSEST = 1000;

  private SparsePrior() {}

  /**
   * The prior of the nodes from one on, given those that lead them.
   *
   * <p>Knots and the coarsest cells get {@link FieldPlan#wideNeighbours}.
   */
  public static Conditionals of(FieldPlan plan, Nodes ordered, int first, Workers workers) {
    Points nodes = ordered.points();
    int count = nodes.count();
    int coarsest = first > 0 ? 0 : Math.max(FEWEST_COARSEST, count / COARSEST_SHARE);
    IntPredicate wide = i -> i < coarsest || ordered.cells()[i] == Nodes.NO_CELL;
    int most = Math.min(plan.wideNeighbours(), count);
    int[] starts = new int[count + 1];
    int[] lengths = new int[count];
    for (int i = first; i < count; i++) {
      starts[i + 1] =
          Math.addExact(starts[i], Math.min(wide.test(i) ? most : plan.neighbours(), i));
    }
    int[] parents = new int[starts[count]];
    float[] weights = new float[parents.length];
    double[] variances = new double[count];
    // A tree over twice as many nodes at a time, so that a search does not wade through later ones.
    for (int end = count; end > first; end /= 2) {
      int begin = Math.max(end / 2, first);
      CellTree tree = new CellTree(nodes.slice(0, end), plan.metric(), workers);
      workers.chunks(
          end,
          (from, to) -> {
            NeighbourFinder many = new NeighbourFinder(plan, most);
            NeighbourFinder few = new NeighbourFinder(plan, plan.neighbours());
            // Each remembers the neighbours of its last node.
            Interpolator ofMany = new Interpolator(plan.kernel(), most);
            Interpolator ofFew = new Interpolator(plan.kernel(), plan.neighbours());
            int[] found = new int[most];
            for (int place = from; place < to; place++) {
              int i = tree.inOrder(place);
              if (i >= begin) {
                lengths[i] =
                    (wide.test(i) ? many : few).find(tree, nodes, i, nodes, i).copyCells(found);
                Interpolator interpolator = wide.test(i) ? ofMany : ofFew;
                variances[i] = interpolator.solve(nodes, found, lengths[i], null, nodes, i);
                for (int k = 0; k < lengths[i]; k++) {
                  parents[starts[i] + k] = found[k];
                  weights[starts[i] + k] = (float) interpolator.weights()[k];
                }
              }
            }
          });
    }
    return closedUp(new Conditionals(starts, parents, weights, variances), lengths);
  }

  /** Removes the room of the neighbours that a barrier hid, in place. */
  private static Conditionals closedUp(Conditionals rows, int[] lengths) {
    int[] starts = rows.starts();
    int end = 0;
    for (int i = 0; i < lengths.length; i++) {
      System.arraycopy(rows.parents(), starts[i], rows.parents(), end, lengths[i]);
      System.arraycopy(rows.weights(), starts[i], rows.weights(), end, lengths[i]);
      starts[i] = end;
      end += lengths[i];
    }
    starts[lengths.length] = end;
    return rows;
  }
}
