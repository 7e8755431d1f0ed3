package dev.whittle.io.input;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Folders in which a log says which files count. Read as plain Parquet, they would give back
 * deleted rows.
 */
final class TableFolders {
  private static final String DELTA_LOG = "_delta_log";
  private static final String EXPORT =
      "which Whittle does not read. Export it as Parquet, or load it with its own connector and use"
          + " the MLlib stages";

  private TableFolders() {}

  static boolean isDelta(FileSystem system, FileStatus entry) throws IOException {
    return entry.isDirectory() && system.exists(new Path(entry.getPath(), DELTA_LOG));
  }

  /** Refuses a folder that is such a table, or a partition of one. */
  static void refuseAround(FileSystem system, Path path) throws IOException {
    if (system.getFileStatus(path).isFile()) {
      return;
    }
    for (Path folder = path; folder != null; folder = folder.getParent()) {
      Set<String> present = new HashSet<>();
      try {
        for (String name : List.of(DELTA_LOG, ".hoodie", "metadata")) {
          if (system.exists(new Path(folder, name))) {
            present.add(name);
          }
        }
      } catch (AccessDeniedException | AccessControlException beyondReach) {
        return;
      }
      refuse(system, folder, present::contains);
      if (!folder.getName().matches("data|.+=.*|\\d+|\\w\\w")) {
        return;
      }
    }
  }

  /** Refuses a folder whose entries show it to be such a table. */
  static void refuse(FileSystem system, Path folder, Predicate<String> holds) throws IOException {
    String name = Locations.show(folder);
    if (holds.test(DELTA_LOG)) {
      throw new BadInputException(
          "%s is a Delta table, whose files cannot be read as they lie. Give just its folder as an"
              + " --input, and pick rows with --where.",
          name);
    } else if (holds.test(".hoodie")) {
      throw new BadInputException("%s is a Hudi table, %s.", name, EXPORT);
    } else if (holds.test("metadata")
        && system.listStatus(
                    new Path(folder, "metadata"), file -> file.getName().contains(".metadata.json"))
                .length
            > 0) {
      throw new BadInputException("%s is an Iceberg table, %s.", name, EXPORT);
    }
  }
}
