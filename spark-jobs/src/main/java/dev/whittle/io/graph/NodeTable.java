package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.io.csv.Cells;
import java.util.BitSet;

/** Gives a graph's nodes their positions. A node that no edge names is added as an isolated one. */
final class NodeTable {
  private final GraphBuilder graph;
  private final boolean skipInvalid;
  private final Progress progress;
  private final int known;
  private final BitSet listed = new BitSet();

  NodeTable(GraphBuilder graph, boolean skipInvalid, Progress progress) {
    this.graph = graph;
    this.skipInvalid = skipInvalid;
    this.progress = progress;
    this.known = graph.nodeCount();
  }

  void read(Table table) {
    try (table) {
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
      table.forEachRow(
          skipInvalid,
          progress,
          () ->
              place(
                  table.id(id),
                  table.parse(lon, angles::longitude),
                  table.parse(lat, angles::latitude)));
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
