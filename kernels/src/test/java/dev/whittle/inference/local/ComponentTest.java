package dev.whittle.inference.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.kernel.Matern;
import dev.whittle.space.Embedding;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComponentTest {
  private static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();

  private static double covariance(Component component, double squared) {
    double[] result = new double[1];
    component.covariances(new double[][] {{squared}, {0}, {0}}, 1, result);
    return result[0];
  }

  @Property(tries = 5, seed = "1")
  void theAmbientKernelHasItsClosedForms(@ForAll long seed) {
    double[] lengths = {2, 2, 2};
    Map<Double, DoubleUnaryOperator> forms =
        Map.of(
            0.5,
            r -> Math.exp(-r),
            2.5,
            r -> (1 + Math.sqrt(5) * r + 5 * r * r / 3) * Math.exp(-Math.sqrt(5) * r),
            Double.POSITIVE_INFINITY,
            r -> Math.exp(-r * r / 2));
    forms.forEach(
        (nu, form) -> {
          Component component = Component.of(SPHERE, nu, 3, lengths, false, null);
          for (double r : new Random(seed).doubles(50, -15, 5).map(Math::exp).toArray()) {
            assertThat(covariance(component, 4 * r * r))
                .isCloseTo(3 * form.applyAsDouble(r), within(1e-8));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"1.5, 0.05", "1.2, 1.5", "4, 0.3", "Infinity, 0.02", "Infinity, 0.7"})
  void theCurvedKernelIsTheGegenbauerSeries(double nu, double kappa) {
    Component component =
        Component.of(SPHERE, nu, 1, new double[] {kappa, kappa, kappa}, true, null);
    Levels levels = Sphere.earth().levels(30_000);
    for (double degrees : new double[] {0, 0.1, 1, 5, 30, 100, 180}) {
      double series =
          new Matern(nu, kappa, 1)
              .matrix(levels, Points.of(2, 0, 0), Points.of(2, degrees, 0))
              .get(0, 0);
      assertThat(covariance(component, 2 - 2 * Math.cos(Math.toRadians(degrees))))
          .isCloseTo(series, within(1e-7));
    }
  }
}
