package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Optional;
import java.util.stream.IntStream;

/** Real spherical harmonics, in order of degree and then of {@linkplain Waves wave}. */
final class Harmonics implements Basis {
  private static final long serialVersionUID = 1L;

  private final int degree;
  private final Legendre legendre;
  private final Spectrum spectrum;

  Harmonics(int degree) {
    this.degree = degree;
    this.legendre = new Legendre(degree);
    this.spectrum = Gegenbauer.spectrum(2, degree + 1);
  }

  @Override
  public int size() {
    return (degree + 1) * (degree + 1);
  }

  @Override
  public Spectrum spectrum() {
    return spectrum;
  }

  @Override
  public int[] levels() {
    return IntStream.range(0, size()).map(j -> (int) Math.sqrt(j)).toArray();
  }

  @Override
  public Matrix features(Points points) {
    Matrix features = Matrix.zeros(size(), points.count());
    double[] values = new double[legendre.size()];
    for (int i = 0; i < points.count(); i++) {
      Sphere.check(points.get(i, 0), points.get(i, 1));
      double longitude = Math.toRadians(points.get(i, 0) % 360);
      legendre.evaluate(Math.toRadians(90 - points.get(i, 1)), values);
      for (int wave = 0; wave < Waves.count(degree); wave++) {
        int order = Waves.order(wave);
        int base = legendre.start(order) - order;
        double along = Waves.at(wave, longitude);
        for (int l = order; l <= degree; l++) {
          features.set(l * l + wave, i, values[base + l] * along);
        }
      }
    }
    return features;
  }

  @Override
  public Truncation truncation() {
    return new Truncation(Truncation.Features.EIGEN, degree, size(), 0);
  }

  @Override
  public Spectrum omitted() {
    return Gegenbauer.tail(2, degree + 1);
  }

  @Override
  public String description() {
    return "harmonics to degree " + degree + ", " + Degrees.resolution(degree);
  }

  @Override
  public Optional<double[]> constant() {
    double[] coefficients = new double[size()];
    coefficients[0] = 1;
    return Optional.of(coefficients);
  }

  @Override
  public Sketcher sketcher() {
    return new RingSketcher(legendre);
  }

  @Override
  public Evaluator evaluator() {
    return new HarmonicEvaluator(legendre);
  }
}
