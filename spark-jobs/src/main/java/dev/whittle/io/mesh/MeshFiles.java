package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.FileStreams;
import dev.whittle.io.Locations;
import dev.whittle.space.mesh.Mesh;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Reads meshes from any Hadoop file system, plain or packed with gzip or bzip2. */
public final class MeshFiles {
  /** A bound on the heap that reading and cleaning take for each byte of a file. */
  private static final int EXPANSION = 24;

  private MeshFiles() {}

  /** Reads a file, cuts its polygons into triangles and cleans them. */
  public static Mesh read(Configuration hadoop, Path path, Progress progress) {
    int limit = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / EXPANSION);
    try (InputStream in = FileStreams.open(hadoop, path)) {
      return read(in, Locations.show(path), limit, progress);
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
  }

  /** Nothing is allocated from the counts in a header, so the size of the content bounds memory. */
  static Mesh read(InputStream in, String name, int limit, Progress progress) throws IOException {
    byte[] bytes = in.readNBytes(limit);
    if (in.read() >= 0) {
      throw new BadInputException(
          "%s holds more than %,d bytes, the most that can be read. Raise --driver-memory, or"
              + " simplify the mesh.",
          name, limit);
    }
    try {
      return parse(bytes, name)
          .toMesh(
              progress.redirected(
                  (level, message) -> progress.report(level, name + ": " + message)));
    } catch (BadInputException e) {
      throw new BadInputException("%s: %s", name, e).because(e);
    }
  }

  /** The content decides, and the name only when the content has no keyword. */
  private static Polygons parse(byte[] bytes, String name) {
    if (Stl.isBinary(bytes)) {
      return Stl.readBinary(bytes);
    }
    Cursor cursor = new Cursor(bytes);
    String first = new Cursor(bytes).firstWord();
    if (first.equals("ply")) {
      return Ply.read(cursor);
    } else if (Off.KEYWORD.matcher(first).matches()) {
      return Off.read(cursor);
    } else if (first.equalsIgnoreCase("solid") && !cursor.looksBinary()) {
      return Stl.readText(cursor);
    }
    String plainName = name.toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    if (plainName.endsWith(".stl")) {
      return Stl.readBinary(bytes);
    } else if (plainName.endsWith(".off")) {
      return Off.readText(cursor, cursor.word());
    } else if (cursor.looksBinary() || plainName.endsWith(".ply")) {
      throw new BadInputException(
          "It does not begin as an OBJ, PLY, OFF or STL file does. Export it again in one of"
              + " those.");
    }
    return Obj.read(cursor);
  }
}
