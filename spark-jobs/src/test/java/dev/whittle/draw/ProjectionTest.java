package dev.whittle.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.table.Extent;
import java.awt.geom.Point2D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectionTest {
  private static final Projection GLOBE = Projection.of(Extent.GLOBE, 100_000);

  /** The pixels that a square degree covers, over its area on the ground. */
  private static double magnification(Projection map, double latitude) {
    double step = 1e-3;
    return map.pixelsPerDegree(latitude)
        * (map.y(latitude - step) - map.y(latitude + step))
        / (2 * step)
        / Math.cos(Math.toRadians(latitude));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-88, -60, -10, 23, 45, 75})
  void theGlobeKeepsAreasAndFindsALatitudeAgain(double latitude) {
    assertThat(magnification(GLOBE, latitude) / magnification(GLOBE, 0)).isCloseTo(1, within(1e-7));
    assertThat(GLOBE.latitude(GLOBE.y(latitude))).isCloseTo(latitude, within(1e-9));
  }

  /** The figures are those that PROJ's eqearth gives on the unit sphere. */
  @Test
  void theGlobeHasTheShapeOfEqualEarth() {
    double unit = GLOBE.width / 2.0 / 2.7066300;
    assertThat(GLOBE.place(180, 0).getX()).isCloseTo(GLOBE.width, within(1e-6));
    assertThat(GLOBE.height / 2.0 / unit).isCloseTo(1.3173628, within(1e-4));
    Point2D place = GLOBE.place(122, 47);
    assertThat((place.getX() - GLOBE.width / 2.0) / unit).isCloseTo(1.5492543, within(1e-6));
    assertThat((GLOBE.height / 2.0 - place.getY()) / unit).isCloseTo(0.8933083, within(1e-4));
  }

  @Test
  void aRegionIsTrueAtItsMiddleAndMayCrossTheDateLine() {
    Projection map = Projection.of(Extent.between(160, -160, 55, 65), 1200);
    assertThat(map.place(160, 65)).isEqualTo(new Point2D.Double(0, 0));
    assertThat(map.place(-170, 55)).isEqualTo(new Point2D.Double(900, map.height));
    // At 60°N, 40° of longitude are as long as 20° of latitude.
    assertThat(map.height).isCloseTo(600, within(1));
  }
}
