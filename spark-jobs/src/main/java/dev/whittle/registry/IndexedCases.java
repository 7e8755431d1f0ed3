package dev.whittle.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Checks;
import dev.whittle.space.Points;
import dev.whittle.space.edge.Complex;
import dev.whittle.space.edge.HodgePairs;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.support.NodeLevels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Kernel cases that spell out a graph, a complex or a mesh, and whose points are indices. */
final class IndexedCases {
  private IndexedCases() {}

  static Matrix graph(JsonNode kernelCase, JsonNode space) {
    int nodes = Checks.inRange("\"nodes\"", JsonFields.whole(space, "nodes"), 1, Integer.MAX_VALUE);
    double[][] edges = JsonFields.rows(space, "edges", 3);
    GraphBuilder.requireRoom("The graph", nodes, edges.length);
    GraphBuilder builder = new GraphBuilder();
    int[] handles = IntStream.range(0, nodes).map(builder::node).toArray();
    for (double[] edge : edges) {
      if (!Checks.isIndex(edge[0], nodes) || !Checks.isIndex(edge[1], nodes)) {
        throw new BadInputException(
            "The edge %s must join nodes from 0 to %d.", Arrays.toString(edge), nodes - 1);
      }
      builder.edge(handles[(int) edge[0]], handles[(int) edge[1]], edge[2], Double.NaN);
    }
    Graph graph = builder.build(Progress.SILENT);
    SparseMatrix laplacian =
        switch (space.path("laplacian").asText("unnormalized")) {
          case "unnormalized" -> graph.laplacian();
          case "normalized" -> graph.normalizedLaplacian();
          default ->
              throw new BadInputException(
                  "\"laplacian\" must be \"unnormalized\" or \"normalized\", not %s.",
                  space.get("laplacian"));
        };
    return plain(kernelCase, laplacian);
  }

  private static Matrix plain(JsonNode kernelCase, SparseMatrix laplacian) {
    Points points = KernelCases.points(kernelCase, 1);
    return KernelCases.kernel(kernelCase)
        .matrix(NodeLevels.of(laplacian, KernelCases.levels(kernelCase)), points, points);
  }

  /** With "parts", the weighted mean of one kernel for each family. An empty family gives zeros. */
  static Matrix edges(JsonNode kernelCase, Complex complex) {
    if (!kernelCase.has("parts")) {
      return plain(kernelCase, complex.laplacian());
    }
    Points points = KernelCases.points(kernelCase, 1);
    for (double edge : points.coordinates()) {
      Checks.inRange("An edge", JsonFields.asWhole(edge, "points"), 0, complex.edgeCount() - 1);
    }
    HodgePairs pairs = HodgePairs.of(complex, KernelCases.levels(kernelCase));
    List<Matrix> matrices = new ArrayList<>();
    double total = 0;
    for (HodgePairs.Family family : HodgePairs.Family.values()) {
      JsonNode part = JsonFields.required(kernelCase.get("parts"), family.key());
      double weight = JsonFields.number(part, "weight");
      if (!(weight >= 0 && Double.isFinite(weight))) {
        throw new BadInputException(
            "The %s weight must be finite and not negative, not %s.", family.key(), weight);
      }
      total += weight;
      if (weight > 0 && pairs.members(family).length > 0) {
        Matern kernel = KernelCases.kernel(part);
        matrices.add(
            new Matern(kernel.nu(), kernel.lengthscale(), weight)
                .matrix(pairs.levels(family), points, points));
      }
    }
    if (total == 0) {
      throw new BadInputException("Every part has weight 0. Give one a positive weight.");
    }
    double sum = total;
    return Matrix.tabulate(
        points.count(),
        points.count(),
        (i, j) -> matrices.stream().mapToDouble(matrix -> matrix.get(i, j)).sum() / sum);
  }

  static Matrix mesh(JsonNode kernelCase, JsonNode space) {
    int[] corners =
        Arrays.stream(JsonFields.flat(space, "faces", 3))
            .mapToInt(corner -> JsonFields.asWhole(corner, "faces"))
            .toArray();
    Mesh mesh = Mesh.of(JsonFields.flat(space, "vertices", 3), corners, Progress.SILENT);
    Points points =
        mesh.atVertices(
            Arrays.stream(JsonFields.flat(kernelCase, "points", 1))
                .mapToInt(
                    point -> {
                      int vertex = mesh.vertexOfInput(JsonFields.asWhole(point, "points"));
                      if (vertex < 0) {
                        throw new BadInputException(
                            "Vertex %.0f is on no face that has an area. Choose another.", point);
                      }
                      return vertex;
                    })
                .toArray());
    return KernelCases.kernel(kernelCase)
        .matrix(mesh.levels(KernelCases.levels(kernelCase)), points, points);
  }
}
