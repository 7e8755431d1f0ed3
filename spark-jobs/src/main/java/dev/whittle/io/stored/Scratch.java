package dev.whittle.io.stored;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.LoggerFactory;

/**
 * A hidden folder beside an output, for work in progress.
 *
 * <p>Its name says which process made it. So the next run removes what a killed one left: at once
 * if both ran on one machine, and otherwise once it has lain untouched for a day.
 */
record Scratch(FileSystem files, Path folder) implements AutoCloseable {
  static final String PREFIX = ".whittle-";

  /** A file that is gone if another run has taken this one for dead. */
  private static final String TOKEN = "token";

  private static final Duration ABANDONED = Duration.ofDays(1);
  private static final String MACHINE = machine();
  private static final Pattern OF_THIS_MACHINE =
      Pattern.compile(Pattern.quote(PREFIX + MACHINE) + "-(\\d{1,18})-.*");

  static Scratch in(FileSystem files, Path parent) throws IOException {
    Path folder =
        new Path(
            parent,
            PREFIX + MACHINE + "-" + ProcessHandle.current().pid() + "-" + UUID.randomUUID());
    files.create(new Path(folder, TOKEN)).close();
    return new Scratch(files, folder);
  }

  /** A path in it that does not exist yet. */
  Path fresh() {
    return new Path(folder, PREFIX + UUID.randomUUID());
  }

  /** Makes sure that nothing has been removed from it. */
  void requireIntact() throws IOException {
    if (!files.exists(new Path(folder, TOKEN))) {
      throw new IOException("its work in progress, " + folder.getName() + ", was removed");
    }
  }

  @Override
  public void close() throws IOException {
    files.delete(folder, true);
  }

  /** Removes what dead runs left in a folder, as far as this user may. */
  static void sweep(FileSystem files, Path parent) {
    try {
      for (FileStatus left : files.listStatus(parent, path -> path.getName().startsWith(PREFIX))) {
        if (isAbandoned(files, left)) {
          files.delete(new Path(left.getPath(), TOKEN), false);
          files.delete(left.getPath(), true);
        }
      }
    } catch (IOException e) {
      // They are another user's, or another run is removing them. Neither hinders this one.
      LoggerFactory.getLogger(Scratch.class).debug("Leftovers stay in {}", parent, e);
    }
  }

  private static boolean isAbandoned(FileSystem files, FileStatus left) throws IOException {
    Matcher own = OF_THIS_MACHINE.matcher(left.getPath().getName());
    return own.matches()
        ? ProcessHandle.of(Long.parseLong(own.group(1))).isEmpty()
        : left.getPath().getName().matches(".*-[0-9a-f]{12}")
            && Instant.ofEpochMilli(lastTouched(files, left))
                .plus(ABANDONED)
                .isBefore(Instant.now());
  }

  private static long lastTouched(FileSystem files, FileStatus entry) throws IOException {
    // An object store makes up the times of folders.
    long last = entry.isFile() || Renames.areAtomic(files) ? entry.getModificationTime() : 0;
    if (entry.isDirectory()) {
      for (FileStatus child : files.listStatus(entry.getPath())) {
        last = Math.max(last, lastTouched(files, child));
      }
    }
    return last;
  }

  /**
   * Names the processes that this one can see. Without Linux's word for that, it names only this
   * one.
   */
  private static String machine() {
    UUID id;
    try {
      String scope =
          Files.readString(java.nio.file.Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(java.nio.file.Path.of("/proc/self/ns/pid"))
              + System.getProperty("user.name");
      id = UUID.nameUUIDFromBytes(scope.getBytes(StandardCharsets.UTF_8));
    } catch (IOException notLinux) {
      id = UUID.randomUUID();
    }
    return Long.toHexString(id.getLeastSignificantBits());
  }
}
