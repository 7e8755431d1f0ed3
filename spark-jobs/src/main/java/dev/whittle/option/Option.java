package dev.whittle.option;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of an option. The command line, job files, MLlib's parameters and {@code
 * model.json} are all made from it.
 *
 * <pre>{@code
 * Option<Integer> STEPS =
 *     Option.of("steps", "K", OptionType.atLeast(1))
 *         .usedBy(Scope.VARIATIONAL)
 *         .stored()
 *         .help("The most variational steps.");
 * }</pre>
 *
 * <p>Immutable. Two declarations are different options, even if they have the same key.
 *
 * @param <T> its value
 */
public final class Option<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How an option appears on a command line. */
  public enum Syntax {
    /** {@code --key VALUE}. For a list, it may be repeated, and commas separate values. */
    NAMED,
    /** The same, but commas are part of the value. */
    VERBATIM,
    /** A bare argument. */
    POSITIONAL
  }

  private final String key;
  private final String label;
  private final OptionType<T> type;
  private final String help;
  private final Syntax syntax;
  private final boolean required;
  private final String param;
  private final @Nullable List<String> fallback;
  private final @Nullable String fallbackInWords;
  private final @Nullable Scope scope;
  private final @Nullable String pointer;

  private Option(Builder<T> declared, String help) {
    this.key = declared.key;
    this.label = declared.label;
    this.type = declared.type;
    this.help = help;
    this.syntax = declared.syntax;
    this.required = declared.required;
    this.param = declared.param;
    this.fallback = declared.fallback;
    this.fallbackInWords = declared.fallbackInWords;
    this.scope = declared.scope;
    this.pointer = declared.pointer;
  }

  /**
   * Begins a declaration.
   *
   * @param key the flag without its dashes
   * @param label what stands for the value in the help
   */
  public static <T> Builder<T> of(String key, String label, OptionType<T> type) {
    return new Builder<>(key, label, type);
  }

  /** Begins the declaration of a list of such values, which is empty by default. */
  public static <T> Builder<List<T>> list(String key, String label, OptionType<T> element) {
    Builder<List<T>> builder = of(key, label, element.list());
    builder.fallback = List.of();
    return builder;
  }

  /** Begins the declaration of a switch, which is off by default. */
  public static Builder<Boolean> flag(String key) {
    return of(key, "", OptionType.FLAG).orElse("false");
  }

  /** Begins the declaration of a column's name. MLlib calls it by its key and "Col". */
  public static Builder<String> column(String key) {
    return of(key, "COL", OptionType.TEXT).param(key + "Col");
  }

  public String key() {
    return key;
  }

  /** Its name on a command line. */
  public String flag() {
    return syntax == Syntax.POSITIONAL ? label : "--" + key;
  }

  /** Its name as an MLlib parameter. */
  public String param() {
    return param;
  }

  public String label() {
    return label;
  }

  public OptionType<T> type() {
    return type;
  }

  public Syntax syntax() {
    return syntax;
  }

  public boolean isRequired() {
    return required;
  }

  /** What a run must have for this option to matter. */
  public Optional<Scope> scope() {
    return Optional.ofNullable(scope);
  }

  /** Its place in {@code model.json}, as a JSON pointer, if models keep it. */
  public Optional<String> pointer() {
    return Optional.ofNullable(pointer);
  }

  /** Its default. */
  public Optional<T> fallback() {
    return Optional.ofNullable(fallback).map(texts -> read(flag(), texts));
  }

  /**
   * Reads what a user gave.
   *
   * @param name what that user calls this option
   * @throws BadInputException if a text is not of the type, or is out of its range
   */
  public T read(String name, List<String> texts) {
    return type.reader().read(name, texts);
  }

  /** The help, followed by the range and the default. */
  public String description() {
    String range = type.range();
    String usual =
        fallbackInWords != null
            ? fallbackInWords
            : type.form() == OptionType.Form.FLAG || fallback == null || fallback.isEmpty()
                ? null
                : fallback.get(0);
    return help
        + (range.isEmpty()
            ? ""
            : " " + range.substring(0, 1).toUpperCase(Locale.ROOT) + range.substring(1) + ".")
        + (usual == null ? "" : " Default: " + usual + ".");
  }

  @Override
  public String toString() {
    return flag();
  }

  /**
   * A declaration in the making, which {@link #help} ends.
   *
   * @param <T> the option's value
   */
  public static final class Builder<T> {
    private final String key;
    private final String label;
    private final OptionType<T> type;
    private Syntax syntax = Syntax.NAMED;
    private boolean required;
    private String param;
    private @Nullable List<String> fallback;
    private @Nullable String fallbackInWords;
    private @Nullable Scope scope;
    private @Nullable String pointer;

    private Builder(String key, String label, OptionType<T> type) {
      this.key = key;
      this.label = label;
      this.type = type;
      this.param = camelCase(key);
    }

    private static String camelCase(String key) {
      return Pattern.compile("-(.)")
          .matcher(key)
          .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    }

    /** The default, as a user would write it. */
    public Builder<T> orElse(String text) {
      fallback = List.of(text);
      return this;
    }

    /** A default that depends on the data or the model, in words. */
    public Builder<T> otherwise(String words) {
      fallbackInWords = words;
      return this;
    }

    public Builder<T> required() {
      required = true;
      return this;
    }

    public Builder<T> syntax(Syntax value) {
      syntax = value;
      return this;
    }

    /** Its name in MLlib, if that is not its key in camel case. */
    public Builder<T> param(String name) {
      param = name;
      return this;
    }

    /** Has a run that lacks this scope warn that the option has no effect. */
    public Builder<T> usedBy(Scope value) {
      scope = value;
      return this;
    }

    /** Has models keep it, under {@code tuning}. */
    public Builder<T> stored() {
      return storedAt("/tuning/" + camelCase(key));
    }

    /** Has models keep it at a JSON pointer. */
    public Builder<T> storedAt(String place) {
      pointer = place;
      return this;
    }

    public Option<T> help(String text) {
      return new Option<>(this, text);
    }
  }
}
