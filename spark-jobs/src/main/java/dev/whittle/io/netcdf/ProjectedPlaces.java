package dev.whittle.io.netcdf;

import dev.whittle.io.geo.GridMapping;
import dev.whittle.io.netcdf.Links.Link;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The longitudes and latitudes of a variable's cells, worked out from its {@code grid_mapping}. Not
 * thread-safe.
 */
final class ProjectedPlaces {
  private final CellColumn x;
  private final CellColumn y;
  private final GridMapping.Inverse inverse;

  /** Both columns ask for the same cells in turn, so the latest are kept. */
  private @Nullable Box latest;

  private double[][] degrees = new double[2][0];

  private ProjectedPlaces(CellColumn x, CellColumn y, GridMapping.Inverse inverse) {
    this.x = x;
    this.y = y;
    this.inverse = inverse;
  }

  /**
   * The variable that describes another's projection. In the long form of the attribute it is the
   * first.
   */
  static Optional<Variable> mappingOf(NetcdfFile file, Variable data) {
    return data.words("grid_mapping").stream()
        .limit(1)
        .map(name -> name.replace(":", ""))
        .flatMap(
            name ->
                file.variables().stream()
                    .filter(v -> v.name().equals(name) || ("/" + v.path()).equals(name)))
        .filter(mapping -> !mapping.text("grid_mapping_name").equals("latitude_longitude"))
        .findFirst();
  }

  /**
   * The places of a variable that has a mapping, and both of that's coordinates among its siblings.
   */
  static Optional<ProjectedPlaces> of(
      NetcdfFile file, Variable data, Map<Variable, List<Link>> siblings) {
    Variable mapping = mappingOf(file, data).orElse(null);
    CellColumn x = axis(file, siblings, "x", "lon");
    CellColumn y = axis(file, siblings, "y", "lat");
    if (mapping == null || x == null || y == null) {
      return Optional.empty();
    }
    String unit = x.variable().text("units").toLowerCase(Locale.ROOT);
    return Optional.of(
        new ProjectedPlaces(
            x,
            y,
            new GridMapping(
                    mapping::text, mapping::numbers, file.name() + ": variable " + mapping.path())
                .inverse(unit)));
  }

  private static @Nullable CellColumn axis(
      NetcdfFile file, Map<Variable, List<Link>> siblings, String letter, String rotated) {
    return Stream.<Predicate<Variable>>of(
            v ->
                v.text("standard_name")
                    .matches(
                        "projection_" + letter + "_(angular_)?coordinate|grid_" + rotated + ".*"),
            v ->
                v.isCoordinate()
                    && (v.text("axis").equalsIgnoreCase(letter)
                        || v.name().matches("(?i)" + letter + "c?|r" + rotated)))
        .flatMap(
            test -> siblings.entrySet().stream().filter(sibling -> test.test(sibling.getKey())))
        .findFirst()
        .map(
            found ->
                new CellColumn(
                    file.name(),
                    letter,
                    found.getKey(),
                    found.getValue(),
                    CellColumn.Kind.NUMBER,
                    null))
        .orElse(null);
  }

  /** The column of the longitudes or of the latitudes. */
  CellColumn column(Coordinate coordinate) {
    int part = coordinate == Coordinate.LON ? 0 : 1;
    return new CellColumn(
        x.file(),
        coordinate.column(),
        (part == 0 ? x : y).variable(),
        Stream.concat(x.links().stream(), y.links().stream()).toList(),
        CellColumn.Kind.DEGREES,
        cells -> at(cells)[part]);
  }

  private double[][] at(Box cells) {
    if (latest == null
        || !Arrays.equals(latest.start(), cells.start())
        || !Arrays.equals(latest.count(), cells.count())) {
      double[] xs = x.numbers(cells);
      double[] ys = y.numbers(cells);
      degrees = new double[2][xs.length];
      for (int i = 0; i < xs.length; i++) {
        double[] place = inverse.toDegrees(xs[i], ys[i]);
        degrees[0][i] = place[0];
        degrees[1][i] = place[1];
      }
      latest = cells;
    }
    return degrees;
  }
}
