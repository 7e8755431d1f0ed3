package dev.whittle.io.stored;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;

/**
 * A local disk that stops changing after some steps, as it does for a process that is killed. Under
 * the scheme {@code objects} it also behaves as s3a does: a file appears when it is closed, a
 * rename onto a file throws, and a folder moves file by file.
 */
public final class FaultyFiles extends RawLocalFileSystem {
  /** The changes that may still be made. */
  static final AtomicInteger STEPS = new AtomicInteger(Integer.MAX_VALUE);

  /** What happens in place of any further one. */
  static volatile Supplier<Error> failure = Killed::new;

  private URI uri = URI.create("file:///");

  /** Nothing catches it, and whatever cleans up after it fails too. */
  static final class Killed extends Error {
    private static final long serialVersionUID = 1L;
  }

  static Configuration settings() {
    Configuration hadoop = new Configuration();
    for (String scheme : List.of("file", "objects")) {
      hadoop.set("fs." + scheme + ".impl", FaultyFiles.class.getName());
      hadoop.setBoolean("fs." + scheme + ".impl.disable.cache", true);
    }
    return hadoop;
  }

  @Override
  public void initialize(URI name, Configuration hadoop) throws IOException {
    super.initialize(name, hadoop);
    uri = URI.create(name.getScheme() + ":///");
  }

  @Override
  public URI getUri() {
    return uri == null ? super.getUri() : uri;
  }

  private boolean holdsObjects() {
    return uri.getScheme().equals("objects");
  }

  private static void step() {
    if (STEPS.getAndDecrement() <= 0) {
      throw failure.get();
    }
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    java.nio.file.Path file = pathToFile(path).toPath();
    if (!holdsObjects()) {
      step();
      Files.write(
          Files.createDirectories(file.getParent()).resolve(file.getFileName()), new byte[0]);
    }
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            step();
            Files.write(
                Files.createDirectories(file.getParent()).resolve(file.getFileName()),
                toByteArray());
          }
        },
        null);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (holdsObjects() && exists(to)) {
      throw new FileAlreadyExistsException(to + " exists");
    }
    if (holdsObjects() && pathToFile(from).isDirectory()) {
      for (String name : pathToFile(from).list()) {
        rename(new Path(from, name), new Path(to, name));
      }
      return delete(from, true);
    }
    step();
    pathToFile(to).getParentFile().mkdirs();
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    for (String name : Objects.requireNonNullElse(pathToFile(path).list(), new String[0])) {
      delete(new Path(path, name), true);
    }
    step();
    return super.delete(path, recursive);
  }
}
