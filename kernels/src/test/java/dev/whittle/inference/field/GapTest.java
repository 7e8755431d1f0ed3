package dev.whittle.inference.field;

import static dev.whittle.inference.field.FieldData.SPHERE;
import static dev.whittle.inference.field.FieldData.fit;
import static dev.whittle.inference.field.FieldData.grid;
import static dev.whittle.inference.field.FieldData.predict;
import static dev.whittle.inference.field.FieldData.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Prediction;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A frame of synthetic data 0.1° apart, around a hole 3° wide. So small a region is flat, and its
 * kernels have closed forms.
 */
class GapTest {
  private static BiFunction<Points, Points, Matrix> closedForm(double nu, double lengthscale) {
    return (x, y) -> {
      Points a = SPHERE.embed(x);
      Points b = SPHERE.embed(y);
      return Matrix.tabulate(
          x.count(),
          y.count(),
          (i, j) -> {
            double chord =
                Math.sqrt(
                    IntStream.range(0, 3)
                        .mapToDouble(k -> Math.pow(a.get(i, k) - b.get(j, k), 2))
                        .sum());
            double r = Math.sqrt(2 * nu) * chord / lengthscale;
            return (1 + (nu > 1 ? r : 0) + (nu > 2 ? r * r / 3 : 0)) * Math.exp(-r);
          });
    };
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.001", "0.5, 0.3", "1.5, 0.001", "1.5, 0.3", "2.5, 0.001", "2.5, 0.3"})
  void followsADenseGpInsideAndBeyondAWideGap(double nu, double noise) {
    double lengthscale = Math.toRadians(1.5);
    Hyperparameters values = new Hyperparameters(new Matern(nu, lengthscale, 1), noise);
    Observations data =
        simulate(
            values,
            grid(46, 0.1, (x, y) -> Math.max(Math.abs(x - 2.25), Math.abs(y - 2.25)) > 1.5),
            new Random(1));
    Points targets = grid(18, 0.43, (x, y) -> true);

    Prediction actual = predict(fit(SPHERE, data, values).posterior(), targets);

    DenseGp dense = new DenseGp(closedForm(nu, lengthscale), noise, Mean.CONSTANT, data);
    double[][] covariance = dense.covariance(targets);
    assertThat(actual.mean()).containsExactly(dense.mean(targets), within(0.05));
    for (int i = 0; i < targets.count(); i++) {
      assertThat(actual.sd(i))
          .as("sd %d", i)
          .isCloseTo(Math.sqrt(covariance[i][i]), withinPercentage(7));
    }
  }
}
