package dev.whittle.option;

import dev.whittle.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The values that an option takes. Every front end hands them over as text, so there is one way to
 * read and check them.
 *
 * @param <T> the value, once it is read
 * @param form what a typed front end, such as MLlib, holds the value as
 * @param range the allowed values in words, or empty if the form says it all
 * @param writer turns a value into the Java type of its form
 */
public record OptionType<T>(Form form, String range, Reader<T> reader, Writer<T> writer)
    implements Serializable {

  /** Boolean, Integer, Long, Double, String, or a list of the last two. */
  public enum Form {
    FLAG,
    INTEGER,
    LONG,
    NUMBER,
    TEXT,
    NUMBERS,
    TEXTS;

    public boolean isList() {
      return this == NUMBERS || this == TEXTS;
    }
  }

  /** Reads the texts that were given for an option, which errors call by this name. */
  @FunctionalInterface
  public interface Reader<T> extends Serializable {
    T read(String name, List<String> texts);
  }

  /** Reads one text. */
  @FunctionalInterface
  public interface Parser<T> extends Serializable {
    T parse(String name, String text);
  }

  /** Gives a value in its form. */
  @FunctionalInterface
  public interface Writer<T> extends Serializable {
    Object write(T value);
  }

  /** A condition on a number. */
  @FunctionalInterface
  public interface Allowed extends Serializable {
    boolean test(double value);
  }

  public static final OptionType<String> TEXT = parsed(Form.TEXT, (name, text) -> text);

  public static final OptionType<Boolean> FLAG =
      parsed(
          Form.FLAG,
          (name, text) -> {
            if (!text.matches("(?i)true|false")) {
              throw refusal(name, "true or false", quoted(text));
            }
            return Boolean.valueOf(text);
          });

  public static final OptionType<Long> LONG = parsed(Form.LONG, OptionType::parseWhole);

  public static final OptionType<Double> NUMBER = parsed(Form.NUMBER, OptionType::parseNumber);

  public static final OptionType<Double> POSITIVE =
      number("positive and finite", value -> value > 0 && Double.isFinite(value));

  /** A type with a syntax of its own, such as a length with a unit. */
  public static <T> OptionType<T> parsed(Form form, Parser<T> parser) {
    return single(form, "", parser, value -> value);
  }

  /** Whole numbers between two, which are included. */
  public static OptionType<Integer> whole(int lowest, int highest) {
    return whole(lowest, highest, String.format(Locale.ROOT, "from %,d to %,d", lowest, highest));
  }

  public static OptionType<Integer> atLeast(int lowest) {
    return whole(lowest, Integer.MAX_VALUE, lowest + " or more");
  }

  private static OptionType<Integer> whole(int lowest, int highest, String range) {
    return single(
        Form.INTEGER,
        range,
        (name, text) -> {
          long value = parseWhole(name, text);
          if (value < lowest || value > highest) {
            throw refusal(name, value > Integer.MAX_VALUE ? "at most " + highest : range, text);
          }
          return (int) value;
        },
        value -> value);
  }

  /** The numbers that meet a condition, which the range puts in words. */
  public static OptionType<Double> number(String range, Allowed allowed) {
    return single(
        Form.NUMBER,
        range,
        (name, text) -> {
          double value = parseNumber(name, text);
          if (!allowed.test(value)) {
            throw refusal(name, range, text);
          }
          return value;
        },
        value -> value);
  }

  /** The constants of an enum, by their {@linkplain #key keys} in any letter case. */
  public static <E extends Enum<E>> OptionType<E> choice(Class<E> type) {
    String range =
        Arrays.stream(type.getEnumConstants())
            .map(OptionType::key)
            .collect(Collectors.joining(", ", "one of ", ""));
    return single(
        Form.TEXT,
        range,
        (name, text) ->
            Arrays.stream(type.getEnumConstants())
                .filter(constant -> key(constant).equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> refusal(name, range, quoted(text))),
        OptionType::key);
  }

  /** A constant's name in options and stored models, such as {@code student-t}. */
  public static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Any number of values of this type. */
  public OptionType<List<T>> list() {
    return new OptionType<>(
        form == Form.NUMBER ? Form.NUMBERS : Form.TEXTS,
        range,
        (name, texts) -> texts.stream().map(text -> reader.read(name, List.of(text))).toList(),
        values -> values.stream().map(writer::write).toList());
  }

  private static <T> OptionType<T> single(
      Form form, String range, Parser<T> parser, Writer<T> writer) {
    return new OptionType<>(form, range, (name, texts) -> parser.parse(name, texts.get(0)), writer);
  }

  private static long parseWhole(String name, String text) {
    try {
      return Long.parseLong(text.strip());
    } catch (NumberFormatException e) {
      throw refusal(name, "a whole number", quoted(text)).because(e);
    }
  }

  private static double parseNumber(String name, String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw refusal(name, "a number", quoted(text)).because(e);
    }
  }

  private static String quoted(String text) {
    return "'" + text + "'";
  }

  private static BadInputException refusal(String name, String range, String given) {
    return new BadInputException("%s must be %s, not %s.", name, range, given);
  }
}
