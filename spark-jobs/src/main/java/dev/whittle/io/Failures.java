package dev.whittle.io;

import dev.whittle.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.rdd.InputFileBlockHolder;

/** Finds the cause that a user can act on, under Spark's layers of exceptions. */
public final class Failures {
  private static final Pattern UNREADABLE_FILE =
      Pattern.compile(
          "(?:error while reading file|Parquet column cannot be converted in file)"
              + " (\\S+?)\\.?(?:\\s|$)");

  private static final Pattern FULL_DISK =
      Pattern.compile(
          "(?i)No space left on device|(Disk|DiskSpace) quota.* exceeded|could only be"
              + " (replicated|written) to 0");

  private Failures() {}

  /** The bad input behind a failure, if that is what it was. */
  public static Optional<BadInputException> badInput(Throwable failure) {
    for (Throwable cause : causes(failure)) {
      if (cause instanceof BadInputException bad) {
        return Optional.of(bad);
      }
    }
    for (Throwable cause : causes(failure)) {
      Matcher full = FULL_DISK.matcher(String.valueOf(cause.getMessage()));
      if (full.find()) {
        return Optional.of(
            new BadInputException(
                    "A disk is full (%s). Free some space at the output, or in Spark's scratch"
                        + " folder spark.local.dir.",
                    full.group())
                .because(failure));
      }
      Matcher unreadable = UNREADABLE_FILE.matcher(String.valueOf(cause.getMessage()));
      if (unreadable.find()) {
        return Optional.of(
            new BadInputException(
                    "%s is damaged, or unlike the other files: %s",
                    readable(unreadable.group(1)), rootMessage(failure))
                .because(failure));
      }
    }
    return Optional.empty();
  }

  /** Runs Spark work. Bad input that a task met is thrown as it is, unwrapped. */
  public static <T> T unwrapping(Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception e) {
      Optional<BadInputException> bad = badInput(e);
      if (bad.isPresent()) {
        throw bad.get();
      }
      throw e;
    }
  }

  /** A failure and each of its causes. */
  public static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(30).toList();
  }

  /** The first line of the deepest cause's message. */
  public static String rootMessage(Throwable failure) {
    List<Throwable> causes = causes(failure);
    Throwable root = causes.get(causes.size() - 1);
    return Objects.requireNonNullElse(root.getMessage(), root.toString())
        .strip()
        .lines()
        .findFirst()
        .orElse(root.toString());
  }

  /** The error for a cell of the file that the calling task is reading. */
  public static BadInputException badCell(String column, String problem) {
    return badCell(
        column, new BadInputException("%s%s", problem, problem.endsWith(".") ? "" : "."));
  }

  /** The same, for a problem that is an error already. */
  public static BadInputException badCell(String column, BadInputException problem) {
    String file = InputFileBlockHolder.getInputFilePath().toString();
    return new BadInputException(
        "%s '%s': %s Add --skip-invalid to leave such rows out.",
        file.isEmpty() ? "Column" : readable(file) + ", column", column, problem);
  }

  private static String readable(String uri) {
    return uri.replaceFirst("^file:/*/", "/").replace("%20", " ");
  }
}
