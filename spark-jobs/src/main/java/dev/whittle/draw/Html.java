package dev.whittle.draw;

import java.util.Arrays;
import java.util.Locale;

/** Builds markup in which whatever is passed as an argument stays text. */
public final class Html {
  private final StringBuilder text = new StringBuilder();

  /** Appends a template of our own. Arguments other than numbers are escaped. */
  @SuppressWarnings("AnnotateFormatMethod")
  public Html add(String template, Object... arguments) {
    Object[] safe =
        Arrays.stream(arguments).map(a -> a instanceof Number ? a : escape(a.toString())).toArray();
    return markup(String.format(Locale.ROOT, template, safe));
  }

  /** Appends markup that holds nothing unescaped from a user. */
  public Html markup(String trusted) {
    text.append(trusted);
    return this;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
