package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.io.Failures;
import java.io.PrintWriter;
import java.io.StringWriter;
import picocli.CommandLine;

/** Why a command failed, in the one message that its user gets. */
public record Failure(boolean isBadInput, String message) {
  /** Looks under Spark's layers of exceptions for a cause that a user can act on. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof CommandLine.ParameterException e) {
      StringWriter suggestions = new StringWriter();
      CommandLine.UnmatchedArgumentException.printSuggestions(
          e, new PrintWriter(suggestions, true));
      return new Failure(
          true,
          String.format(
                  "%s. See '%s --help'.%n%s",
                  e.getMessage(), e.getCommandLine().getCommandSpec().qualifiedName(), suggestions)
              .strip());
    }
    return Failures.badInput(thrown)
        .map(bad -> new Failure(true, bad.message(Failure::flag)))
        .orElseGet(
            () ->
                new Failure(
                    false,
                    Failures.causes(thrown).stream().anyMatch(OutOfMemoryError.class::isInstance)
                        ? "Out of memory. Raise --driver-memory or --executor-memory."
                        : Failures.rootMessage(thrown) + " (--verbose shows where.)"));
  }

  /** A setting of the library, as a command's user knows it. */
  public static String flag(Setting setting) {
    return "--" + setting.key();
  }

  /** The exit status: 2 for bad input, and 1 for anything else. */
  int status() {
    return isBadInput ? 2 : 1;
  }

  RuntimeException asException() {
    return isBadInput ? new BadInputException("%s", message) : new IllegalStateException(message);
  }
}
