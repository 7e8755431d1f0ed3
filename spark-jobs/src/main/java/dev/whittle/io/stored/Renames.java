package dev.whittle.io.stored;

import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/**
 * Moves on any Hadoop file system. Object stores cannot rename in one step, but they write each
 * file in one.
 */
final class Renames {
  private static final Set<String> ATOMIC = Set.of("file", "hdfs", "viewfs", "webhdfs", "swebhdfs");

  private Renames() {}

  /** Whether a store is known to rename a file or a folder in one step. */
  static boolean areAtomic(FileSystem files) {
    return ATOMIC.contains(files.getUri().getScheme());
  }

  /** Moves to a path that is free. */
  static void move(FileSystem files, Path from, Path to) throws IOException {
    // Hadoop moves into a folder that has appeared there meanwhile, and calls that a success.
    Path nested = Locations.child(to, from.getName());
    if (!files.rename(from, to)
        || (from.getName().startsWith(".") && files.exists(nested) && files.rename(nested, from))) {
      throw new IOException("it could not be renamed into place");
    }
  }

  /** Moves a file to a path that may hold one. A reader finds the old file or the new. */
  static void replace(FileSystem files, Path from, Path to) throws IOException {
    if (Locations.isLocal(to) || !files.exists(to)) {
      move(files, from, to);
    } else if (areAtomic(files)) {
      FileContext.getFileContext(files.getUri(), files.getConf())
          .rename(from, to, org.apache.hadoop.fs.Options.Rename.OVERWRITE);
    } else {
      copy(files, from, to);
      files.delete(from, false);
    }
  }

  /** Closing publishes an object, so a copy that fails is never closed. */
  private static void copy(FileSystem files, Path from, Path to) throws IOException {
    try (InputStream in = files.open(from)) {
      FSDataOutputStream out = files.create(to, true);
      try {
        in.transferTo(out);
      } catch (IOException e) {
        if (out.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
          out.abort();
        }
        throw e;
      }
      out.close();
    }
  }
}
