package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One tile's equations, factored once and then solved for each new guess of the coarse nodes.
 * Immutable.
 */
public final class TileSystem implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int tile;
  private final FieldSystem system;
  private final Conditionals posterior;

  /** The nodes that the tile owns, and does not merely hold in its halo. */
  private final BitSet own = new BitSet();

  private final State first;

  /**
   * What a tile tells the coarse levels.
   *
   * @param nodes the coarse nodes that it owns
   * @param pulls for each channel, the gradient of its finer nodes' log density at each of those
   * @param rows the precision that its finer nodes add to each of those; in the first report only
   */
  public record Report(int[] nodes, double[][] pulls, NodeElimination.Row[] rows, FieldSums sums)
      implements Serializable {}

  /**
   * A tile's solution for one guess.
   *
   * @param means each channel's, with the guess at the anchors
   */
  public record State(double[][] means, Report report) implements Serializable {}

  /**
   * Builds a tile from its cells, and solves it for a guess of each channel at every coarse node.
   */
  public TileSystem(TileMap map, int tile, CellTable cells, double[][] guess) {
    this.tile = tile;
    int[] anchors = map.anchors[tile];
    Points leading = map.points.select(anchors);
    system =
        FieldSystem.of(
            map.plan,
            leading,
            Arrays.stream(anchors).mapToDouble(node -> map.bounds[node]).toArray(),
            cells,
            Workers.ONE);
    FieldSystem.Solved solved =
        system.solve(map.plan, map.atAnchors(tile, guess), map.tolerances, Workers.ONE);
    posterior = solved.posterior();
    int[] nearest = new CellTree(leading, map.plan.metric()).nearestTo(system.nodes().points());
    IntStream.range(0, nearest.length)
        .filter(i -> map.owners[anchors[i < anchors.length ? i : nearest[i]]] == tile)
        .forEach(own::set);
    first =
        state(
            map,
            solved.means(),
            ownAnchors()
                .mapToObj(i -> solved.leadingRows()[i].renumbered(anchors))
                .toArray(NodeElimination.Row[]::new));
  }

  private IntStream ownAnchors() {
    return own.stream().takeWhile(i -> i < system.first());
  }

  public State first() {
    return first;
  }

  /** The solution for another guess, starting from an earlier one. */
  public State next(TileMap map, State earlier, double[][] guess) {
    double[][] leading = map.atAnchors(tile, guess);
    double[][] means = new double[leading.length][];
    for (int c = 0; c < means.length; c++) {
      means[c] = earlier.means[c].clone();
      System.arraycopy(leading[c], 0, means[c], 0, system.first());
    }
    if (!system.improve(posterior, means, map.tolerances, Workers.ONE)) {
      throw map.plan.kernel().values().unsolvable();
    }
    return state(map, means, new NodeElimination.Row[0]);
  }

  private State state(TileMap map, double[][] means, NodeElimination.Row[] rows) {
    double[][] pulls = new double[means.length][];
    for (int c = 0; c < means.length; c++) {
      double[] residual = system.residual(c, means[c]);
      pulls[c] = ownAnchors().mapToDouble(i -> residual[i]).toArray();
    }
    return new State(
        means,
        new Report(
            ownAnchors().map(i -> map.anchors[tile][i]).toArray(),
            pulls,
            rows,
            system.sums(posterior, means, own::get)));
  }

  /** The tile as prediction needs it, once the coarse levels have settled. */
  public FieldPart finish(TileMap map, State last, CoarseField.Settled coarse) {
    int[] anchors = map.anchors[tile];
    NodeStatistics statistics =
        NodeStatistics.of(
            system, posterior, last.means, coarse.trend(), coarse.statistics().select(anchors));
    double[] leading =
        new Points(VaryingVariance.WIDTH, coarse.offers()).select(anchors).coordinates();
    return FieldPart.of(
        map.plan,
        anchors,
        system.nodes().points(),
        posterior,
        last.means,
        statistics.sds(),
        coarse.varying().offers(system, statistics, leading));
  }
}
