package dev.whittle;

import java.util.function.Function;

/**
 * A request that cannot be met because of its data or settings. The message is complete: it names
 * the culprit and the remedy, so a program need show nothing else.
 */
@Api
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 2L;

  private final Message unnamed;

  /**
   * Builds the message as {@link String#format} does, in the root locale. An argument that is
   * itself a {@code BadInputException} stands for its message. The exception is serialisable
   * whatever the arguments are.
   */
  @SuppressWarnings("AnnotateFormatMethod")
  public BadInputException(String format, Object... arguments) {
    this(Message.of(format, arguments));
  }

  private BadInputException(Message unnamed) {
    super(unnamed.render(Setting::toString));
    this.unnamed = unnamed;
  }

  /**
   * The message with each {@link Setting} named by the caller, in nested exceptions too. {@link
   * #getMessage} names them in plain words.
   */
  @Internal
  public String message(Function<Setting, String> naming) {
    return unnamed.render(naming);
  }

  Message unnamed() {
    return unnamed;
  }

  /** Keeps the failure behind the message, for stack traces. */
  @Internal
  public BadInputException because(Throwable cause) {
    initCause(cause);
    return this;
  }
}
