package dev.whittle.inference;

import dev.whittle.Api;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * A hyperparameter that can be given or learnt. All are positive, and are learnt as logarithms.
 *
 * @param part the part of the model that it belongs to; empty for the main kernel and the noise
 */
@Api
public record Parameter(Kind kind, String part) implements Serializable, Comparable<Parameter> {
  public static final Parameter NU = new Parameter(Kind.NU, "");
  public static final Parameter LENGTHSCALE = new Parameter(Kind.LENGTHSCALE, "");
  public static final Parameter VARIANCE = new Parameter(Kind.VARIANCE, "");
  public static final Parameter NOISE = new Parameter(Kind.NOISE, "");

  /** The length scale along time. */
  public static final Parameter TIMESCALE = new Parameter(Kind.LENGTHSCALE, "time");

  /** The four that every model has. */
  public static final List<Parameter> BASIC = List.of(NU, LENGTHSCALE, VARIANCE, NOISE);

  /** What a parameter measures. */
  public enum Kind {
    NU,
    LENGTHSCALE,
    VARIANCE,
    NOISE
  }

  /**
   * The parameter with this {@link #key}.
   *
   * @throws IllegalArgumentException unless the key is {@code timescale}, or its last part is
   *     {@code nu}, {@code lengthscale}, {@code variance} or {@code noise}
   */
  public static Parameter parse(String key) {
    if (key.equals(TIMESCALE.key())) {
      return TIMESCALE;
    }
    int dot = key.lastIndexOf('.');
    return new Parameter(
        Kind.valueOf(key.substring(dot + 1).toUpperCase(Locale.ROOT)),
        key.substring(0, Math.max(0, dot)));
  }

  /**
   * Its name in options, messages and stored models: {@code nu} for the main kernel's smoothness,
   * {@code curl-free.variance} for a further part's variance, or {@code timescale}.
   */
  public String key() {
    if (equals(TIMESCALE)) {
      return "timescale";
    }
    return (part.isEmpty() ? "" : part + ".") + kind.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public int compareTo(Parameter other) {
    return Comparator.comparing(Parameter::part)
        .thenComparing(Parameter::kind)
        .compare(this, other);
  }
}
