package dev.whittle;

import java.util.Locale;

/** Hears what long work is doing, one sentence at a time. */
@FunctionalInterface
@SuppressWarnings("AnnotateFormatMethod")
@Api
public interface Progress {
  /** Discards everything. */
  Progress SILENT = (level, message) -> {};

  /** How much a message matters. */
  @Api
  enum Level {
    INFO,
    WARNING
  }

  /** Takes one finished message. */
  void report(Level level, String message);

  /** Reports a step or a fact, formatted in the root locale. */
  default void info(String format, Object... arguments) {
    report(Level.INFO, String.format(Locale.ROOT, format, arguments));
  }

  /** Reports a reason to doubt the result, formatted in the root locale. */
  default void warn(String format, Object... arguments) {
    report(Level.WARNING, String.format(Locale.ROOT, format, arguments));
  }
}
