package dev.whittle.io;

import dev.whittle.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder that appears whole or not at all.
 *
 * <p>It is written under a hidden name beside its place, and then renamed. A folder cannot be
 * renamed over another, so the old one first steps aside; if the process dies at that instant,
 * {@link #recover} puts it back.
 */
public final class Output {
  /** Marks a folder as ours, and lists what we put in it. Spark ignores the name. */
  private static final String MANIFEST = "_WHITTLE";

  private final Path target;
  private final FileSystem files;
  private final Configuration hadoop;
  private final boolean overwrite;
  private final List<Path> inputs;

  private Output(Path target, Configuration hadoop, boolean overwrite, List<Path> inputs)
      throws IOException {
    this.target = target;
    this.files = Locations.fileSystem(target, hadoop);
    this.hadoop = hadoop;
    this.overwrite = overwrite;
    this.inputs = inputs;
  }

  /** Writes a file or a folder at a path that does not exist yet. */
  @FunctionalInterface
  public interface Contents {
    void writeTo(Path path) throws IOException;
  }

  /** Writes the bytes of a file. */
  @FunctionalInterface
  public interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Checks, before any work is done, that a path may be written and can be. */
  public static Output claim(
      String path, boolean overwrite, List<Path> inputs, Configuration hadoop) {
    Path target = Locations.resolve(path, hadoop);
    try {
      if (target.isRoot()) {
        throw new BadInputException("The output cannot be the root folder. Choose another.");
      }
      recover(target, hadoop);
      Output output = new Output(target, hadoop, overwrite, inputs);
      output.checkReplaceable();
      Path probe = output.staging();
      output.files.create(probe).close();
      output.files.delete(probe, false);
      return output;
    } catch (IOException e) {
      throw unwritable(target, e);
    }
  }

  /** Restores a folder whose replacement was cut short. */
  static void recover(Path target, Configuration hadoop) throws IOException {
    FileSystem files = Locations.fileSystem(target, hadoop);
    if (!target.isRoot() && !files.exists(target) && files.exists(aside(target))) {
      files.rename(aside(target), target);
    }
  }

  public Path path() {
    return target;
  }

  public Configuration hadoop() {
    return hadoop;
  }

  private void checkReplaceable() throws IOException {
    if (!files.exists(target)) {
      return;
    }
    String name = Locations.show(target);
    for (Path input : inputs) {
      if (Locations.overlap(target, input)) {
        throw new BadInputException(
            "Writing %s would replace the input %s. Choose another --output.",
            name, Locations.show(input));
      }
    }
    if (files.getFileStatus(target).isDirectory()) {
      Path manifest = new Path(target, MANIFEST);
      List<String> ours =
          files.exists(manifest)
              ? Locations.readText(manifest, hadoop).lines().toList()
              : List.of();
      for (String entry : entries(target)) {
        if (!ours.contains(entry) && !entry.equals(MANIFEST) && !entry.equals(".DS_Store")) {
          throw new BadInputException(
              "The folder %s holds '%s', which Whittle did not write, so it is never replaced."
                  + " Choose another --output.",
              name, entry);
        }
      }
      if (entries(target).isEmpty()) {
        return;
      }
    }
    if (!overwrite) {
      throw new BadInputException("%s exists. Add --overwrite to replace it.", name);
    }
  }

  /** Writes the output as one file. */
  public void writeFile(Bytes bytes) {
    write(
        path -> {
          try (OutputStream out = new BufferedOutputStream(files.create(path), 1 << 16)) {
            bytes.writeTo(out);
          }
        });
  }

  /** Writes the output. If that fails, whatever was at its path stays. */
  public void write(Contents contents) {
    withScratch(
        staged -> {
          contents.writeTo(staged);
          if (files.getFileStatus(staged).isDirectory()) {
            byte[] names = String.join("\n", entries(staged)).getBytes(StandardCharsets.UTF_8);
            try (OutputStream out = files.create(new Path(staged, MANIFEST))) {
              out.write(names);
            }
          }
          checkReplaceable();
          moveIntoPlace(staged);
        });
  }

  /** Lends a fresh hidden path beside the output, and removes what is left there afterwards. */
  public void withScratch(Contents work) {
    Path scratch = staging();
    try {
      try {
        work.writeTo(scratch);
      } finally {
        files.delete(scratch, true);
      }
    } catch (IOException e) {
      throw unwritable(target, e);
    }
  }

  private void moveIntoPlace(Path staged) throws IOException {
    boolean replaces = files.exists(target);
    // Renaming onto a folder would move into it. A file replaces a file in one step, where it can.
    boolean direct =
        !replaces || (files.getFileStatus(staged).isFile() && files.getFileStatus(target).isFile());
    if (direct && files.rename(staged, target)) {
      return;
    }
    Path aside = aside(target);
    files.delete(aside, true);
    if (!replaces || !files.rename(target, aside) || !files.rename(staged, target)) {
      recover(target, hadoop);
      throw new IOException("the finished output could not be renamed into place");
    }
    files.delete(aside, true);
  }

  private List<String> entries(Path folder) throws IOException {
    return Arrays.stream(files.listStatus(folder)).map(entry -> entry.getPath().getName()).toList();
  }

  private Path staging() {
    return new Path(target.getParent(), ".whittle-" + UUID.randomUUID());
  }

  private static Path aside(Path target) {
    return Locations.child(target.getParent(), "." + target.getName() + ".whittle-old");
  }

  private static BadInputException unwritable(Path target, IOException cause) {
    return new BadInputException(
            "Cannot write %s: %s. Check the folder, its permissions and its free space.",
            Locations.show(target), Failures.rootMessage(cause))
        .because(cause);
  }
}
