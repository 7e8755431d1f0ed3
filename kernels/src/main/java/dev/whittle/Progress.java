package dev.whittle;

/**
 * Hears what long work is doing, one sentence at a time. Only {@link #report} needs implementing:
 *
 * <pre>{@code
 * Progress progress = (level, message) -> System.err.println(level + ": " + message);
 * }</pre>
 */
@FunctionalInterface
@SuppressWarnings("AnnotateFormatMethod")
@Api
public interface Progress {
  /** Discards everything. */
  Progress SILENT = (level, message) -> {};

  /** How much a message matters: a step or a fact, or else a reason to doubt the result. */
  @Api
  enum Level {
    INFO,
    WARNING
  }

  /** Takes one finished message. */
  void report(Level level, String message);

  /**
   * What {@link #info} and {@link #warn} call a setting among their arguments: by default, its
   * plain words. {@link #redirected} keeps it for a listener that passes messages on.
   */
  @Internal
  default String name(Setting setting) {
    return setting.toString();
  }

  /** Reports a step or a fact, formatted in the root locale. */
  default void info(String format, Object... arguments) {
    report(Level.INFO, Message.of(format, arguments).render(this::name));
  }

  /** Reports a reason to doubt the result, formatted in the root locale. */
  default void warn(String format, Object... arguments) {
    report(Level.WARNING, Message.of(format, arguments).render(this::name));
  }

  /** The same without the steps and facts. */
  @Internal
  default Progress warningsOnly() {
    return redirected(
        (level, message) -> {
          if (level == Level.WARNING) {
            report(level, message);
          }
        });
  }

  /** A listener that names settings as this one does, and gives each message to another. */
  @Internal
  default Progress redirected(Progress sink) {
    Progress naming = this;
    return new Progress() {
      @Override
      public void report(Level level, String message) {
        sink.report(level, message);
      }

      @Override
      public String name(Setting setting) {
        return naming.name(setting);
      }
    };
  }
}
