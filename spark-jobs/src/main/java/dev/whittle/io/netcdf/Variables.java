package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks the variable that the user means. */
final class Variables {
  private static final int MOST_LISTED = 40;

  /** Whittle's own prediction, and the names that sea-surface temperature goes by. */
  private static final Pattern OBVIOUS =
      Pattern.compile("(?i)mean|sst|tos|analysed_sst|sea_surface_(\\w+_)?temperature");

  private Variables() {}

  /** The variable of that name or path; with no name, the only or the obvious data variable. */
  static Variable choose(NetcdfFile file, @Nullable String name) {
    if (name == null) {
      return obvious(file);
    }
    String path = name.startsWith("/") ? name.substring(1) : name;
    List<Variable> matches =
        narrow(
            file.variables(),
            List.of(
                v -> v.path().equals(path),
                v -> v.name().equals(path),
                v -> v.path().equalsIgnoreCase(path) || v.name().equalsIgnoreCase(path)));
    if (matches.isEmpty()) {
      List<Variable> data = data(file);
      throw new BadInputException(
          "%s has no variable \"%s\". Choose one of: %s.",
          file.name(), name, list(data.isEmpty() ? file.variables() : data));
    } else if (matches.size() > 1) {
      throw new BadInputException(
          "%s has several variables called \"%s\". Choose one of: %s.",
          file.name(), name, list(matches));
    } else if (!matches.get(0).type().isNumeric()) {
      throw new BadInputException(
          "%s: variable %s holds text, not numbers. Choose one of: %s.",
          file.name(), name, list(data(file)));
    }
    return matches.get(0);
  }

  /** The numeric variables that have a place on the globe and are not coordinates. */
  static List<Variable> data(NetcdfFile file) {
    Set<String> coordinates = named(file, "coordinates", "bounds", "climatology");
    List<Variable> lons = resembling(file, Coordinate.LON);
    List<Variable> lats = resembling(file, Coordinate.LAT);
    List<Variable> data = new ArrayList<>();
    for (Variable variable : file.variables()) {
      if (variable.type().isNumeric()
          && !variable.dimensions().isEmpty()
          && !variable.isCoordinate()
          && !Links.isJoint(variable)
          && !coordinates.contains(variable.name())
          && Arrays.stream(Coordinate.values()).allMatch(c -> c.evidence(variable) == 0)) {
        Links links = new Links(file, variable);
        if (ProjectedPlaces.mappingOf(file, variable).isPresent()
            || Stream.of(lons, lats)
                .allMatch(all -> all.stream().anyMatch(c -> links.to(c).isPresent()))) {
          data.add(variable);
        }
      }
    }
    return data;
  }

  private static Variable obvious(NetcdfFile file) {
    List<Variable> data = data(file);
    Set<String> ancillary = named(file, "ancillary_variables");
    List<Predicate<Variable>> tests =
        List.of(
            v -> !ancillary.contains(v.name()),
            v -> OBVIOUS.matcher(v.name()).matches(),
            v -> OBVIOUS.matcher(v.text("standard_name")).matches());
    for (Predicate<Variable> test : tests) {
      List<Variable> passed = data.stream().filter(test).toList();
      if (passed.size() == 1) {
        return passed.get(0);
      }
    }
    if (data.isEmpty()) {
      throw new BadInputException(
          "%s has no data variable with a longitude and a latitude. Name one of its variables: %s.",
          file.name(), list(file.variables()));
    }
    throw new BadInputException(
        "%s has several data variables. Name one of: %s.", file.name(), list(data));
  }

  /** Those that pass the first test that any passes. */
  private static List<Variable> narrow(List<Variable> all, List<Predicate<Variable>> tests) {
    return tests.stream()
        .map(test -> all.stream().filter(test).toList())
        .filter(passed -> !passed.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static List<Variable> resembling(NetcdfFile file, Coordinate coordinate) {
    return file.variables().stream().filter(v -> coordinate.evidence(v) > 0).toList();
  }

  private static Set<String> named(NetcdfFile file, String... attributes) {
    return file.variables().stream()
        .flatMap(v -> Arrays.stream(attributes).flatMap(a -> v.words(a).stream()))
        .collect(Collectors.toSet());
  }

  static String list(List<Variable> variables) {
    String names =
        variables.stream().limit(MOST_LISTED).map(Variable::path).collect(Collectors.joining(", "));
    int more = variables.size() - MOST_LISTED;
    return names.isEmpty() ? "(none)" : more > 0 ? names + " and " + more + " more" : names;
  }
}
