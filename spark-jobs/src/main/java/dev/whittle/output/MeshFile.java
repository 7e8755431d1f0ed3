package dev.whittle.output;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Collected;
import dev.whittle.domain.Surface;
import dev.whittle.draw.ColorScale;
import dev.whittle.io.mesh.PlyWriter;
import dev.whittle.io.stored.Output;
import dev.whittle.linalg.DoubleArrays;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;

/** Results at a mesh's vertices, as PLY. The first result colours them. */
final class MeshFile {
  static final String EXTENSION = ".ply";

  private static final int NO_RESULT = 0xb0b0b0;

  private MeshFile() {}

  static void write(Results results, Output output) {
    Surface surface =
        results
            .model()
            .domain()
            .surface()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "PLY output needs a model on a mesh. Write .csv or .parquet."));
    Column vertices =
        surface
            .vertices(results.rows().reader())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "PLY holds values at vertices. Give --all, or write .csv or .parquet."));
    List<String> shown = results.names();
    double[][] rows = Collected.forMap(results.table(), List.of(vertices), shown);
    int count = surface.mesh().vertexCount();
    if (Arrays.stream(rows[0]).distinct().count() < rows[0].length) {
      throw new BadInputException(
          "PLY holds one value at each vertex, but the targets repeat one. Give one time, or write"
              + " .csv or .parquet.");
    }
    Map<String, double[]> values = new LinkedHashMap<>();
    for (int k = 0; k < shown.size(); k++) {
      double[] column = DoubleArrays.filled(count, Double.NaN);
      for (int i = 0; i < rows[0].length; i++) {
        column[(int) rows[0][i]] = rows[k + 1][i];
      }
      values.put(shown.get(k), column);
    }
    int[] colours = colours(values.values().iterator().next());
    output.writeFile(out -> PlyWriter.write(surface.mesh(), colours, values, out));
  }

  private static int[] colours(double[] values) {
    float[] rounded = new float[values.length];
    for (int v = 0; v < values.length; v++) {
      rounded[v] = (float) values[v];
    }
    ColorScale scale = ColorScale.spanning(ColorScale.Palette.VIRIDIS, rounded);
    return Arrays.stream(values)
        .mapToInt(value -> Double.isNaN(value) ? NO_RESULT : scale.rgb(value))
        .toArray();
  }
}
