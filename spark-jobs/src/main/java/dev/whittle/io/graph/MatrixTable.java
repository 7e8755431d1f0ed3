package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.Ids;
import dev.whittle.io.csv.Cells;
import dev.whittle.option.OptionType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads a square matrix of weights or of distances, with or without the nodes' ids along its top
 * and its side. A zero, a gap or an infinity is no edge.
 */
final class MatrixTable {
  private final Table table;

  /** Every row of the file, with NaN where a cell is no number. */
  private final List<double[]> rows = new ArrayList<>();

  private final List<String> top = new ArrayList<>();
  private final List<String> side = new ArrayList<>();

  /** Where the entries begin. */
  private int firstRow;

  private int firstColumn;

  private MatrixTable(Table table) {
    this.table = table;
  }

  /** Reads a table that has no columns of nodes. It refuses one that is no matrix either. */
  static void read(
      Table table, GraphOptions.@Nullable Entries stated, GraphBuilder graph, Progress progress) {
    MatrixTable matrix = new MatrixTable(table.raw());
    if (!matrix.load()) {
      table.reportLayout(progress);
      throw stated != null
          ? new BadInputException(
              "%s is not a square matrix of numbers. Leave out --matrix, or correct the file.",
              table.file)
          : new BadInputException(
              "%s has the columns %s, but an edge list needs 'source' and 'target'. Name them, as"
                  + " in --edge-columns source=%s,target=%s.",
              table.file,
              StringUtils.abbreviate(table.names.toString(), 200),
              table.names.get(0),
              table.names.get(Math.min(1, table.names.size() - 1)));
    }
    matrix.addTo(graph, stated == null ? matrix.obviousEntries() : stated, progress);
  }

  private int size() {
    return rows.size() - firstRow;
  }

  private double entry(int i, int j) {
    return rows.get(firstRow + i)[firstColumn + j];
  }

  private boolean isEdge(int i, int j) {
    return i != j && entry(i, j) != 0 && Double.isFinite(entry(i, j));
  }

  /** Whether the table is a matrix. */
  private boolean load() {
    try (table) {
      return loadRows();
    } catch (BadInputException ragged) {
      return false;
    }
  }

  private boolean loadRows() {
    int width = table.names.size();
    List<Cells> cells = IntStream.range(0, width).mapToObj(table::cells).toList();
    if (table.headed) {
      add(table.names, cells);
    }
    while (rows.size() <= width + 1 && table.next()) {
      add(
          IntStream.range(0, width)
              .mapToObj(column -> Objects.requireNonNullElse(table.get(column), ""))
              .toList(),
          cells);
    }
    // A corner that is no entry shows that both the top and the side hold ids.
    boolean both =
        rows.size() == width
            && width > 1
            && (Double.isNaN(rows.get(0)[0])
                || (top.get(0).isEmpty() && rows.get(1)[1] != Double.POSITIVE_INFINITY));
    firstRow = both || rows.size() == width + 1 ? 1 : 0;
    firstColumn = both || rows.size() == width - 1 ? 1 : 0;
    return size() > 1
        && size() == width - firstColumn
        && IntStream.range(0, size())
            .allMatch(i -> IntStream.range(0, size()).noneMatch(j -> Double.isNaN(entry(i, j))));
  }

  private void add(List<String> texts, List<Cells> cells) {
    if (rows.isEmpty()) {
      top.addAll(texts);
    }
    side.add(texts.get(0));
    rows.add(
        IntStream.range(0, texts.size())
            .mapToDouble(column -> number(texts.get(column), cells.get(column)))
            .toArray());
  }

  private static double number(String text, Cells cells) {
    try {
      return Cells.isMissing(text) || text.matches("(?i)\\+?inf(inity)?")
          ? Double.POSITIVE_INFINITY
          : cells.number(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /**
   * Distances that were taken for weights would couple the farthest nodes most, so only entries up
   * to 1 are taken for weights unasked.
   */
  private GraphOptions.Entries obviousEntries() {
    if (IntStream.range(0, size())
        .anyMatch(i -> IntStream.range(0, size()).anyMatch(j -> isEdge(i, j) && entry(i, j) > 1))) {
      throw new BadInputException(
          "%s is a matrix whose entries could be distances or weights. Say which, with --matrix"
              + " distances or --matrix weights.",
          table.file);
    }
    return GraphOptions.Entries.WEIGHTS;
  }

  private List<String> ids() {
    List<String> across = top.subList(firstColumn, top.size());
    List<String> down = side.subList(firstRow, side.size());
    if (firstRow == 1
        && firstColumn == 1
        && !across.stream()
            .map(Ids::plain)
            .toList()
            .equals(down.stream().map(Ids::plain).toList())) {
      throw new BadInputException(
          "The matrix %s has other ids along its top than along its side. Give both the same, in"
              + " the same order.",
          table.file);
    }
    return firstRow == 1
        ? across
        : firstColumn == 1 ? down : IntStream.range(0, size()).mapToObj(Integer::toString).toList();
  }

  private void addTo(GraphBuilder graph, GraphOptions.Entries entries, Progress progress) {
    int[] nodes = ids().stream().mapToInt(graph::node).toArray();
    if (Arrays.stream(nodes).distinct().count() < nodes.length) {
      throw new BadInputException(
          "The matrix %s has an id twice. Give each node its own.", table.file);
    }
    boolean distances = entries == GraphOptions.Entries.DISTANCES;
    long edges =
        IntStream.range(0, size())
            .mapToLong(
                i -> IntStream.range(0, size()).filter(j -> isEdge(i, j) || isEdge(j, i)).count())
            .sum();
    boolean thinned = distances && edges > 0.9 * size() * (size() - 1);
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) {
        if (isEdge(i, j) && !(thinned && hasNodeBetween(i, j))) {
          graph
              .details()
              .direction(
                  graph.edge(
                      nodes[i],
                      nodes[j],
                      distances ? Double.NaN : entry(i, j),
                      distances ? entry(i, j) : Double.NaN),
                  EdgeDetails.Direction.FORWARD);
        }
      }
    }
    progress.info(
        "%s is read as a matrix of %s%s.%s",
        table.file,
        OptionType.key(entries),
        firstRow + firstColumn == 0 ? ", with nodes from 0" : "",
        thinned
            ? " It has nearly every pair, so two nodes are joined only if no third is nearer to"
                + " both."
            : "");
  }

  /** Leaving out such pairs gives the relative neighbourhood graph, which stays connected. */
  private boolean hasNodeBetween(int i, int j) {
    return IntStream.range(0, size())
        .anyMatch(
            k -> isEdge(i, k) && isEdge(k, j) && Math.max(entry(i, k), entry(k, j)) < entry(i, j));
  }
}
