package dev.whittle.graph;

import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set of ids, all 64-bit integers or all strings, with lookup in constant time. The text
 * "7", "7.0" and "7e+00" all mean the integer 7; "007" is a string of its own. Immutable and
 * thread-safe.
 */
public final class Ids implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern SCIENTIFIC =
      Pattern.compile("-?\\d(\\.\\d{1,20})?[eE]\\+(0\\d|1[0-5])");

  private static final Pattern INVISIBLE = Pattern.compile("[\\s\\p{Z}\\p{Cf}]");

  /** Cyrillic and Greek capitals, and the Latin ones that they pass for. */
  private static final String FOREIGN = "АВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";

  private static final String LATIN = "ABEKMHOPCTXABEZHIKMNOPTYX";

  // At most one of the two is not empty.
  private final long[] numbers;
  private final String[] names;

  private transient volatile @Nullable LongIndex byNumber;
  private transient volatile @Nullable Map<String, Integer> byName;
  private transient volatile @Nullable Map<String, String> byLooseName;

  Ids(long[] numbers, String[] names) {
    this.numbers = numbers;
    this.names = names;
  }

  int size() {
    return numbers.length + names.length;
  }

  /** Whether every id is an integer. */
  public boolean areIntegers() {
    return names.length == 0;
  }

  /** The id at an index, if {@link #areIntegers}. */
  public long number(int index) {
    return numbers[index];
  }

  /** The id at an index, as text. */
  public String name(int index) {
    return areIntegers() ? Long.toString(numbers[index]) : names[index];
  }

  /** The index of an id, or -1. */
  int indexOf(long id) {
    if (!areIntegers()) {
      return indexOf(Long.toString(id));
    }
    int last = numbers.length - 1;
    if (last < 0 || id < numbers[0] || id > numbers[last]) {
      return -1;
    }
    if (numbers[last] - numbers[0] == last) {
      return (int) (id - numbers[0]);
    }
    LongIndex index = byNumber;
    if (index == null) {
      index = new LongIndex();
      Arrays.stream(numbers).forEach(index::add);
      byNumber = index;
    }
    return index.indexOf(id);
  }

  /** The index of an id, or -1. */
  public int indexOf(String id) {
    Long number = integer(id);
    if (areIntegers()) {
      return number == null ? -1 : indexOf(number);
    }
    Map<String, Integer> index = byName;
    if (index == null) {
      index = new HashMap<>();
      for (int i = 0; i < names.length; i++) {
        index.put(names[i], i);
      }
      byName = index;
    }
    return index.getOrDefault(plain(id), -1);
  }

  /** An id that is this text but for what {@link #loose} leaves out. */
  public Optional<String> nearMatch(String text) {
    if (areIntegers()) {
      return Optional.of(loose(text)).filter(id -> indexOf(id) >= 0);
    }
    Map<String, String> index = byLooseName;
    if (index == null) {
      index = new HashMap<>();
      for (String name : names) {
        index.putIfAbsent(loose(name), name);
      }
      byLooseName = index;
    }
    return Optional.ofNullable(index.get(loose(text)));
  }

  /** One spelling for all those of an id. */
  public static String plain(String id) {
    Long number = integer(id);
    return number == null ? composed(id) : number.toString();
  }

  /**
   * What is left of an id without letter case, spaces, leading zeros, and forms of a character that
   * look alike.
   */
  public static String loose(String id) {
    String bare =
        INVISIBLE
            .matcher(Normalizer.normalize(id, Normalizer.Form.NFKC))
            .replaceAll("")
            .replaceAll("\\p{Pd}|\\u2212", "-");
    Long number = integer(bare.replaceFirst("^\\+?0*(?=\\d)", ""));
    // By way of capitals, so that ß meets SS.
    String capitals = bare.toUpperCase(Locale.ROOT);
    for (int k = 0; k < FOREIGN.length(); k++) {
      capitals = capitals.replace(FOREIGN.charAt(k), LATIN.charAt(k));
    }
    return number == null ? composed(capitals.toLowerCase(Locale.ROOT)) : number.toString();
  }

  /** The integer that the text spells without leading zeros, or null. */
  static @Nullable Long integer(String id) {
    if (id.indexOf('+') > 0 && SCIENTIFIC.matcher(id).matches()) {
      // R writes 100000 as 1e+05. From twelve digits on, spreadsheets round to this form.
      BigDecimal value = new BigDecimal(id);
      boolean whole = value.stripTrailingZeros().scale() <= 0;
      return whole && (value.scale() >= 0 || value.abs().longValue() < 100_000_000_000L)
          ? value.longValue()
          : null;
    }
    int point = id.indexOf('.');
    int end = point < 0 ? id.length() : point;
    int first = id.startsWith("-") ? 1 : 0;
    if (end == first || end - first > 19 || (id.charAt(first) == '0' && end > 1)) {
      return null;
    }
    for (int at = first; at < id.length(); at++) {
      char c = id.charAt(at);
      if (at != point && (c < '0' || c > (at < end ? '9' : '0'))) {
        return null;
      }
    }
    try {
      return Long.parseLong(id, 0, end, 10);
    } catch (NumberFormatException tooLarge) {
      return null;
    }
  }

  /** An accent is the same whether it is stored with its letter or after it. */
  static String composed(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }

  long[] numbers() {
    return numbers.clone();
  }

  String[] names() {
    return names.clone();
  }
}
