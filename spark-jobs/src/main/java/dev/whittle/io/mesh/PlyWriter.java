package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import dev.whittle.space.mesh.Mesh;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes a mesh as binary PLY, with a colour and any number of values at each vertex. */
public final class PlyWriter {
  private static final Pattern NAME = Pattern.compile("(?!(x|y|z|red|green|blue)$)[A-Za-z_]\\w*");

  private PlyWriter() {}

  /**
   * Leaves the stream open.
   *
   * @param colours 0xRRGGBB for each vertex
   * @param values further properties of the vertices, written in the map's order
   */
  public static void write(
      Mesh mesh, int[] colours, Map<String, double[]> values, OutputStream stream)
      throws IOException {
    int count = mesh.vertexCount();
    if (colours.length != count
        || values.values().stream().anyMatch(column -> column.length != count)) {
      throw new IllegalArgumentException(
          "Each of the " + count + " vertices needs one entry in each array");
    }
    StringBuilder header =
        new StringBuilder("ply\nformat binary_big_endian 1.0\nelement vertex ").append(count);
    header.append("\nproperty double x\nproperty double y\nproperty double z\n");
    header.append("property uchar red\nproperty uchar green\nproperty uchar blue\n");
    for (String name : values.keySet()) {
      if (!NAME.matcher(name).matches()) {
        throw new BadInputException(
            "'%s' cannot name a property in PLY. Use letters, digits and _, and no axis or colour.",
            name);
      }
      header.append("property double ").append(name).append('\n');
    }
    header
        .append("element face ")
        .append(mesh.faceCount())
        .append("\nproperty list uchar int vertex_indices\nend_header\n");
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(stream));
    out.writeBytes(header.toString());
    for (int v = 0; v < count; v++) {
      for (int axis = 0; axis < 3; axis++) {
        out.writeDouble(mesh.coordinate(v, axis));
      }
      for (int shift = 16; shift >= 0; shift -= 8) {
        out.writeByte(colours[v] >> shift);
      }
      for (double[] column : values.values()) {
        out.writeDouble(column[v]);
      }
    }
    for (int face = 0; face < mesh.faceCount(); face++) {
      out.writeByte(3);
      for (int c = 0; c < 3; c++) {
        out.writeInt(mesh.corner(face, c));
      }
    }
    out.flush();
  }
}
