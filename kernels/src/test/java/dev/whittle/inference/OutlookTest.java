package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import org.junit.jupiter.api.Test;

class OutlookTest {
  private static final Outlook OUTLOOK = new Outlook(0, 10);

  /** A wave of variance 2 around the place's number, which explodes as soon as the period ends. */
  private static Matrix wild(Points points, double[][] covariates) {
    return Matrix.tabulate(
        points.count(),
        2,
        (i, k) ->
            k == 1
                ? 0.01
                : points.get(i, 0)
                    + 2 * Math.cos(0.6 * Math.PI * points.get(i, 1))
                    + 1e3 * Math.max(0, points.get(i, 1) - 10));
  }

  @Test
  void leavesThePeriodAloneAndFallsBackToEachPlacesAverageAndSpread() {
    Matrix results =
        OUTLOOK.marginals(
            OutlookTest::wild, Points.of(2, 5, 5, 5, 10.001, 5, 14, 20, -1e6), new double[0][]);
    assertThat(results.columnToArray(0)).containsExactly(new double[] {3, 7, 5, 20}, within(0.1));
    assertThat(results.columnToArray(1))
        .containsExactly(new double[] {0.01, 0.01, 2, 2}, within(0.1));
  }
}
