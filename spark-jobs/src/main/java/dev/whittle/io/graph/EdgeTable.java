package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.road.RoadAttributes;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.geo.Crs;
import dev.whittle.io.geo.Lines;
import dev.whittle.option.OptionType;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table with a row for each road: an edge list, or lines that meet where they share a
 * point.
 */
final class EdgeTable {
  private static final Map<String, Double> METRES =
      Map.of("km", 1000.0, "mi", 1609.344, "miles", 1609.344, "ft", 0.3048, "feet", 0.3048);

  private final GraphBuilder graph;
  private final GraphOptions options;
  private final Progress progress;
  private final OneWays oneWays;
  private final LineNetwork loose = new LineNetwork();

  EdgeTable(GraphBuilder graph, GraphOptions options, Progress progress) {
    this.graph = graph;
    this.options = options;
    this.progress = progress;
    this.oneWays = new OneWays(graph.details());
  }

  /** Reads one file's rows. */
  void read(Table table) {
    try (table) {
      Map<EdgeColumn, Integer> columns = EdgeColumn.in(table, options.columns());
      boolean listed =
          columns.containsKey(EdgeColumn.SOURCE) && columns.containsKey(EdgeColumn.TARGET);
      if (options.matrix() != null || (!listed && !columns.containsKey(EdgeColumn.SHAPE))) {
        MatrixTable.read(table, options.matrix(), graph, progress);
        return;
      }
      table.reportLayout(progress);
      new Rows(table, columns, listed).read();
    }
  }

  /** Adds what had to wait for every file. */
  void finish() {
    loose.addTo(graph, progress);
    oneWays.finish(progress);
  }

  /** The rows of one file. */
  private final class Rows {
    private final Table table;
    private final Map<EdgeColumn, Integer> columns;

    /** Whether the rows name their nodes. */
    private final boolean listed;

    private final Crs crs;
    private final Map<String, Integer> attributes = new LinkedHashMap<>();

    /** Those of them that have held nothing but numbers. */
    private final Set<String> numeric = new LinkedHashSet<>();

    private long unreadShapes;

    Rows(Table table, Map<EdgeColumn, Integer> columns, boolean listed) {
      this.table = table;
      this.columns = columns;
      this.listed = listed;
      crs = options.crsOf(table.file, table.crs());
      columns.forEach(
          (role, column) -> {
            if (role.isAttribute()) {
              attributes.put(OptionType.key(role), column);
            }
          });
      for (int column = 0; column < table.names.size(); column++) {
        if (!columns.containsValue(column)) {
          attributes.putIfAbsent(table.names.get(column), column);
          numeric.add(table.names.get(column));
        }
      }
    }

    private int at(EdgeColumn role) {
      return columns.getOrDefault(role, -1);
    }

    private @Nullable String text(EdgeColumn role) {
      return at(role) < 0 ? null : table.get(at(role));
    }

    void read() {
      boolean weighted = at(EdgeColumn.WEIGHT) >= 0;
      DoubleSupplier weights = measure(at(EdgeColumn.WEIGHT), true);
      DoubleSupplier lengths = measure(listed ? at(EdgeColumn.LENGTH) : -1, !weighted);
      if (listed && at(EdgeColumn.LENGTH) >= 0) {
        String unit =
            table
                .names
                .get(at(EdgeColumn.LENGTH))
                .toLowerCase(Locale.ROOT)
                .replaceAll("^(length|len|distance|dist)|[^a-z]", "");
        graph.details().metresPerUnit(METRES.getOrDefault(unit, 1.0));
      }
      if (!table.headed && options.columns().isEmpty()) {
        progress.warn(
            "%s is read as source, target%s",
            table.file,
            weighted
                ? ", weight. A larger weight couples more strongly, so if the third column is a"
                    + " distance, give --edge-columns length=3."
                : ".");
      }
      table.forEachRow(
          options.skipInvalid(), progress, () -> add(weights.getAsDouble(), lengths.getAsDouble()));
      numeric.removeIf(
          name ->
              !RoadAttributes.usualName(name).equals(name)
                  || Set.of(RoadAttributes.WAY, RoadAttributes.MAXSPEED, RoadAttributes.LANES)
                      .contains(name));
      if (listed
          && !weighted
          && at(EdgeColumn.LENGTH) < 0
          && !table.isMap()
          && !numeric.isEmpty()) {
        progress.warn(
            "%s has no column 'weight' or 'length', so every edge has weight 1. If one of %s is"
                + " either, name it, as in --edge-columns length=%s.",
            table.file, numeric, numeric.iterator().next());
      }
      if (unreadShapes > 0) {
        progress.warn(
            "%s: %,d shape(s) are not a line in degrees, so those roads are %s. If the coordinates"
                + " are projected, give --crs.",
            table.file, unreadShapes, listed ? "straight" : "left out");
      }
    }

    private DoubleSupplier measure(int column, boolean required) {
      if (column < 0) {
        return () -> Double.NaN;
      }
      Cells cells = table.cells(column);
      return () -> {
        double value = table.parse(column, cells::number);
        if (required && Double.isNaN(value)) {
          throw new BadInputException("The '%s' is missing. Fill it in.", table.names.get(column));
        }
        return value;
      };
    }

    private void add(double weight, double length) {
      List<double[]> raw = at(EdgeColumn.SHAPE) < 0 ? List.of() : table.lines(at(EdgeColumn.SHAPE));
      List<double[]> lines = raw.stream().flatMap(line -> crs.toDegrees(line).stream()).toList();
      boolean whole = !lines.isEmpty() && lines.size() == raw.size();
      if (!listed) {
        unreadShapes += whole ? 0 : 1;
        IntConsumer describe = description();
        lines.forEach(line -> loose.add(line, weight, describe));
        return;
      }
      String source = table.id(at(EdgeColumn.SOURCE));
      String target = table.id(at(EdgeColumn.TARGET));
      Optional<double[]> shape = Lines.joined(lines).filter(line -> whole);
      double measured =
          table.isMap() && at(EdgeColumn.LENGTH) < 0
              ? shape.map(Earth::length).orElse(Double.NaN)
              : length;
      graph.checkEdge(weight, measured);
      int edge = graph.edge(graph.node(source), graph.node(target), weight, measured);
      shape.ifPresent(points -> graph.shape(edge, points));
      unreadShapes += shape.isEmpty() && text(EdgeColumn.SHAPE) != null ? 1 : 0;
      description().accept(edge);
    }

    /** Gives an edge all else that the present row says. */
    private IntConsumer description() {
      String id = text(EdgeColumn.ID);
      String key = text(EdgeColumn.KEY);
      String oneWay =
          at(EdgeColumn.ONEWAY) < 0
              ? null
              : Objects.requireNonNullElse(text(EdgeColumn.ONEWAY), "");
      Map<String, @Nullable String> texts = new LinkedHashMap<>();
      attributes.forEach((name, column) -> texts.put(name, attribute(name, column)));
      return edge -> {
        if (id != null) {
          graph.label(edge, id);
          graph.details().attribute(edge, RoadAttributes.EDGE, id);
        }
        if (key != null && key.matches("\\d{1,9}")) {
          graph.details().key(edge, Integer.parseInt(key));
        }
        if (oneWay != null) {
          oneWays.set(edge, oneWay);
        }
        texts.forEach((name, text) -> graph.details().attribute(edge, name, text));
      };
    }

    /** A number gets a decimal point, whatever mark the file has. */
    private @Nullable String attribute(String name, int column) {
      String text = table.get(column);
      if (text == null || Cells.isMissing(text)) {
        return null;
      }
      if (!NumberUtils.isCreatable(text.replace(',', '.'))) {
        numeric.remove(name);
        return text;
      }
      return table.cells(column).hasDecimalComma() ? text.replace(',', '.') : text;
    }
  }
}
