package dev.whittle.graph;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of text about the links of a graph. Each different text is held once. Immutable and
 * thread-safe.
 */
public final class Attribute implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A number as it would be written back. So 007 and +44 are text, and so is an id with more digits
   * than a double holds.
   */
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d+)?([eE][-+]\\d{1,2})?");

  private static final int MISSING = -1;

  private final String[] levels;

  /** Each link's index among the levels. */
  private final int[] codes;

  private Attribute(String[] levels, int[] codes) {
    this.levels = levels;
    this.codes = codes;
  }

  /** The texts of so many links, with null for a missing one. */
  public static Attribute of(int count, IntFunction<@Nullable String> texts) {
    Map<String, Integer> levels = new LinkedHashMap<>();
    int[] codes = new int[count];
    for (int link = 0; link < count; link++) {
      String text = texts.apply(link);
      codes[link] = text == null ? MISSING : levels.computeIfAbsent(text, unused -> levels.size());
    }
    return new Attribute(levels.keySet().toArray(String[]::new), codes);
  }

  public @Nullable String text(int link) {
    return codes[link] == MISSING ? null : levels[codes[link]];
  }

  /** The different texts. */
  public List<String> levels() {
    return List.of(levels);
  }

  public boolean isNumeric() {
    return Arrays.stream(levels).allMatch(level -> NUMBER.matcher(level).matches());
  }

  public boolean isWhole() {
    return isNumeric() && Arrays.stream(levels).allMatch(level -> level.matches("-?\\d+"));
  }

  /** Another column, whose texts follow from these. The function is called once for each. */
  public Attribute map(Function<String, @Nullable String> function) {
    Attribute mapped = of(levels.length, level -> function.apply(levels[level]));
    return new Attribute(
        mapped.levels,
        Arrays.stream(codes).map(code -> code == MISSING ? MISSING : mapped.codes[code]).toArray());
  }

  void store(NamedArrays arrays) {
    arrays.putTexts("levels", levels);
    arrays.putInts("codes", codes);
  }

  static Attribute restore(NamedArrays arrays, int links) {
    Attribute stored = new Attribute(arrays.texts("levels"), arrays.ints("codes"));
    GraphArrays.require(
        stored.codes.length == links
            && GraphArrays.within(stored.codes, MISSING, stored.levels.length),
        "attributes");
    return stored;
  }
}
