package dev.whittle.space.support;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Directions;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A basis and its derivatives. A point has one more coordinate: 0 for the field itself, or k for
 * its derivative along direction k − 1. Derivatives are linear in the coefficients, so their rows
 * join the same normal equations.
 *
 * @param unit the distance that a derivative is the change over
 */
public record DerivativeBasis(Basis field, Directions directions, double unit) implements Basis {
  @Override
  public Matrix features(Points points) {
    int order = directions.coordinates();
    double step = Directions.step(spectrum());
    Matrix features = Matrix.zeros(size(), points.count());
    for (int k = 0; k <= directions.count(); k++) {
      int kind = k;
      int[] rows =
          IntStream.range(0, points.count()).filter(i -> points.get(i, order) == kind).toArray();
      if (rows.length > 0) {
        double[] coordinates = new double[rows.length * order];
        Arrays.setAll(coordinates, e -> points.get(rows[e / order], e % order));
        Points places = new Points(order, coordinates);
        Matrix own =
            k == 0
                ? field.features(places)
                : directions.derivative(field::features, places, k - 1, step);
        double scale = k == 0 ? 1 : unit;
        for (int i = 0; i < rows.length; i++) {
          for (int j = 0; j < own.rows(); j++) {
            features.set(j, rows[i], scale * own.get(j, i));
          }
        }
      }
    }
    return features;
  }

  @Override
  public int size() {
    return field.size();
  }

  @Override
  public Spectrum spectrum() {
    return field.spectrum();
  }

  @Override
  public int[] levels() {
    return field.levels();
  }

  @Override
  public Truncation truncation() {
    return field.truncation();
  }

  @Override
  public Spectrum omitted() {
    return field.omitted();
  }

  @Override
  public String description() {
    return field.description();
  }

  @Override
  public boolean hasDerivatives() {
    return true;
  }
}
