package dev.whittle.io.csv;

import java.util.regex.Pattern;

/**
 * The apostrophe that keeps a spreadsheet from running text as a formula. Whittle writes it, and
 * takes it off again on reading.
 */
public final class Guards {
  /**
   * Text that needs one: it starts like a formula and is not just a number, or it would be taken
   * for guarded.
   */
  public static final String NEEDED = "^(?![-+]?[0-9.,]+([eE][-+]?[0-9]+)?\\z)'*[-=+@\\t\\r]";

  private static final Pattern GUARDED = Pattern.compile("'+[-=+@\\t\\r]");

  private Guards() {}

  static String removed(String cell) {
    return cell.startsWith("'") && GUARDED.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
