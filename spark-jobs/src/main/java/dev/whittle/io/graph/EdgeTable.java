package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.io.csv.Cells;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Reads an edge list: source, target and, if they are there, weight, length, id and shape. */
final class EdgeTable {
  private static final String NODE = "(node)?(id)?";

  private final GraphBuilder graph;
  private final boolean skipInvalid;
  private final Progress progress;
  private long unreadShapes;

  EdgeTable(GraphBuilder graph, boolean skipInvalid, Progress progress) {
    this.graph = graph;
    this.skipInvalid = skipInvalid;
    this.progress = progress;
  }

  private record Columns(int source, int target, int weight, int length, int id, int shape) {}

  void read(Table table) {
    try (table) {
      Columns at = columns(table);
      DoubleSupplier weights = measure(table, at.weight, true);
      DoubleSupplier lengths = measure(table, at.length, at.weight < 0);
      unreadShapes = 0;
      table.forEachRow(
          skipInvalid,
          progress,
          () -> add(table, at, weights.getAsDouble(), lengths.getAsDouble()));
      if (unreadShapes > 0) {
        progress.warn(
            "%s: %,d shape(s) are not a WKT LINESTRING in degrees, so those roads are straight.",
            table.file, unreadShapes);
      }
    }
  }

  private Columns columns(Table table) {
    int width = table.names.size();
    if (!table.headed && (width == 2 || width == 3)) {
      progress.warn("%s is read as source, target%s.", table.file, width == 3 ? ", weight" : "");
      return new Columns(0, 1, width == 3 ? 2 : -1, -1, -1, -1);
    }
    Columns at =
        new Columns(
            table.find("source" + NODE, "(src|from|u)" + NODE + "|node1", "(start|origin)" + NODE),
            table.find(
                "target" + NODE, "(dst|to|v)" + NODE + "|node2", "(end|dest|destination)" + NODE),
            table.find("weights?"),
            table.find("length", "(length|len|distance|dist)(m|km|met(er|re)s)?"),
            table.find("(edge|segment|link)(id)?", "id"),
            table.find("wkt|geometry|geom"));
    if (at.source < 0 || at.target < 0) {
      throw new BadInputException(
          "%s has the columns %s, but an edge list needs 'source' and 'target'. Name them so.",
          table.file, table.names);
    }
    List<Integer> used = List.of(at.source, at.target, at.weight, at.length, at.id, at.shape);
    List<String> unused =
        IntStream.range(0, width)
            .filter(i -> !used.contains(i))
            .mapToObj(table.names::get)
            .toList();
    if (at.weight < 0 && at.length < 0 && !unused.isEmpty()) {
      progress.warn(
          "%s has no column 'weight' or 'length', so every edge has weight 1; %s go unused.",
          table.file, unused);
    }
    return at;
  }

  private static DoubleSupplier measure(Table table, int column, boolean required) {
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

  private void add(Table table, Columns at, double weight, double length) {
    String source = table.id(at.source);
    String target = table.id(at.target);
    graph.checkEdge(weight, length);
    int edge = graph.edge(graph.node(source), graph.node(target), weight, length);
    String id = at.id < 0 ? null : table.get(at.id);
    if (id != null) {
      graph.label(edge, id);
    }
    String wkt = at.shape < 0 ? null : table.get(at.shape);
    double[] points = wkt == null ? null : Wkt.lineString(wkt);
    if (points != null) {
      graph.shape(edge, points);
    } else if (wkt != null) {
      unreadShapes++;
    }
  }
}
