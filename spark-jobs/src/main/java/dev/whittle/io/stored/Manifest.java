package dev.whittle.io.stored;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The lists that mark a folder as Whittle's. Spark ignores their names.
 *
 * @param whole the entries of the last write that finished
 * @param pending those that a later write may have left beside them, if it is under way or was
 *     killed
 */
public record Manifest(Set<String> whole, Set<String> pending) {
  static final String WHOLE = "_WHITTLE";
  static final String PENDING = "_WHITTLE_PENDING";

  /** The lists of a folder. Those that it lacks are empty. */
  static Manifest of(FileSystem files, Path folder) throws IOException {
    Set<String> pending = lines(files, new Path(folder, PENDING));
    return new Manifest(lines(files, new Path(folder, WHOLE)), pending);
  }

  private static Set<String> lines(FileSystem files, Path list) throws IOException {
    try (InputStream in = files.open(list)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .collect(Collectors.toSet());
    } catch (FileNotFoundException absent) {
      return Set.of();
    }
  }

  /** Whether an entry is no part of the finished output. */
  public boolean isUnfinished(String entry) {
    return pending.contains(entry) && !whole.contains(entry);
  }

  /** Whether an entry may be deleted when the folder is replaced. */
  boolean owns(String entry) {
    return whole.contains(entry)
        || pending.contains(entry)
        || isList(entry)
        || entry.equals(".DS_Store");
  }

  static boolean isList(String entry) {
    return entry.equals(WHOLE) || entry.equals(PENDING);
  }

  /**
   * The lists of a folder with these entries, if a write to it has not finished. Else they are
   * empty.
   */
  public static Manifest ofUnfinished(FileSystem files, Path folder, Set<String> entries)
      throws IOException {
    return entries.contains(PENDING) ? of(files, folder) : new Manifest(Set.of(), Set.of());
  }
}
