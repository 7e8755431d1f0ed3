package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Divides a field's finer levels into tiles. Each cell belongs to its nearest coarse node, and each
 * tile owns some coarse nodes. It also holds those around them with their cells, as a halo. Given
 * the coarse nodes, what lies beyond the halo has almost no bearing on the tile, so tiles are
 * solved apart. Immutable and thread-safe.
 */
public final class TileMap implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The halo holds this many nearest coarse nodes of each node that a tile owns. */
  private static final int HALO = 128;

  final FieldPlan plan;
  final Points points;

  /** An upper bound on each coarse node's posterior sd. */
  final double[] bounds;

  final double[] tolerances;
  final int[] owners;

  /** For each tile, the coarse nodes that it holds, rising. */
  final int[][] anchors;

  private transient @Nullable Index index;

  /** The coarse nodes by place, and the tiles that hold each. */
  private record Index(CellTree tree, int[][] holders) {}

  /** Halving a k-d tree gives compact tiles, so their number is a power of two. */
  TileMap(FieldRequest request, FieldSystem coarse, int fewestTiles) {
    plan = request.plan();
    points = coarse.nodes().points();
    bounds = coarse.bounds();
    tolerances = request.tolerances();
    int count = points.count();
    int tiles = Math.min(Integer.highestOneBit(count), Integer.highestOneBit(2 * fewestTiles - 1));
    CellTree tree = new CellTree(points, plan.metric());
    owners = new int[count];
    anchors = new int[tiles][];
    Workers.ALL.each(
        tiles,
        tile -> {
          Nearest nearest = new Nearest(HALO);
          BitSet held = new BitSet(count);
          for (int place = (int) ((long) count * tile / tiles);
              place < (long) count * (tile + 1) / tiles;
              place++) {
            owners[tree.inOrder(place)] = tile;
            held.set(tree.inOrder(place));
            tree.search(points, tree.inOrder(place), CellTree.Filter.before(count), nearest);
            for (int k = 0; k < nearest.count(); k++) {
              held.set(nearest.cell(k));
            }
          }
          anchors[tile] = held.stream().toArray();
        });
  }

  /** The tile of each coarse node. */
  public int[] owners() {
    return owners;
  }

  public int tiles() {
    return anchors.length;
  }

  private synchronized Index index() {
    if (index == null) {
      int[][] holders = new int[points.count()][0];
      for (int tile = 0; tile < anchors.length; tile++) {
        for (int node : anchors[tile]) {
          holders[node] = Arrays.copyOf(holders[node], holders[node].length + 1);
          holders[node][holders[node].length - 1] = tile;
        }
      }
      index = new Index(new CellTree(points, plan.metric()), holders);
    }
    return index;
  }

  /** The cells that each tile holds of some. A cell in a halo goes to several. */
  public Map<Integer, CellTable> split(CellTable cells) {
    Index known = index();
    int[] nodes = known.tree.nearestTo(cells.points());
    Map<Integer, IntStream.Builder> members = new HashMap<>();
    for (int cell = 0; cell < nodes.length; cell++) {
      for (int tile : known.holders[nodes[cell]]) {
        members.computeIfAbsent(tile, first -> IntStream.builder()).add(cell);
      }
    }
    Map<Integer, CellTable> parts = new HashMap<>();
    members.forEach((tile, own) -> parts.put(tile, cells.select(own.build().toArray())));
    return parts;
  }

  /** Each channel's values at a tile's anchors. */
  double[][] atAnchors(int tile, double[][] channels) {
    return Arrays.stream(channels)
        .map(values -> Arrays.stream(anchors[tile]).mapToDouble(node -> values[node]).toArray())
        .toArray(double[][]::new);
  }
}
