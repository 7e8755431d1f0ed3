package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.geo.Crs;
import java.util.BitSet;

/** Gives a graph's nodes their positions. A node that no edge names is added as an isolated one. */
final class NodeTable {
  private final GraphBuilder graph;
  private final GraphOptions options;
  private final Progress progress;
  private final int known;
  private final BitSet listed = new BitSet();

  NodeTable(GraphBuilder graph, GraphOptions options, Progress progress) {
    this.graph = graph;
    this.options = options;
    this.progress = progress;
    this.known = graph.nodeCount();
  }

  void read(Table table) {
    try (table) {
      table.reportLayout(progress);
      int id = table.find("node(id)?", "id", "(osm|sensor|station|vertex|junction)(id)?", "name");
      int lon = table.find("(lon|long|lng|longitude)(deg|degrees)?", "x");
      int lat = table.find("(lat|latitude)(deg|degrees)?", "y");
      if (id < 0 || (lon < 0) != (lat < 0)) {
        throw new BadInputException(
            "%s has the columns %s, but a node table needs 'id', 'lon' and 'lat'. Name them so.",
            table.file, table.names);
      }
      if (lon < 0) {
        progress.warn("%s has no 'lon' and 'lat', so it only lists nodes.", table.file);
      }
      Cells angles = table.cells(id); // Angles do not depend on a column's conventions.
      boolean projected = options.crs() != null && lon >= 0 && lon == table.find("x");
      Crs crs = projected ? options.crsOf(table.file, null) : Crs.DEGREES;
      table.forEachRow(
          options.skipInvalid(),
          progress,
          () -> {
            double x = table.parse(lon, projected ? table.cells(lon)::number : angles::longitude);
            double y = table.parse(lat, projected ? table.cells(lat)::number : angles::latitude);
            double[] degrees = crs.toDegrees(x, y).orElse(new double[] {x, y});
            place(table.id(id), degrees[0], degrees[1]);
          });
    }
  }

  void place(String id, double lon, double lat) {
    int node = graph.node(id);
    if (!Double.isNaN(lon) || !Double.isNaN(lat)) {
      if (listed.get(node) && graph.isElsewhere(node, lon, lat)) {
        throw new BadInputException("The node '%s' is listed at two positions. Keep one.", id);
      }
      graph.position(node, lon, lat);
    }
    listed.set(node);
  }

  void finish(String path) {
    if (listed.previousSetBit(known - 1) < 0) {
      throw new BadInputException(
          "%s names none of the graph's nodes. Check that its ids are those of the edges.", path);
    }
    if (graph.nodeCount() > known) {
      progress.info("%s adds %,d node(s) that have no edge.", path, graph.nodeCount() - known);
    }
  }
}
