package dev.whittle.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Posterior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.support.DerivativeBasis;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class DerivativesTest {
  @Property(tries = 30)
  void onTheSphereTheyAreEastAndNorthEvenAtThePoles(
      @ForAll @DoubleRange(min = -400, max = 400) double lon,
      @ForAll @DoubleRange(min = -90, max = 90) double lat) {
    Field field =
        points ->
            Matrix.tabulate(
                points.count(),
                1,
                (i, j) -> {
                  double north = Math.toRadians(points.get(i, 1));
                  return Math.cos(north) * Math.cos(Math.toRadians(points.get(i, 0)))
                      + 2 * Math.sin(north);
                });
    Directions directions = Sphere.earth().directions().orElseThrow();
    double step = Directions.step(Sphere.earth().harmonics(63).spectrum());
    for (double latitude : new double[] {lat, 90, -90}) {
      Points point = Points.of(2, lon, latitude);
      double a = Math.toRadians(lon);
      double b = Math.toRadians(latitude);
      assertThat(directions.derivative(field, point, 0, step).get(0, 0))
          .isCloseTo(-Math.sin(a), within(1e-8));
      assertThat(directions.derivative(field, point, 1, step).get(0, 0))
          .isCloseTo(2 * Math.cos(b) - Math.sin(b) * Math.cos(a), within(1e-8));
    }
  }

  /** The kernel Σ v_n cos n(x − y), differentiated term by term. */
  @Test
  void observedOnTheCircleTheyGiveTheProcessOfTheDifferentiatedKernel() {
    Circle circle = new Circle();
    Basis basis =
        new DerivativeBasis(
            circle.basis(new Truncation(Truncation.Features.EIGEN, 30, null, 0)),
            circle.directions().orElseThrow(),
            1);
    Hyperparameters values = new Hyperparameters(new Matern(2.5, 0.7, 1.5), 0.05);
    double[] variances = values.kernel().levelVariances(basis.spectrum());
    BiFunction<Points, Points, Matrix> kernel =
        (x, y) ->
            Matrix.tabulate(
                x.count(),
                y.count(),
                (i, j) ->
                    IntStream.range(0, variances.length)
                        .mapToDouble(
                            n ->
                                variances[n]
                                    * Math.pow(n, x.get(i, 1) + y.get(j, 1))
                                    * Math.cos(
                                        n * (x.get(i, 0) - y.get(j, 0))
                                            + Math.PI / 2 * (x.get(i, 1) - y.get(j, 1))))
                        .sum());
    Random random = new Random(1);
    Points points =
        new Points(
            2,
            IntStream.range(0, 50)
                .mapToDouble(k -> k % 2 == 0 ? 7 * random.nextDouble() : random.nextInt(2))
                .toArray());
    Observations data = Observations.of(points.slice(0, 20), random.doubles(20).toArray());
    Posterior posterior =
        Posterior.of(basis.newSketch().add(data).normalEquations(), Mean.ZERO, values);

    DenseGp exact = new DenseGp(kernel, values.noise(), Mean.ZERO, data);
    exact.assertMatches(
        posterior.predictor().predict(points.slice(20, 25)), 1e-6, points.slice(20, 25));
    assertThat(posterior.logMarginalLikelihood())
        .isCloseTo(exact.logMarginalLikelihood(), within(1e-5));
  }

  @Test
  void aProductMovesOneFactorAtATimeAndNeedsThemOfEvery() {
    Product product =
        new Product(
            List.of(new Circle(), Sphere.earth(), new Euclidean(2, 1)), Product.Coupling.SHARED);
    Directions directions = product.directions().orElseThrow();
    Field coordinates = points -> Matrix.tabulate(1, 5, (i, c) -> points.get(0, c));
    double[] rates = {1, 2 * Math.toDegrees(1), Math.toDegrees(1), 1, 1};
    for (int d = 0; d < 5; d++) {
      double[] expected = new double[5];
      expected[d] = rates[d];
      assertThat(
              directions.derivative(coordinates, Points.of(5, 1, 10, 60, 0, 3), d, 1e-5).toArray())
          .containsExactly(expected, within(1e-6));
    }
    assertThat(
            new Product(List.of(new Circle(), new Hyperbolic(2)), Product.Coupling.SHARED)
                .directions())
        .isEmpty();
  }
}
