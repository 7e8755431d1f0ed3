package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.stream.DoubleStream;

/** Kernel matrices for cases that are written as JSON, with points in each space's usual form. */
public final class KernelCases {
  private KernelCases() {}

  /** The matrix of one case, with variance 1. */
  public static Matrix matrix(JsonNode kernelCase) {
    JsonNode space = kernelCase.required("space");
    if (!space.path("type").asText().equals("sphere") || space.path("dim").asInt() != 2) {
      throw new BadInputException("The space %s is not known.", space);
    }
    JsonNode nu = kernelCase.required("nu");
    Matern kernel =
        new Matern(
            nu.asText().equals("inf") ? Double.POSITIVE_INFINITY : nu.asDouble(),
            kernelCase.required("lengthscale").asDouble(),
            1);
    int levels = kernelCase.required("levels").asInt();
    if (levels < 1) {
      throw new BadInputException("\"levels\" must be 1 or more.");
    }
    DoubleStream.Builder coordinates = DoubleStream.builder();
    for (JsonNode point : kernelCase.required("points")) {
      double x = point.path(0).asDouble();
      double y = point.path(1).asDouble();
      double z = point.path(2).asDouble();
      if (point.size() != 3 || !(Math.abs(x * x + y * y + z * z - 1) < 1e-6)) {
        throw new BadInputException("The point %s is not a unit vector with three entries.", point);
      }
      coordinates
          .add(Math.toDegrees(Math.atan2(y, x)))
          .add(Math.toDegrees(Math.atan2(z, Math.hypot(x, y))));
    }
    Points points = new Points(2, coordinates.build().toArray());
    return kernel.matrix(Sphere.earth().levels(levels), points, points);
  }
}
