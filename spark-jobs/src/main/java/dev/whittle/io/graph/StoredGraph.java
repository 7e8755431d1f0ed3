package dev.whittle.io.graph;

import dev.whittle.graph.ArrayCodes;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphArrays;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A graph as an {@link ArrayFile}, with one array for each field of {@link GraphArrays}, and those
 * of its links.
 */
public final class StoredGraph {
  private static final String LINKS = "links.";

  private StoredGraph() {}

  public static void write(Graph graph, Path file, Configuration hadoop) throws IOException {
    GraphArrays parts = graph.toArrays();
    NamedArrays arrays = new NamedArrays();
    arrays.put("nodeNumbers", ArrayCodes.halves(parts.nodeNumbers()));
    arrays.put("nodeNames", ArrayCodes.codes(parts.nodeNames()));
    arrays.put("positions", parts.positions());
    arrays.put("ends", ArrayCodes.doubles(parts.ends()));
    arrays.put("weights", parts.weights());
    arrays.put("lengths", parts.lengths());
    arrays.put("edgeNumbers", ArrayCodes.halves(parts.edgeNumbers()));
    arrays.put("edgeNames", ArrayCodes.codes(parts.edgeNames()));
    arrays.put("edgeSegments", ArrayCodes.doubles(parts.edgeSegments()));
    arrays.put("shapeSegments", ArrayCodes.doubles(parts.shapeSegments()));
    arrays.put("shapeEnds", ArrayCodes.doubles(parts.shapeEnds()));
    arrays.put("shapePoints", parts.shapePoints());
    graph.storeLinks(arrays.within(LINKS));
    ArrayFile.write(arrays, file, hadoop);
  }

  public static Graph read(Path file, Configuration hadoop) {
    NamedArrays arrays = ArrayFile.read(file, hadoop);
    return Graph.from(
        new GraphArrays(
            ArrayCodes.longs(arrays.get("nodeNumbers")),
            ArrayCodes.names(arrays.get("nodeNames")),
            arrays.get("positions"),
            ArrayCodes.ints(arrays.get("ends")),
            arrays.get("weights"),
            arrays.get("lengths"),
            ArrayCodes.longs(arrays.get("edgeNumbers")),
            ArrayCodes.names(arrays.get("edgeNames")),
            ArrayCodes.ints(arrays.get("edgeSegments")),
            ArrayCodes.ints(arrays.get("shapeSegments")),
            ArrayCodes.ints(arrays.get("shapeEnds")),
            arrays.get("shapePoints")),
        arrays.within(LINKS));
  }
}
