package dev.whittle.space.sphere;

import static dev.whittle.space.sphere.LandMaskTest.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundledLandTest {
  private final LandMask mask = LandMask.bundled();

  @ParameterizedTest
  @CsvSource({
    "Panama, -79.5, 8.5, -80, 9.7, true",
    "Suez, 32.55, 29.6, 32.4, 31.6, true",
    "Tehuantepec, -94.8, 15.8, -94.4, 18.5, true",
    "Kra, 98, 10.8, 99.6, 10.3, true",
    "Florida, -83.2, 28, -80, 28, true",
    "round Wrangel Island on the date line, 180, 70.5, -180, 72, false",
    "round Malta, 14.4, 35.6, 14.45, 36.2, false",
    "round the tip of Florida, -81.8, 25.8, -79.9, 25.8, false",
    "from the Caspian to the Black Sea, 50, 42.5, 40, 42.5, true",
    "round Antarctica, 0, -65, 180, -70, false",
    "Gibraltar, -6.2, 35.93, -5, 35.99, false",
    "Bab-el-Mandeb, 43.15, 12.95, 43.45, 12.3, false",
    "Hormuz, 56, 26.55, 56.85, 26.6, false",
    "Dover, 1, 50.65, 2, 51.35, false",
    "the North Pole, 0, 82, 180, 75, false",
    "the North Pacific, 150, 40, -130, 40, false"
  })
  void isthmusesSeparateAndStraitsDoNot(
      String name, double lonA, double latA, double lonB, double latB, boolean separated) {
    assertThat(mask.isSea(lonA, latA) && mask.isSea(lonB, latB)).as(name).isTrue();
    assertThat(mask.from(vector(lonA, latA), 0).hides(vector(lonB, latB), 0)).isEqualTo(separated);
  }

  @Test
  void noLineSlipsThroughPanamaOrSuez() {
    Random random = new Random(1);
    // The south-western corners of two boxes of sea, each 0.2° wide.
    for (double[] pair : new double[][] {{-79.5, 8.5, -80.3, 9.5}, {32.7, 29, 32.3, 31.5}}) {
      for (int i = 0; i < 5000; i++) {
        double[] a = vector(pair[0] + random.nextDouble(0.2), pair[1] + random.nextDouble(0.2));
        double[] b = vector(pair[2] + random.nextDouble(0.2), pair[3] + random.nextDouble(0.2));
        assertThat(mask.from(a, 0).hides(b, 0)).isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "the Caspian, 51, 42, true",
    "the Black Sea, 34, 43, true",
    "the Ross Ice Shelf, 180, -81, true",
    "the North Pole, 0, 90, true",
    "Lake Superior, -87.5, 47.7, false",
    "Lake Victoria, 33, -1, false",
    "Chukotka, -179.99, 67, false",
    "Chukotka, 179.99, 67, false",
    "the South Pole, 0, -90, false"
  })
  void knowsItsGeography(String name, double lon, double lat, boolean sea) {
    assertThat(mask.isSea(lon, lat)).as(name).isEqualTo(sea);
    assertThat(mask.holds(vector(lon, lat), 0)).isEqualTo(!sea);
  }

  @Test
  void theSeaCoversSeventyOnePerCent() {
    Random random = new Random(2);
    long sea =
        IntStream.range(0, 100_000).filter(i -> !mask.holds(LandMaskTest.any(random), 0)).count();
    assertThat(sea / 1e5).isCloseTo(0.71, within(0.01));
  }

  @Test
  void aPortMovesToSeaAndAnInlandCityStays() {
    double[] panamaCity = vector(-79.55, 9.05);
    assertThat(mask.holds(panamaCity, 0)).isTrue();
    assertThat(mask.moveOut(panamaCity, 0)).isTrue();
    assertThat(mask.from(panamaCity, 0).hides(vector(-80, 9.7), 0)).isTrue();
    double[] madrid = vector(-3.7, 40.4);
    assertThat(mask.moveOut(madrid, 0)).isFalse();
    assertThat(madrid).isEqualTo(vector(-3.7, 40.4));
  }

  @Test
  void isSerialisedAsAReference() throws IOException, ClassNotFoundException {
    byte[] bytes = LandMaskTest.serialise(mask);
    assertThat(bytes).hasSizeLessThan(200);
    assertThat(LandMaskTest.deserialise(bytes)).isSameAs(mask);
  }

  @Test
  void isStoredInFull() {
    NamedArrays arrays = new NamedArrays();
    mask.store(arrays);
    assertThat(LandMask.restore(arrays)).isSameAs(mask);
    // As if an earlier release had had one more pixel of land in Antarctica.
    arrays.get("barrier.runs")[1]++;
    arrays.get("barrier.runs")[2]--;
    NamedArrays again = new NamedArrays();
    LandMask.restore(arrays).store(again);
    assertThat(again.get("barrier.runs")).isEqualTo(arrays.get("barrier.runs"));
  }
}
