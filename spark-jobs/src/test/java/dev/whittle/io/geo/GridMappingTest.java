package dev.whittle.io.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class GridMappingTest {
  private static GridMapping mapping(String text) {
    Map<String, String> attributes =
        Arrays.stream(("grid_mapping_name=" + text).split(" "))
            .map(pair -> pair.split("="))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return new GridMapping(
        name -> attributes.getOrDefault(name, ""),
        name ->
            Stream.ofNullable(attributes.get(name))
                .flatMap(list -> Stream.of(list.split(",")))
                .mapToDouble(Double::parseDouble)
                .toArray(),
        "a file");
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.CsvFileSource(
      resources = "/grid-mappings.txt",
      delimiter = ';')
  void placesAreThoseOfProj(String text, String unit, double x, double y, double lon, double lat) {
    double[] place = mapping(text).inverse(unit).toDegrees(x, y);
    assertThat(Math.IEEEremainder(place[0] - lon, 360)).isCloseTo(0, within(1e-5));
    assertThat(place[1]).isCloseTo(lat, within(1e-5));
  }

  @Test
  void aLineOfSightPastTheEarthHasNoPlace() {
    assertThat(
            mapping(
                    "geostationary perspective_point_height=35786023"
                        + " longitude_of_projection_origin=0")
                .inverse("rad")
                .toDegrees(0.15, 0.15)[1])
        .isNaN();
  }

  @Test
  void whatCannotBeInvertedIsRefusedByName() {
    assertThatThrownBy(() -> mapping("oblique_mercator").inverse("m"))
        .hasMessageContaining("oblique_mercator");
    assertThatThrownBy(() -> mapping("mercator").inverse("m"))
        .hasMessageContaining("longitude_of_projection_origin");
    assertThatThrownBy(() -> mapping("mercator").inverse("feet")).hasMessageContaining("feet");
  }
}
