package dev.whittle.io.stored;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder that appears whole or not at all. It is written in a {@link Scratch}, and a
 * {@link Commit} moves it into place.
 */
public final class Output {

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
      Output output = new Output(target, hadoop, overwrite, inputs);
      output.recover();
      output.checkReplaceable();
      Scratch.sweep(output.files, target.getParent());
      Scratch.in(output.files, target.getParent()).close();
      return output;
    } catch (IOException | FSError e) {
      throw unwritable(target, e);
    }
  }

  /** Puts back a folder whose replacement was cut short. Only a writer may. */
  private void recover() throws IOException {
    Path found = locate(target, files);
    if (!found.equals(target)) {
      files.rename(found, target);
    }
  }

  /** Where a reader finds an output: at its path, or else beside it while it is being replaced. */
  public static Path locate(Path target, FileSystem files) throws IOException {
    return !target.isRoot() && !files.exists(target) && files.exists(Commit.aside(target))
        ? Commit.aside(target)
        : target;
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
      Manifest manifest = Manifest.of(files, target);
      List<String> entries =
          Listing.entries(files, target, any -> true).stream()
              .map(entry -> entry.getPath().getName())
              .toList();
      for (String entry : entries) {
        if (!manifest.owns(entry)) {
          throw new BadInputException(
              "The folder %s holds '%s', which Whittle did not write, so it is never replaced."
                  + " Choose another --output.",
              name, entry);
        }
      }
      // It is empty, or holds only the start of a write that was killed.
      if (manifest.whole().isEmpty() && StoredFolder.description(files, target).isEmpty()) {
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
    try (Scratch scratch = Scratch.in(files, target.getParent())) {
      Path staged = scratch.fresh();
      contents.writeTo(staged);
      scratch.requireIntact();
      checkReplaceable();
      new Commit(files, scratch, target).of(staged);
    } catch (IOException | FSError e) {
      throw unwritable(target, e);
    }
  }

  /** Lends a fresh hidden path beside the output, and removes what is left there afterwards. */
  public void withScratch(Contents work) {
    try (Scratch scratch = Scratch.in(files, target.getParent())) {
      work.writeTo(scratch.fresh());
    } catch (IOException | FSError e) {
      throw unwritable(target, e);
    }
  }

  private static BadInputException unwritable(Path target, Throwable cause) {
    return new BadInputException(
            "Cannot write %s: %s. Check the folder, its permissions and its free space.",
            Locations.show(target), Failures.rootMessage(cause))
        .because(cause);
  }
}
