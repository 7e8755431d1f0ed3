package dev.whittle.io.graph;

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
    arrays.putLongs("nodeNumbers", parts.nodeNumbers());
    arrays.putTexts("nodeNames", parts.nodeNames());
    arrays.put("positions", parts.positions());
    arrays.putInts("ends", parts.ends());
    arrays.put("weights", parts.weights());
    arrays.put("lengths", parts.lengths());
    arrays.putLongs("edgeNumbers", parts.edgeNumbers());
    arrays.putTexts("edgeNames", parts.edgeNames());
    arrays.putInts("edgeSegments", parts.edgeSegments());
    arrays.putInts("shapeSegments", parts.shapeSegments());
    arrays.putInts("shapeEnds", parts.shapeEnds());
    arrays.put("shapePoints", parts.shapePoints());
    graph.storeLinks(arrays.within(LINKS));
    ArrayFile.write(arrays, file, hadoop);
  }

  public static Graph read(Path file, Configuration hadoop) {
    NamedArrays arrays = ArrayFile.read(file, hadoop);
    return Graph.from(
        new GraphArrays(
            arrays.longs("nodeNumbers"),
            arrays.texts("nodeNames"),
            arrays.get("positions"),
            arrays.ints("ends"),
            arrays.get("weights"),
            arrays.get("lengths"),
            arrays.longs("edgeNumbers"),
            arrays.texts("edgeNames"),
            arrays.ints("edgeSegments"),
            arrays.ints("shapeSegments"),
            arrays.ints("shapeEnds"),
            arrays.get("shapePoints")),
        arrays.within(LINKS));
  }
}
