package dev.whittle;

import java.io.Serializable;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Date;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A format and its arguments, in which the {@linkplain Setting settings} are yet to be named. */
final class Message implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String format;

  /** Settings, nested messages, and values that are immutable and serialisable. */
  private final @Nullable Object[] arguments;

  private Message(String format, @Nullable Object... arguments) {
    this.format = format;
    this.arguments = arguments;
  }

  /** Takes a snapshot: the message keeps no reference to an argument that could change. */
  @SuppressWarnings("AnnotateFormatMethod")
  static Message of(String format, @Nullable Object... arguments) {
    if (Arrays.stream(arguments)
        .noneMatch(value -> value instanceof Setting || value instanceof BadInputException)) {
      return new Message("%s", String.format(Locale.ROOT, format, arguments));
    }
    return new Message(format, Arrays.stream(arguments).map(Message::snapshot).toArray());
  }

  /** Keeps what a conversion such as {@code %d} needs whole, and the text of anything else. */
  @SuppressWarnings("JavaUtilDate")
  private static @Nullable Object snapshot(@Nullable Object value) {
    if (value instanceof BadInputException nested) {
      return nested.unnamed();
    }
    if (value instanceof Date date) {
      return date.clone();
    }
    return value == null || value instanceof Setting || isJdkValue(value)
        ? value
        : value.toString();
  }

  private static boolean isJdkValue(Object value) {
    return switch (value.getClass().getPackageName()) {
      case "java.lang", "java.math" ->
          value instanceof Number || value instanceof Character || value instanceof Boolean;
      case "java.time" -> value instanceof TemporalAccessor;
      default -> false;
    };
  }

  /** The text in the root locale. Plain words that open it get a capital; other names do not. */
  String render(Function<Setting, String> naming) {
    @Nullable Object[] named = arguments.clone();
    for (int i = 0; i < named.length; i++) {
      if (arguments[i] instanceof Message nested) {
        named[i] = nested.render(naming);
      } else if (arguments[i] instanceof Setting setting) {
        String name = naming.apply(setting);
        boolean capital = i == 0 && format.startsWith("%s") && name.equals(setting.toString());
        named[i] = capital ? Character.toUpperCase(name.charAt(0)) + name.substring(1) : name;
      }
    }
    return String.format(Locale.ROOT, format, named);
  }
}
