package dev.whittle.linalg.small;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API. Columns are short, so wider vectors would mostly hold padding. */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;
  private static final int LANES = 4;

  @Override
  public double dot(double[] a, double[] b, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      even = load(a, i).fma(load(b, i), even);
      odd = load(a, i + LANES).fma(load(b, i + LANES), odd);
    }
    double sum = even.add(odd).reduceLanes(VectorOperators.ADD);

    for (; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  @Override
  public void combine(double[] weights, double[][] arrays, int length, double[] into) {
    Arrays.fill(into, 0, length, 0);
    for (int a = 0; a < arrays.length; a++) {
      addMultiple(weights[a], arrays[a], length, into);
    }
  }

  /** Not fused, so that a number comes out the same wherever it stands. */
  private static void addMultiple(double weight, double[] array, int length, double[] into) {
    int i = 0;
    for (; i + LANES <= length; i += LANES) {
      load(array, i).mul(weight).add(load(into, i)).intoArray(into, i);
    }
    for (; i < length; i++) {
      into[i] += weight * array[i];
    }
  }

  @Override
  public void squaredGaps(double[] x, int size, double[] into) {
    for (int j = 0, start = 0; j < size; start += size - ++j) {
      DoubleVector here = spread(x, j);
      for (int i = j; i < size; i += LANES) {
        DoubleVector gap = load(x, i).sub(here);
        gap.mul(gap).intoArray(into, start + i);
      }
    }
  }

  @Override
  public void updatePanel(double[] a, int stride, int first, int rows) {
    for (int i = first; i < rows; i += 2 * LANES) {
      updateTile(a, stride, first, i);
    }
  }

  /** Eight rows of a panel, whose sums stay in registers. */
  private static void updateTile(double[] a, int stride, int first, int row) {
    DoubleVector upper0 = DoubleVector.zero(SPECIES);
    DoubleVector upper1 = upper0;
    DoubleVector upper2 = upper0;
    DoubleVector upper3 = upper0;
    DoubleVector lower0 = upper0;
    DoubleVector lower1 = upper0;
    DoubleVector lower2 = upper0;
    DoubleVector lower3 = upper0;
    int at = 0;
    for (int k = 0; k < first; k++, at += stride) {
      DoubleVector upper = load(a, at + row);
      DoubleVector lower = load(a, at + row + LANES);
      DoubleVector entry = spread(a, at + first);
      upper0 = upper.fma(entry, upper0);
      lower0 = lower.fma(entry, lower0);
      entry = spread(a, at + first + 1);
      upper1 = upper.fma(entry, upper1);
      lower1 = lower.fma(entry, lower1);
      entry = spread(a, at + first + 2);
      upper2 = upper.fma(entry, upper2);
      lower2 = lower.fma(entry, lower2);
      entry = spread(a, at + first + 3);
      upper3 = upper.fma(entry, upper3);
      lower3 = lower.fma(entry, lower3);
    }
    at += row;
    load(a, at).sub(upper0).intoArray(a, at);
    load(a, at + LANES).sub(lower0).intoArray(a, at + LANES);
    at += stride;
    load(a, at).sub(upper1).intoArray(a, at);
    load(a, at + LANES).sub(lower1).intoArray(a, at + LANES);
    at += stride;
    load(a, at).sub(upper2).intoArray(a, at);
    load(a, at + LANES).sub(lower2).intoArray(a, at + LANES);
    at += stride;
    load(a, at).sub(upper3).intoArray(a, at);
    load(a, at + LANES).sub(lower3).intoArray(a, at + LANES);
  }

  @Override
  public void finishColumn(double[] a, int stride, int column, int rows, double scale) {
    int own = column * stride;
    int first = column - column % PANEL;
    for (int at = first * stride; at < own; at += stride) {
      DoubleVector entry = DoubleVector.broadcast(SPECIES, -a[at + column]);
      for (int i = first; i < rows; i += LANES) {
        load(a, at + i).fma(entry, load(a, own + i)).intoArray(a, own + i);
      }
    }
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    for (int i = first; i < rows; i += LANES) {
      load(a, own + i).mul(factor).intoArray(a, own + i);
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector spread(double[] array, int at) {
    return DoubleVector.broadcast(SPECIES, array[at]);
  }
}
