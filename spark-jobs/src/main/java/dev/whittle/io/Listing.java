package dev.whittle.io;

import dev.whittle.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/**
 * Lists folders and expands globs. Hadoop's own drop a local file whose name Java cannot decode,
 * and fail at a colon.
 */
public final class Listing {
  private Listing() {}

  /** What a path names: itself if it exists, and else its matches as a glob. */
  public static List<FileStatus> matches(FileSystem files, Path path) throws IOException {
    if (files.exists(path)) {
      return List.of(files.getFileStatus(path));
    }
    Set<FileStatus> found = new TreeSet<>();
    for (String pattern : GlobExpander.expand(path.toUri().getPath())) {
      found.addAll(
          glob(files, new Path(path.toUri().getScheme(), path.toUri().getAuthority(), pattern)));
    }
    return List.copyOf(found);
  }

  private static List<FileStatus> glob(FileSystem files, Path path) throws IOException {
    if (files.exists(path)) {
      return List.of(files.getFileStatus(path));
    }
    List<FileStatus> found = new ArrayList<>();
    if (path.isRoot()) {
      return found;
    }
    GlobPattern pattern = pattern(path.getName());
    for (FileStatus parent : glob(files, path.getParent())) {
      Path plain = Locations.child(parent.getPath(), path.getName().replaceAll("\\\\(.)", "$1"));
      if (parent.isDirectory() && pattern.hasWildcard()) {
        found.addAll(
            entries(files, parent.getPath(), name -> pattern.matches(name) && !isLitter(name)));
      } else if (parent.isDirectory() && files.exists(plain)) {
        found.add(files.getFileStatus(plain));
      }
    }
    return found;
  }

  private static GlobPattern pattern(String glob) throws IOException {
    try {
      return new GlobPattern(glob);
    } catch (RuntimeException e) {
      throw new IOException("'" + glob + "' is neither a file nor a valid glob", e);
    }
  }

  /** Whether a name is one that macOS, Hadoop or Whittle makes for its own needs. */
  public static boolean isLitter(String name) {
    return name.matches(
        "\\._.*|\\..*\\.crc|\\.DS_Store|__MACOSX|\\.whittle-.*|\\..*\\.whittle-old");
  }

  /** Whether Spark would pass a name over. */
  public static boolean isHidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  /** A folder's entries, without the hidden ones and Spark's markers. */
  public static List<FileStatus> visible(FileSystem files, Path folder) throws IOException {
    return entries(files, folder, name -> !isHidden(name));
  }

  /** The entries that are wanted, in order. One that cannot be opened by its name is refused. */
  public static List<FileStatus> entries(FileSystem files, Path folder, Predicate<String> wanted)
      throws IOException {
    if (Locations.isLocal(folder)) {
      try (DirectoryStream<java.nio.file.Path> all =
          Files.newDirectoryStream(new File(folder.toUri().getPath()).toPath())) {
        for (java.nio.file.Path entry : all) {
          if (wanted.test(entry.getFileName().toString())) {
            requireReachable(entry);
          }
        }
      }
    }
    return Arrays.stream(files.listStatus(folder, path -> wanted.test(path.getName())))
        .sorted()
        .toList();
  }

  private static void requireReachable(java.nio.file.Path entry) {
    Locations.requireDecoded(entry.toString());
    if (Files.isSymbolicLink(entry) && !Files.exists(entry)) {
      throw new BadInputException("%s is a link to nothing. Mend it, or remove it.", entry);
    }
  }
}
