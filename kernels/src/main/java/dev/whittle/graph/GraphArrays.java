package dev.whittle.graph;

import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All of a {@link Graph} in plain arrays, for storage. What a graph lacks is an empty array.
 *
 * @param nodeNumbers the sorted ids of the nodes, if they are integers
 * @param nodeNames the sorted ids of the nodes, if they are not
 * @param positions lon and lat of node i at 2i and 2i + 1; NaN where unknown
 * @param ends the nodes of segment s at 2s and 2s + 1, the lower first; sorted by pair
 * @param weights one for each segment
 * @param lengths one for each segment
 * @param edgeNumbers the sorted ids of the edge list's rows, if they are integers
 * @param edgeNames the sorted ids of the edge list's rows, if they are not
 * @param edgeSegments the segment of each such id, or -1 if it names several
 * @param shapeSegments the segment of each polyline, ascending
 * @param shapeEnds where each polyline stops in shapePoints, and so where the next begins
 * @param shapePoints lon, lat, lon, lat, ...
 */
public record GraphArrays(
    long[] nodeNumbers,
    String[] nodeNames,
    double[] positions,
    int[] ends,
    double[] weights,
    double[] lengths,
    long[] edgeNumbers,
    String[] edgeNames,
    int[] edgeSegments,
    int[] shapeSegments,
    int[] shapeEnds,
    double[] shapePoints) {

  /** Refuses arrays that no graph gave. */
  void check() {
    int nodes = nodeNumbers.length + nodeNames.length;
    int segments = weights.length;
    require(nodes > 0 && ascend(nodeNumbers, nodeNames), "node ids");
    require(positions.length == 0 || positions.length == 2 * nodes, "positions");
    require(ends.length == 2 * segments && within(ends, 0, nodes), "segments");
    long previous = -1;
    for (int s = 0; s < segments; s++) {
      long pair = (long) ends[2 * s] * nodes + ends[2 * s + 1];
      require(pair > previous && ends[2 * s] <= ends[2 * s + 1], "segments");
      require(weights[s] >= 0 && Double.isFinite(weights[s]), "weights");
      previous = pair;
    }
    require(lengths.length == 0 || lengths.length == segments, "lengths");
    require(
        ascend(edgeNumbers, edgeNames)
            && edgeSegments.length == edgeNumbers.length + edgeNames.length
            && within(edgeSegments, -1, segments),
        "edge ids");
    require(
        shapeEnds.length == shapeSegments.length && within(shapeSegments, 0, segments), "shapes");
    int start = 0;
    for (int i = 0; i < shapeEnds.length; i++) {
      require(shapeEnds[i] >= start + 4 && shapeEnds[i] % 2 == 0, "shapes");
      require(i == 0 || shapeSegments[i - 1] <= shapeSegments[i], "shapes");
      start = shapeEnds[i];
    }
    require(start == shapePoints.length, "shapes");
  }

  private static boolean ascend(long[] numbers, String[] names) {
    return (numbers.length == 0 || names.length == 0)
        && IntStream.range(1, numbers.length).allMatch(i -> numbers[i - 1] < numbers[i])
        && IntStream.range(1, names.length).allMatch(i -> names[i - 1].compareTo(names[i]) < 0);
  }

  static boolean within(int[] values, int from, int to) {
    return Arrays.stream(values).allMatch(value -> value >= from && value < to);
  }

  static void require(boolean holds, String part) {
    if (!holds) {
      throw new BadInputException(
          "The %s of the stored graph are corrupt. Make it again from the graph file.", part);
    }
  }

  GraphArrays copy() {
    return new GraphArrays(
        nodeNumbers.clone(),
        nodeNames.clone(),
        positions.clone(),
        ends.clone(),
        weights.clone(),
        lengths.clone(),
        edgeNumbers.clone(),
        edgeNames.clone(),
        edgeSegments.clone(),
        shapeSegments.clone(),
        shapeEnds.clone(),
        shapePoints.clone());
  }
}
