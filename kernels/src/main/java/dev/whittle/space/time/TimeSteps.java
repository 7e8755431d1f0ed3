package dev.whittle.space.time;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Sums;
import dev.whittle.space.nodal.NodeSketcher;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A finite space at evenly spaced times, as one larger finite space whose node step · nodes + node
 * stands for every time nearest to that step. The steps run an eighth of the period beyond each
 * end, as far as a {@link TimedBasis} reaches.
 *
 * @param within the number of steps from the period's start to its end, both included
 */
public record TimeSteps(int nodes, Period period, int within) implements Serializable {
  /** Checks that the product can be indexed. */
  public TimeSteps {
    if (within < 2 || 2L * within * nodes > Integer.MAX_VALUE / 16) {
      throw new BadInputException(
          "%s %d is not a usable number of steps for %,d nodes.", Setting.TIME_RANK, within, nodes);
    }
  }

  private int margin() {
    return (within + 6) / 8;
  }

  public int count() {
    return within + 2 * margin();
  }

  /** The time between steps. */
  double step() {
    return period.length() / (within - 1);
  }

  /** The Laplacian of the path through the steps, in units of time. */
  public SparseMatrix laplacian() {
    int count = count();
    double weight = 1 / (step() * step());
    // The diagonal, and then the entries just below it.
    return SparseMatrix.ofTriplets(
        count,
        IntStream.range(0, 2 * count - 1).map(k -> k < count ? k : k - count + 1).toArray(),
        IntStream.range(0, 2 * count - 1).map(k -> k % count).toArray(),
        IntStream.range(0, 2 * count - 1)
            .mapToDouble(k -> k >= count ? -weight : k == 0 || k == count - 1 ? weight : 2 * weight)
            .toArray());
  }

  /** Points that are a node and a time, as nodes of the product. */
  private Points index(Points points) {
    double[] indices = new double[points.count()];
    for (int i = 0; i < indices.length; i++) {
      long step = margin() + Math.round(period.elapsed(points, i) / step());
      indices[i] = Math.max(0, Math.min(count() - 1, step)) * (double) nodes + points.get(i, 0);
    }
    return new Points(1, indices);
  }

  /** A field on the product's nodes, as one of node and time. */
  public Field field(Field onNodes) {
    return points -> onNodes.at(index(points));
  }

  /** Sums for each node of the product, from rows that have a node and a time. */
  public Sketcher sketcher() {
    return new NodeSketcher(nodes * count()) {
      private static final long serialVersionUID = 1L;

      @Override
      public Accumulator newAccumulator(int channels) {
        Accumulator byNode = super.newAccumulator(channels);
        return new Accumulator() {
          @Override
          public void add(Points points, double[][] weighted) {
            byNode.add(index(points), weighted);
          }

          @Override
          public Sums sums() {
            return byNode.sums();
          }
        };
      }
    };
  }
}
