package dev.whittle;

import java.util.Locale;

/**
 * A request that cannot be met because of its data or options. The message is complete: it names
 * the culprit and the remedy, and the command line prints nothing else.
 */
@Api
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Builds the message as {@link String#format} does, in the root locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public BadInputException(String format, Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }

  /** Keeps the failure behind the message, for {@code --verbose}. */
  @Internal
  public BadInputException because(Throwable cause) {
    initCause(cause);
    return this;
  }
}
