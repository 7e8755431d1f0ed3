package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The numbers of a stored model, by name. Arrays are shared, not copied. */
public final class NamedArrays implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<String, double[]> arrays;
  private final String prefix;

  public NamedArrays() {
    this(new LinkedHashMap<>(), "");
  }

  private NamedArrays(Map<String, double[]> arrays, String prefix) {
    this.arrays = arrays;
    this.prefix = prefix;
  }

  /** A view in which each name stands for itself after a prefix. */
  public NamedArrays within(String part) {
    return new NamedArrays(arrays, prefix + part);
  }

  public void put(String name, double... values) {
    arrays.put(prefix + name, values);
  }

  public double[] get(String name) {
    double[] values = arrays.get(prefix + name);
    if (values == null) {
      throw new BadInputException(
          "The model is damaged: it has no array '%s'. Fit it again.", name);
    }
    return values;
  }

  public void putInts(String name, int[] values) {
    put(name, Arrays.stream(values).asDoubleStream().toArray());
  }

  public int[] ints(String name) {
    return Arrays.stream(get(name)).mapToInt(value -> (int) value).toArray();
  }

  /** A double holds only 53 bits, so each number is its high 32 bits and then its low ones. */
  public void putLongs(String name, long[] values) {
    double[] halves = new double[2 * values.length];
    for (int i = 0; i < values.length; i++) {
      halves[2 * i] = (double) (values[i] >> 32);
      halves[2 * i + 1] = (double) (values[i] & 0xFFFFFFFFL);
    }
    put(name, halves);
  }

  public long[] longs(String name) {
    double[] halves = get(name);
    long[] values = new long[halves.length / 2];
    Arrays.setAll(values, i -> ((long) halves[2 * i] << 32) | (long) halves[2 * i + 1]);
    return values;
  }

  /** Each text is its UTF-16 code units and then −1. */
  public void putTexts(String name, String[] texts) {
    putInts(
        name,
        Arrays.stream(texts)
            .flatMapToInt(text -> IntStream.concat(text.chars(), IntStream.of(-1)))
            .toArray());
  }

  public String[] texts(String name) {
    List<String> texts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int code : ints(name)) {
      if (code < 0) {
        texts.add(text.toString());
        text.setLength(0);
      } else {
        text.append((char) code);
      }
    }
    return texts.toArray(String[]::new);
  }

  /** An array as a column-major matrix with this many rows. */
  public Matrix matrix(String name, int rows) {
    double[] entries = get(name);
    if (entries.length % rows != 0) {
      throw new BadInputException(
          "The model is damaged: array '%s' does not have %d rows. Fit it again.", name, rows);
    }
    return Matrix.of(rows, entries.length / rows, entries);
  }

  public boolean has(String name) {
    return arrays.containsKey(prefix + name);
  }

  /** All the names in full, in the order in which they came. */
  public Set<String> names() {
    return Collections.unmodifiableSet(arrays.keySet());
  }
}
