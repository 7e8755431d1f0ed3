package dev.whittle.space.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FirstGuessTest {
  private static Raster raster(
      double west, int columns, double south, int rows, double step, DoubleBinaryOperator field) {
    double[] lons = IntStream.range(0, columns).mapToDouble(k -> west + step * k).toArray();
    double[] lats = IntStream.range(0, rows).mapToDouble(k -> south + step * k).toArray();
    return Raster.filled(
        lons,
        lats,
        IntStream.range(0, rows * columns)
            .mapToDouble(cell -> field.applyAsDouble(lons[cell % columns], lats[cell / columns]))
            .toArray());
  }

  @Property(seed = "1", tries = 100)
  void aBilinearFieldIsExactAtAnyTurnOfTheLongitude(
      @ForAll @DoubleRange(min = 170, max = 190) double lon,
      @ForAll @DoubleRange(min = -10, max = 10) double lat,
      @ForAll @IntRange(min = -2, max = 1) int turns) {
    DoubleBinaryOperator field = (x, y) -> 3 + x - 2 * y + 0.1 * x * y;
    assertThat(raster(170, 11, -10, 11, 2, field).value(lon + 360 * turns, lat))
        .isCloseTo(field.applyAsDouble(lon, lat), within(1e-9));
  }

  @Test
  void aGlobalRasterHasNoSeam() {
    Raster globe = raster(5, 36, -85, 18, 10, (lon, lat) -> lon < 180 ? 1 : 3);
    assertThat(globe.value(0, 0)).isEqualTo(2);
    assertThat(globe.value(-2.5, 0)).isEqualTo(2.5);
    assertThat(globe.beyond(0, 0)).isZero();
  }

  @Test
  void itIsUnsureInProportionWhereItHasNoData() {
    FirstGuess guess =
        FirstGuess.of(raster(0, 41, 0, 41, 1, (lon, lat) -> lon > 10 ? Double.NaN : lat), null);
    assertThat(guess.value(11, 20)).isEqualTo(20);
    assertThat(guess.variance(10, 20)).isZero();
    assertThat(
            new double[] {guess.variance(11, 20), guess.variance(20, 20), guess.variance(40, 20)})
        .isSorted();
    assertThat(guess.variance(-120, -40)).isCloseTo(guess.sd() * guess.sd(), within(0.1));
  }

  @Test
  void trustActsOnOneScaleAtATime() {
    DoubleBinaryOperator broad = (lon, lat) -> 20 * Math.cos(Math.toRadians(lat));
    FirstGuess guess =
        FirstGuess.of(
            raster(
                0.25,
                720,
                -89.75,
                360,
                0.5,
                (lon, lat) -> broad.applyAsDouble(lon, lat) + Math.sin(Math.toRadians(lon * 60))),
            null);
    assertThat(
            IntStream.range(0, FirstGuess.BANDS)
                .mapToDouble(band -> guess.band(band, 1.5, 10))
                .sum())
        .isCloseTo(guess.value(1.5, 10), within(1e-9));
    assertThat(guess.value(1.5, 10) - broad.applyAsDouble(1.5, 10)).isGreaterThan(0.9);
    assertThat(guess.trusting(new double[] {0, 0, 1, 1}).value(1.5, 10))
        .isCloseTo(broad.applyAsDouble(1.5, 10), within(0.1));
  }
}
