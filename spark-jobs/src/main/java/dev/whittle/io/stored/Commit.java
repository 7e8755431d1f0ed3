package dev.whittle.io.stored;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;

/**
 * Moves a finished file or folder from its scratch into its place, so that no reader meets half of
 * it.
 *
 * <p>Where one rename cannot do that, the new entries join the old ones, one small file that names
 * them is replaced, and the old ones go.
 */
record Commit(FileSystem files, Scratch scratch, Path target) {
  /** Spark's sign to other programs that a table is whole. */
  private static final String SUCCESS = "_SUCCESS";

  /** MLlib's parameters, which a pipeline expects at the top of a stage's folder. */
  private static final String PARAMETERS = "metadata";

  /** Where a folder waits while a rename puts its successor in place. */
  static Path aside(Path target) {
    return Locations.child(target.getParent(), "." + target.getName() + ".whittle-old");
  }

  void of(Path staged) throws IOException {
    boolean isFolder = files.getFileStatus(staged).isDirectory();
    boolean exists = files.exists(target);
    if (exists && (isFolder != files.getFileStatus(target).isDirectory())) {
      list(staged);
      swap(staged);
    } else if (!isFolder) {
      Renames.replace(files, staged, target);
    } else {
      Optional<String> description = StoredFolder.description(files, staged);
      if (description.isPresent() && files.exists(new Path(target, description.get()))) {
        supersede(staged, description.get());
      } else if (Renames.areAtomic(files)) {
        list(staged);
        swap(staged);
      } else {
        merge(staged, description.orElse(SUCCESS));
      }
    }
  }

  private void list(Path staged) throws IOException {
    if (files.getFileStatus(staged).isDirectory()) {
      write(new Path(staged, Manifest.WHOLE), String.join("\n", entries(staged)));
    }
  }

  /** A reader that comes between the two renames finds the old folder {@link #aside}. */
  private void swap(Path staged) throws IOException {
    Path aside = aside(target);
    if (files.exists(target)) {
      files.delete(aside, true);
      Renames.move(files, target, aside);
    }
    try {
      Renames.move(files, staged, target);
    } catch (IOException e) {
      if (!files.exists(target) && files.exists(aside)) {
        files.rename(aside, target);
      }
      throw e;
    }
    files.delete(aside, true);
  }

  /**
   * Moves entries in one by one. The entry that tells other programs of a whole output comes last.
   */
  private void merge(Path staged, String last) throws IOException {
    Set<String> fresh = entries(staged);
    Set<String> old = announce(fresh);
    files.delete(new Path(target, last), false);
    for (String entry : fresh) {
      if (!entry.equals(last)) {
        files.delete(Locations.child(target, entry), true);
        Renames.move(files, Locations.child(staged, entry), Locations.child(target, entry));
      }
    }
    keepOnly(fresh, old);
    if (fresh.contains(last)) {
      Renames.move(files, new Path(staged, last), new Path(target, last));
    }
    files.delete(new Path(target, Manifest.PENDING), false);
  }

  /**
   * Puts a model or a spectrum into a folder of its own within the old one, and points the
   * description there.
   */
  private void supersede(Path staged, String description) throws IOException {
    Set<String> kept = stillRead(description);
    String own = "data-" + UUID.randomUUID();
    ObjectNode json =
        JsonFile.read(new Path(staged, description), files.getConf())
            .put(StoredFolder.POINTER, own);
    boolean hasParameters = files.exists(new Path(staged, PARAMETERS));

    Set<String> old = announce(Set.of(own, PARAMETERS));
    Renames.move(files, staged, new Path(target, own));
    publish(new Path(target, description), JsonFile.format(json) + "\n");

    kept.addAll(List.of(own, description));
    if (hasParameters) {
      files.delete(new Path(target, PARAMETERS), true);
      FileUtil.copy(
          files,
          new Path(new Path(target, own), PARAMETERS),
          files,
          new Path(target, PARAMETERS),
          false,
          files.getConf());
      kept.add(PARAMETERS);
    }
    keepOnly(kept, old);
    files.delete(new Path(target, Manifest.PENDING), false);
  }

  /**
   * Executors open the files in a model's folders long after the driver has read the rest. So such
   * a model outlives one replacement.
   */
  private Set<String> stillRead(String description) throws IOException {
    Path old;
    try {
      old =
          StoredFolder.contents(
              target, JsonFile.read(new Path(target, description), files.getConf()));
    } catch (BadInputException damaged) {
      return new TreeSet<>();
    }
    Set<String> folders = new TreeSet<>();
    for (FileStatus entry : children(old)) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && !name.equals(PARAMETERS) && !name.startsWith("data-")) {
        folders.add(old.equals(target) ? name : old.getName());
      }
    }
    return folders;
  }

  /**
   * Owns up to some entries before they are made, and to all that a kill could strand. Gives those
   * that are there now.
   */
  private Set<String> announce(Set<String> coming) throws IOException {
    Set<String> present = entries(target);
    publish(
        Manifest.PENDING,
        Stream.concat(present.stream(), coming.stream()).collect(Collectors.toSet()));
    return present;
  }

  private void keepOnly(Set<String> kept, Set<String> old) throws IOException {
    publish(Manifest.WHOLE, kept);
    for (String entry : old) {
      if (!kept.contains(entry)) {
        files.delete(Locations.child(target, entry), true);
      }
    }
  }

  private void publish(String list, Set<String> names) throws IOException {
    publish(new Path(target, list), String.join("\n", names));
  }

  /** Replaces a small file in one step. */
  private void publish(Path file, String text) throws IOException {
    if (Renames.areAtomic(files)) {
      Path draft = scratch.fresh();
      write(draft, text);
      Renames.replace(files, draft, file);
    } else {
      write(file, text);
    }
  }

  private void write(Path file, String text) throws IOException {
    try (OutputStream out = files.create(file)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private Set<String> entries(Path folder) throws IOException {
    return children(folder).stream()
        .map(entry -> entry.getPath().getName())
        .filter(name -> !Manifest.isList(name))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private List<FileStatus> children(Path folder) throws IOException {
    try {
      return List.of(files.listStatus(folder));
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }
}
