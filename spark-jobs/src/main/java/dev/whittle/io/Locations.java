package dev.whittle.io;

import dev.whittle.BadInputException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Paths on any Hadoop file system, as users write them. */
public final class Locations {
  private Locations() {}

  /** The absolute form of a path or URI. */
  public static Path resolve(String text, Configuration hadoop) {
    Path resolved;
    try {
      // A colon in a plain file name, as in a time of day, would be read as the end of a scheme.
      Path path =
          text.matches("[a-zA-Z][\\w+.-]*:/.*") ? new Path(text) : new Path(null, null, text);
      FileSystem files = path.getFileSystem(hadoop);
      String relative = path.isAbsolute() ? null : files.getWorkingDirectory().toUri().getPath();
      resolved =
          files.makeQualified(
              relative == null ? path : new Path(null, null, relative + "/" + text));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("'%s' is not a usable path: %s", text, Failures.rootMessage(e))
          .because(e);
    }
    if (isLocal(resolved)) {
      requireDecoded(resolved.toUri().getPath());
    }
    return resolved;
  }

  /** A path's file system. The local one comes without its checksum files. */
  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop);
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  /** Refuses a file name or an argument that Java's locale has garbled, or would. */
  public static void requireDecoded(String text) {
    Charset names = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    if (text.indexOf('\ufffd') >= 0 || !names.newEncoder().canEncode(text)) {
      throw new BadInputException(
          "'%s' has characters that are not %s, the encoding of this locale. %s",
          text,
          names,
          names.equals(StandardCharsets.UTF_8)
              ? "Rename it."
              : "Set LC_ALL=C.UTF-8 for the driver and the executors.");
    }
  }

  /** A child of a folder, whatever characters its name has. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name));
  }

  /** A path for Spark's readers, which would take its brackets and stars as a glob. */
  public static String literal(Path path) {
    return path.toString().replaceAll("[{}\\[\\]*?\\\\]", "\\\\$0");
  }

  /** A path as messages show it. */
  public static String show(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  /** Whether a path's name ends in one of some extensions, in any letter case. */
  public static boolean hasExtension(Path path, String... extensions) {
    return Arrays.stream(extensions).anyMatch(path.getName().toLowerCase(Locale.ROOT)::endsWith);
  }

  /** Whether one path is, or holds, the other, once links are followed. */
  public static boolean overlap(Path first, Path second) throws IOException {
    String a = canonical(first) + "/";
    String b = canonical(second) + "/";
    return a.startsWith(b) || b.startsWith(a);
  }

  private static String canonical(Path path) throws IOException {
    return isLocal(path) ? new File(path.toUri().getPath()).getCanonicalPath() : path.toString();
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** The text of a small UTF-8 file. */
  public static String readText(Path path, Configuration hadoop) {
    int limit = 1 << 26;
    try (InputStream in = fileSystem(path, hadoop).open(path)) {
      byte[] bytes = in.readNBytes(limit);
      if (bytes.length == limit) {
        throw new BadInputException("%s is over 64 MB, too large for its purpose.", show(path));
      }
      return new String(bytes, StandardCharsets.UTF_8).replaceFirst("^\uFEFF", "");
    } catch (FileNotFoundException e) {
      throw new BadInputException("%s is not a readable file. Check the path.", show(path))
          .because(e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read %s: %s", show(path), Failures.rootMessage(e))
          .because(e);
    }
  }
}
