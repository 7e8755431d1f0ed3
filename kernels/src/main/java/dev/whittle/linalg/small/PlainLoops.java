package dev.whittle.linalg.small;

import java.util.Arrays;

/** The loops for a Java without the Vector API. */
final class PlainLoops implements Loops {
  @Override
  public double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  @Override
  public void combine(double[] weights, double[][] arrays, int length, double[] into) {
    Arrays.fill(into, 0, length, 0);
    for (int a = 0; a < arrays.length; a++) {
      double weight = weights[a];
      double[] array = arrays[a];
      for (int i = 0; i < length; i++) {
        into[i] += weight * array[i];
      }
    }
  }

  @Override
  public void squaredGaps(double[] x, int size, int columns, double[] into) {
    for (int j = 0, start = 0; j < columns; start += size - ++j) {
      for (int i = j; i < size; i++) {
        into[start + i] = (x[i] - x[j]) * (x[i] - x[j]);
      }
    }
  }

  @Override
  public void updatePanel(double[] a, int stride, int first, int rows) {
    int end = first * stride;
    for (int i = first; i < rows; i++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int at = 0; at < end; at += stride) {
        double entry = a[at + i];
        s0 += entry * a[at + first];
        s1 += entry * a[at + first + 1];
        s2 += entry * a[at + first + 2];
        s3 += entry * a[at + first + 3];
      }
      a[end + i] -= s0;
      a[end + stride + i] -= s1;
      a[end + 2 * stride + i] -= s2;
      a[end + 3 * stride + i] -= s3;
    }
  }

  @Override
  public void finishColumn(double[] a, int stride, int column, int rows, double scale) {
    int own = column * stride;
    int begin = (column - column % PANEL) * stride;
    for (int i = column + 1; i < rows; i++) {
      double sum = a[own + i];
      for (int at = begin; at < own; at += stride) {
        sum -= a[at + i] * a[at + column];
      }
      a[own + i] = sum * scale;
    }
  }
}
