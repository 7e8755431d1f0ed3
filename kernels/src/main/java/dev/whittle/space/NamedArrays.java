package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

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
