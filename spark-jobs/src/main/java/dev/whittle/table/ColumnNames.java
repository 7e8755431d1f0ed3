package dev.whittle.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Names of results that are made from users' text. */
public final class ColumnNames {
  private ColumnNames() {}

  /** Names that every output format takes, and that differ even in lower case. */
  public static List<String> distinct(String prefix, List<String> texts) {
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String text : texts) {
      String plain = prefix + text.replaceAll("\\W", "_");
      String name = plain;
      for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
        name = plain + "_" + copy;
      }
      names.add(name);
    }
    return names;
  }
}
