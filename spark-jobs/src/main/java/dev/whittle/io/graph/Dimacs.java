package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.GraphBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The line formats of the DIMACS and PACE challenges. After "p KIND NODES EDGES" an edge is "a u v
 * length", "e u v" or just "u v"; in a coordinate file a node is "v id lon lat" in millionths of a
 * degree. Lines that start with c are comments.
 */
final class Dimacs {
  /** More nodes than this beyond the ends of all edges mean a damaged header. */
  private static final long MAX_ISOLATED = 1_000_000;

  private final String file;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int at;
  private int limit;

  /** The byte under the cursor, or -1 at the end. */
  private int current;

  private long line = 1;

  private Dimacs(Source source, InputStream in) throws IOException {
    this.file = source.name();
    this.in = in;
    do {
      advance();
    } while (current > 0x7f); // A byte-order mark.
  }

  static void readGraph(Source source, GraphBuilder graph) throws IOException {
    try (InputStream in = source.open()) {
      new Dimacs(source, in).edges(graph);
    }
  }

  static void readCoordinates(Source source, NodeTable nodes) throws IOException {
    try (InputStream in = source.open()) {
      new Dimacs(source, in).coordinates(nodes);
    }
  }

  private void edges(GraphBuilder graph) throws IOException {
    long[] sizes = problem(2, "p sp NODES EDGES");
    long nodes = sizes[0];
    GraphBuilder.requireRoom(file + ", by its header,", nodes, sizes[1]);
    if (nodes > 2 * sizes[1] + MAX_ISOLATED) {
      throw refusal(nodes + " nodes are declared for only " + sizes[1] + " edges");
    }
    // Handles are made as far as the edges reach, so that a false header allocates nothing.
    long count = 0;
    for (; nextLine(); count++) {
      boolean arc = current == 'a';
      if (arc || current == 'e') {
        advance();
      }
      int source = node(nodes, graph);
      int target = node(nodes, graph);
      double length = atLineEnd() ? Double.NaN : decimal();
      if (!atLineEnd() || count == sizes[1]) {
        throw refusal(
            count == sizes[1] ? "there are more edges than the header declares" : "extra fields");
      }
      try {
        graph
            .details()
            .direction(
                graph.edge(source, target, Double.NaN, length),
                arc ? EdgeDetails.Direction.FORWARD : EdgeDetails.Direction.BOTH);
      } catch (BadInputException e) {
        throw located(e);
      }
    }
    requireCount(sizes[1], count, "edges");
    while (graph.nodeCount() < nodes) {
      graph.node(graph.nodeCount() + 1L);
    }
  }

  private int node(long nodes, GraphBuilder graph) throws IOException {
    long id = integer();
    if (id < 1 || id > nodes) {
      throw refusal("node " + id + " is not between 1 and " + nodes);
    }
    while (graph.nodeCount() < id) {
      graph.node(graph.nodeCount() + 1L);
    }
    return (int) id - 1;
  }

  private void coordinates(NodeTable nodes) throws IOException {
    long declared = problem(1, "p aux sp co NODES")[0];
    long count = 0;
    for (; nextLine(); count++) {
      if (current != 'v') {
        throw refusal("'v ID LON LAT' was expected");
      }
      advance();
      long id = integer();
      double lon = integer() / 1e6;
      double lat = integer() / 1e6;
      try {
        nodes.place(Long.toString(id), lon, lat);
      } catch (BadInputException e) {
        throw located(e);
      }
    }
    requireCount(declared, count, "nodes");
  }

  private long[] problem(int numbers, String form) throws IOException {
    if (!nextLine() || current != 'p') {
      throw refusal("the header '" + form + "' was expected");
    }
    while (!atLineEnd() && Character.isLetter(current)) {
      advance();
    }
    long[] sizes = new long[numbers];
    for (int i = 0; i < numbers; i++) {
      sizes[i] = integer();
    }
    if (!atLineEnd() || Arrays.stream(sizes).anyMatch(size -> size < 0)) {
      throw refusal("the header '" + form + "' was expected");
    }
    return sizes;
  }

  private void requireCount(long declared, long found, String what) {
    if (found != declared) {
      throw new BadInputException(
          "%s declares %,d %s but holds %,d. If it is truncated, fetch it again; if not, correct"
              + " its header.",
          file, declared, what, found);
    }
  }

  /** Moves past blank lines and comments. */
  private boolean nextLine() throws IOException {
    while (current >= 0) {
      if (atLineEnd()) {
        line += current == '\n' ? 1 : 0;
        advance();
      } else if (current == 'c' || current == '#' || current == '%') {
        while (!atLineEnd()) {
          advance();
        }
      } else {
        return true;
      }
    }
    return false;
  }

  /** Skips spaces first. */
  private boolean atLineEnd() throws IOException {
    while (current == ' ' || current == '\t') {
      advance();
    }
    return current < 0 || current == '\n' || current == '\r';
  }

  private long integer() throws IOException {
    boolean negative = !atLineEnd() && current == '-';
    if (negative) {
      advance();
    }
    long value = 0;
    int digits = 0;
    for (; current >= '0' && current <= '9' && digits < 18; digits++) {
      value = 10 * value + (current - '0');
      advance();
    }
    if (digits == 0 || current > ' ') {
      throw refusal("a whole number of at most 18 digits was expected");
    }
    return negative ? -value : value;
  }

  private double decimal() throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.length() < 64 && current > ' ' && "0123456789.eE+-".indexOf(current) >= 0) {
      text.append((char) current);
      advance();
    }
    try {
      return Double.parseDouble(text.toString());
    } catch (NumberFormatException e) {
      throw refusal("the length is not a number").because(e);
    }
  }

  private void advance() throws IOException {
    if (at == limit) {
      limit = in.readNBytes(buffer, 0, buffer.length);
      at = 0;
    }
    current = at < limit ? buffer[at++] & 0xff : -1;
  }

  private BadInputException located(BadInputException e) {
    return new BadInputException("%s, line %d: %s", file, line, e).because(e);
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(
        "%s, line %d: %s. Correct the line, or fetch the file again.", file, line, problem);
  }
}
