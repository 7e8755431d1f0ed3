package dev.whittle.io.graph;

import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphArrays;
import dev.whittle.io.ArrayFile;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A graph as an {@link ArrayFile}, with one array for each field of {@link GraphArrays}. */
public final class StoredGraph {
  private StoredGraph() {}

  public static void write(Graph graph, Path file, Configuration hadoop) throws IOException {
    GraphArrays parts = graph.toArrays();
    NamedArrays arrays = new NamedArrays();
    arrays.put("nodeNumbers", halves(parts.nodeNumbers()));
    arrays.put("nodeNames", codes(parts.nodeNames()));
    arrays.put("positions", parts.positions());
    arrays.put("ends", doubles(parts.ends()));
    arrays.put("weights", parts.weights());
    arrays.put("lengths", parts.lengths());
    arrays.put("edgeNumbers", halves(parts.edgeNumbers()));
    arrays.put("edgeNames", codes(parts.edgeNames()));
    arrays.put("edgeSegments", doubles(parts.edgeSegments()));
    arrays.put("shapeSegments", doubles(parts.shapeSegments()));
    arrays.put("shapeEnds", doubles(parts.shapeEnds()));
    arrays.put("shapePoints", parts.shapePoints());
    ArrayFile.write(arrays, file, hadoop);
  }

  public static Graph read(Path file, Configuration hadoop) {
    NamedArrays arrays = ArrayFile.read(file, hadoop);
    return Graph.from(
        new GraphArrays(
            longs(arrays.get("nodeNumbers")),
            names(arrays.get("nodeNames")),
            arrays.get("positions"),
            ints(arrays.get("ends")),
            arrays.get("weights"),
            arrays.get("lengths"),
            longs(arrays.get("edgeNumbers")),
            names(arrays.get("edgeNames")),
            ints(arrays.get("edgeSegments")),
            ints(arrays.get("shapeSegments")),
            ints(arrays.get("shapeEnds")),
            arrays.get("shapePoints")));
  }

  private static double[] doubles(int[] values) {
    return Arrays.stream(values).asDoubleStream().toArray();
  }

  private static int[] ints(double[] values) {
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }

  /** A double holds only 53 bits, so each id is its high 32 bits and then its low ones. */
  private static double[] halves(long[] ids) {
    double[] halves = new double[2 * ids.length];
    Arrays.setAll(
        halves, at -> (double) (at % 2 == 0 ? ids[at / 2] >> 32 : ids[at / 2] & 0xFFFFFFFFL));
    return halves;
  }

  private static long[] longs(double[] halves) {
    long[] ids = new long[halves.length / 2];
    Arrays.setAll(ids, i -> ((long) halves[2 * i] << 32) | (long) halves[2 * i + 1]);
    return ids;
  }

  /** Each name is its UTF-16 code units and then −1. */
  private static double[] codes(String[] names) {
    return Arrays.stream(names)
        .flatMapToInt(name -> IntStream.concat(name.chars(), IntStream.of(-1)))
        .asDoubleStream()
        .toArray();
  }

  private static String[] names(double[] codes) {
    List<String> names = new ArrayList<>();
    StringBuilder name = new StringBuilder();
    for (double code : codes) {
      if (code < 0) {
        names.add(name.toString());
        name.setLength(0);
      } else {
        name.append((char) code);
      }
    }
    return names.toArray(String[]::new);
  }
}
