package dev.whittle.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.JsonFile;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.group.MatrixGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Kernel matrices for cases that are written as JSON, with points in each space's usual form. */
public final class KernelCases {
  private KernelCases() {}

  /** The matrix of one case, with variance 1. */
  public static Matrix matrix(JsonNode kernelCase) {
    if (kernelCase.has("factors")) {
      return product(kernelCase);
    }
    JsonNode space = JsonFields.required(kernelCase, "space");
    return switch (space.path("type").asText()) {
      case "graph" -> IndexedCases.graph(kernelCase, space);
      case "graph_edges" -> IndexedCases.edges(kernelCase, Spaces.complex(space));
      case "mesh" -> IndexedCases.mesh(kernelCase, space);
      default -> matrix(kernelCase, Spaces.of(space));
    };
  }

  private static Matrix matrix(JsonNode kernelCase, Space space) {
    Matern kernel = kernel(kernelCase);
    Points points = points(kernelCase, space.coordinates());
    space.check(points);
    Optional<ExactKernel> exact = space.exactKernel();
    if (exact.isPresent() && !kernelCase.hasNonNull("levels")) {
      return kernel.matrix(exact.get(), points, points);
    }
    int count = levels(kernelCase);
    if (kernelCase.hasNonNull("signatures") && space instanceof MatrixGroup group) {
      // A list for another count is stale, and the count decides.
      int[][] signatures = JsonFields.wholeRows(kernelCase, "signatures");
      if (signatures.length == count) {
        return kernel.matrix(group.levels(List.of(signatures)), points, points);
      }
    }
    Levels levels = space.levels(count);
    if (!levels.spectrum().axes().isEmpty() || !levels.spectrum().factors().isEmpty()) {
      throw new BadInputException(
          "A case has one length scale. For one on each factor, list \"factors\" in the case.");
    }
    return kernel.matrix(levels, points, points);
  }

  /** The entrywise product of the factors' matrices, each on its own part of the points. */
  private static Matrix product(JsonNode kernelCase) {
    List<JsonNode> factors = JsonFields.list(kernelCase, "factors");
    List<JsonNode> points = JsonFields.list(kernelCase, "points");
    List<Matrix> matrices = new ArrayList<>();
    for (JsonNode factor : factors) {
      ObjectNode own = JsonFile.object();
      factor.fieldNames().forEachRemaining(name -> own.set(name, factor.get(name)));
      ArrayNode parts = own.putArray("points");
      for (JsonNode point : points) {
        if (!point.isArray() || point.size() != factors.size()) {
          throw new BadInputException(
              "The point %s needs one entry for each of the %d factors.", point, factors.size());
        }
        parts.add(point.get(matrices.size()));
      }
      matrices.add(matrix(own));
    }
    return Matrix.tabulate(
        points.size(),
        points.size(),
        (i, j) ->
            matrices.stream().mapToDouble(matrix -> matrix.get(i, j)).reduce(1, (a, b) -> a * b));
  }

  static Matern kernel(JsonNode json) {
    double nu =
        json.path("nu").asText().equals("inf")
            ? Double.POSITIVE_INFINITY
            : JsonFields.number(json, "nu");
    return new Matern(nu, JsonFields.number(json, "lengthscale"), 1);
  }

  static int levels(JsonNode kernelCase) {
    int levels = JsonFields.whole(kernelCase, "levels");
    if (levels < 1) {
      throw new BadInputException("\"levels\" must be 1 or more.");
    }
    return levels;
  }

  static Points points(JsonNode kernelCase, int coordinates) {
    return new Points(coordinates, JsonFields.flat(kernelCase, "points", coordinates));
  }
}
