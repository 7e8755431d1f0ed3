package dev.whittle.linalg.small;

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

  /** Not fused, so that a number comes out the same wherever it stands. */
  @Override
  public void combine(double[] weights, double[][] arrays, int length, double[] into) {
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      DoubleVector lower = DoubleVector.zero(SPECIES);
      DoubleVector upper = lower;
      for (int a = 0; a < arrays.length; a++) {
        DoubleVector weight = spread(weights, a);
        lower = load(arrays[a], i).mul(weight).add(lower);
        upper = load(arrays[a], i + LANES).mul(weight).add(upper);
      }
      lower.intoArray(into, i);
      upper.intoArray(into, i + LANES);
    }
    for (; i < length; i++) {
      into[i] = 0;
      for (int a = 0; a < arrays.length; a++) {
        into[i] += weights[a] * arrays[a][i];
      }
    }
  }

  @Override
  public void squaredGaps(double[] x, int size, int columns, double[] into) {
    for (int j = 0, start = 0; j < columns; start += size - ++j) {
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
    // The panel has up to three columns before this one. Its first stands in for any that it lacks.
    int before = column - first;
    int one = first * stride;
    int two = before > 1 ? one + stride : one;
    int three = before > 2 ? two + stride : one;
    DoubleVector ofOne = DoubleVector.broadcast(SPECIES, before > 0 ? -a[one + column] : 0);
    DoubleVector ofTwo = DoubleVector.broadcast(SPECIES, before > 1 ? -a[two + column] : 0);
    DoubleVector ofThree = DoubleVector.broadcast(SPECIES, before > 2 ? -a[three + column] : 0);
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    for (int i = first; i < rows; i += LANES) {
      DoubleVector sum = load(a, one + i).fma(ofOne, load(a, own + i));
      sum = load(a, two + i).fma(ofTwo, sum);
      load(a, three + i).fma(ofThree, sum).mul(factor).intoArray(a, own + i);
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector spread(double[] array, int at) {
    return DoubleVector.broadcast(SPECIES, array[at]);
  }
}
