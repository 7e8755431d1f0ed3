package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.Unit;
import dev.whittle.io.input.Angle;
import dev.whittle.io.netcdf.CellColumn.Kind;
import dev.whittle.io.netcdf.Links.Link;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.Dimension;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One variable of an open file as a table: its selected cells, and the columns that they have. */
final class VariableTable {
  /** HDF5 need not store what nobody wrote, so a tiny file can declare any number of cells. */
  private static final long CELLS_ON_TRUST = 1L << 27;

  private static final long MAX_CELLS_PER_BYTE = 10_000;

  /**
   * The dimensions of a series or a profile at one place, whose plain lon and lat need not be
   * listed.
   */
  private static final Pattern OF_STATION =
      Pattern.compile("(?i)time|t|z|zlev|depth|lev(el)?|height|altitude|pres(sure)?");

  private final NetcdfFile file;
  private final Variable variable;
  private final Map<Variable, List<Link>> siblings = new LinkedHashMap<>();

  /** By name in lower case, as Spark compares them. */
  private final Map<String, CellColumn> columns = new LinkedHashMap<>();

  private final CellColumn lon;
  private final CellColumn lat;
  private final @Nullable CellColumn time;
  private final CellColumn value;
  private final Box box;

  VariableTable(NetcdfFile file, NetcdfOptions options) {
    this.file = file;
    variable = Variables.choose(file, options.variable());
    Links links = new Links(file, variable);
    file.variables().forEach(other -> links.to(other).ifPresent(to -> siblings.put(other, to)));
    Optional<ProjectedPlaces> projected =
        hasOwnPlaces() ? Optional.empty() : ProjectedPlaces.of(file, variable, siblings);
    lon =
        projected
            .map(places -> put(places.column(Coordinate.LON)))
            .orElseGet(() -> place(Coordinate.LON, "longitude", "degrees_east"));
    lat =
        projected
            .map(places -> put(places.column(Coordinate.LAT)))
            .orElseGet(() -> place(Coordinate.LAT, "latitude", "degrees_north"));
    time =
        Coordinate.TIME
            .find(variable, siblings.keySet().stream().filter(v -> !v.equals(variable)).toList())
            .map(
                found -> add("time", found, CfTime.of(found).isPresent() ? Kind.TIME : Kind.NUMBER))
            .orElse(null);
    // The variable claims its name before its siblings do, but follows the coordinates.
    String asked = Objects.requireNonNullElse(options.variable(), "");
    value =
        put(
            add(asked.contains("/") ? asked : variable.name(), variable, Kind.NUMBER)
                .converted(
                    Unit.between(variable.text("units"), options.units())
                        .orElse(Unit.Change.NONE)));
    Set<Variable> taken =
        columns.values().stream()
            .filter(column -> column.kind() != Kind.DEGREES)
            .map(CellColumn::variable)
            .collect(Collectors.toSet());
    List<Variable> rest = siblings.keySet().stream().filter(v -> !taken.contains(v)).toList();
    rest.stream()
        .sorted(Comparator.comparing(v -> !v.group().equals(variable.group())))
        .forEach(this::addSibling);
    box = select(options.select());
  }

  NetcdfFile file() {
    return file;
  }

  Box box() {
    return box;
  }

  CellColumn lon() {
    return lon;
  }

  CellColumn lat() {
    return lat;
  }

  Optional<CellColumn> time() {
    return Optional.ofNullable(time);
  }

  CellColumn value() {
    return value;
  }

  Optional<CellColumn> column(String name) {
    return Optional.ofNullable(columns.get(name.toLowerCase(Locale.ROOT)));
  }

  /** Place, time, the other dimensions' coordinates, the variable, and then its siblings. */
  List<CellColumn> columns() {
    return columns.values().stream()
        .sorted(
            Comparator.comparing(
                c ->
                    !(c.equals(lon)
                        || c.equals(lat)
                        || c.equals(time)
                        || c.variable().isCoordinate())))
        .toList();
  }

  /** Whether longitude and latitude each run along one dimension of their own. */
  boolean isRectilinear() {
    return lon.axes().length == 1 && lat.axes().length == 1 && !lat.follows(lon.axes()[0]);
  }

  /** The dimensions along which several selected cells lie at the same place. */
  int[] pooledAxes() {
    return IntStream.range(0, box.rank())
        .filter(axis -> box.count()[axis] > 1 && !lon.follows(axis) && !lat.follows(axis))
        .toArray();
  }

  /** Whether the file stores a position that changes from cell to cell. */
  private boolean hasOwnPlaces() {
    return Stream.of(Coordinate.LON, Coordinate.LAT)
        .allMatch(
            coordinate ->
                stored(coordinate).filter(found -> found.whole().cells() > 1).isPresent());
  }

  /**
   * A scalar places the variable only if it is its coordinate. Any other is the position of
   * something else, such as the satellite.
   */
  private Optional<Variable> stored(Coordinate coordinate) {
    boolean station =
        variable.dimensions().stream()
            .allMatch(
                dimension ->
                    dimension.length() <= 1 || OF_STATION.matcher(dimension.name()).matches());
    return coordinate.find(
        variable,
        siblings.keySet().stream()
            .filter(
                v ->
                    !v.dimensions().isEmpty()
                        || Coordinate.isListed(v, variable)
                        || (station && coordinate.isNamed(v)))
            .toList());
  }

  private CellColumn place(Coordinate coordinate, String standardName, String units) {
    Variable found = stored(coordinate).orElse(null);
    if (found != null) {
      return add(
          coordinate.column(),
          found,
          Angle.of("", found.text("units")) == Angle.DEGREES ? Kind.NUMBER : Kind.ANGLE);
    }
    List<Variable> data = Variables.data(file);
    throw new BadInputException(
        "%s: variable %s(%s) has no %s: no variable along its dimensions has the units %s or the"
            + " standard name %s, and it has no grid_mapping. A scalar counts only if the attribute"
            + " coordinates lists it. %s.",
        file.name(),
        variable.path(),
        dimensionNames(),
        standardName,
        units,
        standardName,
        data.isEmpty() || data.contains(variable)
            ? "Add these attributes with ncatted"
            : "Choose one of: " + Variables.list(data));
  }

  private void addSibling(Variable sibling) {
    add(
        column(sibling.name()).isEmpty() ? sibling.name() : sibling.path(),
        sibling,
        sibling.type().isNumeric() ? Kind.NUMBER : Kind.TEXT);
  }

  private CellColumn add(String wanted, Variable source, Kind kind) {
    String name = wanted;
    for (int copy = 2; column(name).isPresent(); copy++) {
      name = wanted + "_" + copy;
    }
    return put(
        new CellColumn(
            file.name(), name, source, Objects.requireNonNull(siblings.get(source)), kind, null));
  }

  private CellColumn put(CellColumn column) {
    columns.put(column.name().toLowerCase(Locale.ROOT), column);
    return column;
  }

  private Box select(Map<String, Integer> select) {
    Box selected = variable.whole();
    Set<Integer> done = new HashSet<>();
    new TreeMap<>(select)
        .forEach(
            (name, index) -> {
              int axis = axis(name);
              long length = variable.dimensions().get(axis).length();
              if (!done.add(axis)) {
                throw new BadInputException(
                    "%s: --select names dimension %s twice. Give it once.",
                    file.name(), variable.dimensions().get(axis).name());
              } else if (index < 0 || index >= length) {
                throw new BadInputException(
                    "%s: --select %s=%d is out of range, as that dimension has length %d. Give an"
                        + " index from 0 to %d, not a coordinate value.",
                    file.name(), name, index, length, length - 1);
              }
              selected.start()[axis] = index;
              selected.count()[axis] = 1;
            });
    if (selected.cells() > Math.max(CELLS_ON_TRUST, MAX_CELLS_PER_BYTE * file.size())) {
      throw new BadInputException(
          "%s: variable %s declares the shape %s, which a file of %,d bytes cannot fill. If it is"
              + " sound and nearly empty, read a part with --select.",
          file.name(), variable.path(), Arrays.toString(selected.count()), file.size());
    }
    return selected;
  }

  /** The position of a dimension, given its name or that of a column that runs along it. */
  private int axis(String name) {
    List<String> names = variable.dimensions().stream().map(Dimension::name).toList();
    return IntStream.concat(
            IntStream.concat(
                IntStream.range(0, names.size()).filter(d -> names.get(d).equals(name)),
                IntStream.range(0, names.size()).filter(d -> names.get(d).equalsIgnoreCase(name))),
            column(name).stream()
                .map(c -> c.variable().dimensions())
                .filter(all -> all.size() == 1)
                .mapToInt(all -> variable.dimensions().indexOf(all.get(0)))
                .filter(d -> d >= 0))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s: variable %s has no dimension \"%s\". Use --select with one of: %s.",
                    file.name(), variable.path(), name, dimensionNames()));
  }

  private String dimensionNames() {
    return variable.dimensions().stream().map(Dimension::name).collect(Collectors.joining(", "));
  }
}
