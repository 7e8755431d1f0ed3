package dev.whittle.io.input;

import dev.whittle.Progress;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Manifest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;

/**
 * Gathers the files under some folders. Only what is known to hold no data is left out without a
 * word.
 */
final class FolderWalk {
  /** Hidden folders in which programs keep notes of their own. */
  private static final Set<String> NOTES =
      Set.of("_spark_metadata", ".git", ".ipynb_checkpoints", "__pycache__");

  private final FileSystem system;
  private final Progress progress;
  private final List<FileStatus> files = new ArrayList<>();
  private final List<FileStatus> hidden = new ArrayList<>();

  private FolderWalk(FileSystem system, Progress progress) {
    this.system = system;
    this.progress = progress;
  }

  /** The files among some entries and under them, in order. */
  static List<FileStatus> files(FileSystem system, List<FileStatus> entries, Progress progress)
      throws IOException {
    FolderWalk walk = new FolderWalk(system, progress);
    for (FileStatus entry : entries) {
      walk.visit(entry);
    }
    if (!walk.hidden.isEmpty()) {
      progress.warn(
          "Passed over %s, because a name that starts with '_' or '.' is hidden. If there are data"
              + " in it, rename it.",
          InputFiles.names(walk.hidden));
    }
    walk.files.sort(Comparator.comparing(FileStatus::getPath));
    return walk.files;
  }

  private void visit(FileStatus entry) throws IOException {
    if (!entry.isDirectory()) {
      files.add(entry);
      return;
    }
    List<FileStatus> children =
        Listing.entries(
            system, entry.getPath(), name -> !Listing.isLitter(name) && !NOTES.contains(name));
    Set<String> names =
        children.stream().map(child -> child.getPath().getName()).collect(Collectors.toSet());
    TableFolders.refuse(system, entry.getPath(), names::contains);
    Manifest manifest = Manifest.ofUnfinished(system, entry.getPath(), names);
    if (!manifest.pending().isEmpty()) {
      progress.warn(
          "A write to %s is under way, or was killed. Only its last finished output is read.",
          Locations.show(entry.getPath()));
    }
    for (FileStatus child : children) {
      String name = child.getPath().getName();
      if (Listing.isHidden(name)
          && (child.isDirectory() || InputFiles.Format.byName(child).isPresent())) {
        hidden.add(child);
      } else if (!Listing.isHidden(name) && !manifest.isUnfinished(name)) {
        visit(child);
      }
    }
  }
}
