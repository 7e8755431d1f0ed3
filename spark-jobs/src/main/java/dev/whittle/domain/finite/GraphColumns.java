package dev.whittle.domain.finite;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.LazyBroadcast;
import dev.whittle.distributed.Parcel;
import dev.whittle.domain.Network;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Ids;
import dev.whittle.io.Failures;
import dev.whittle.io.csv.Cells;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Turns a table's ids or positions into the indices of a graph's nodes or segments, and back. */
final class GraphColumns {
  /** Marks id columns that {@link #describe} made. They win over the positions beside them. */
  private static final String OWN = "whittle.id";

  private static final List<Role> POSITION = List.of(Role.LON, Role.LAT);
  private static final List<List<Role>> OF_NODES = List.of(List.of(Role.NODE));
  private static final List<List<Role>> OF_SEGMENTS =
      List.of(List.of(Role.EDGE), List.of(Role.SOURCE, Role.TARGET));

  private final Supplier<SparkSession> spark;
  private final Network network;
  private final Graph sites;
  private final GraphSnapping snapping;
  private final LazyBroadcast<Graph> roads;

  GraphColumns(Supplier<SparkSession> spark, Network network, Graph sites, double maxSnap) {
    this.spark = spark;
    this.network = network;
    this.sites = sites;
    this.roads = new LazyBroadcast<>(spark, network::roads);
    this.snapping = new GraphSnapping(spark, network, maxSnap);
  }

  /** Whether a table locates its rows by segments, and not by nodes or positions. */
  static boolean namesSegments(ColumnReader reader) {
    return choose(reader, Stream.concat(OF_NODES.stream(), OF_SEGMENTS.stream()).toList())
        .filter(OF_SEGMENTS::contains)
        .isPresent();
  }

  /** Whether any columns of a table could locate a row. */
  static boolean locates(ColumnReader reader) {
    return choose(reader, Stream.concat(OF_NODES.stream(), OF_SEGMENTS.stream()).toList())
        .isPresent();
  }

  /**
   * The columns that locate a row: our own, or those that were named, or those with usual names.
   */
  private static Optional<List<Role>> choose(ColumnReader reader, List<List<Role>> ids) {
    StructType schema = reader.schema();
    Predicate<Role> own =
        role -> role.guess(schema).filter(f -> f.metadata().contains(OWN)).isPresent();
    Predicate<Role> usual = role -> role.guess(schema).isPresent();
    Predicate<Role> present =
        role -> reader.expects(role) ? reader.find(role).isPresent() : usual.test(role);
    // Beside a position, a sensor's id is more likely its own than a node's.
    Predicate<Role> sensor =
        role -> role.guess(schema).filter(f -> f.name().matches("(?i)sensor.*")).isPresent();
    List<List<Role>> all = Stream.concat(ids.stream(), Stream.of(POSITION)).toList();
    return Stream.<Predicate<List<Role>>>of(
            roles -> roles.stream().allMatch(own),
            roles -> roles.stream().anyMatch(reader::expects) && roles.stream().allMatch(present),
            roles -> roles.stream().allMatch(usual.and(sensor.negate())),
            roles -> roles.stream().allMatch(usual))
        .flatMap(rule -> all.stream().filter(rule))
        .findFirst();
  }

  /** The roles of the columns that locate a row here. */
  List<Role> roles(ColumnReader reader) {
    List<List<Role>> ids = network.onSegments() ? OF_SEGMENTS : OF_NODES;
    return choose(reader, ids)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The field is on the graph's %s, but no column locates a row there. Give %s, or"
                        + " --lon and --lat, from: %s.",
                    network.onSegments() ? "segments" : "nodes",
                    network.onSegments() ? "--edge, or --source and --target" : "--node",
                    String.join(", ", reader.schema().fieldNames())));
  }

  /** The index of each row's node or segment. */
  Input index(ColumnReader reader) {
    List<Role> roles = roles(reader);
    StructField first = reader.require(roles.get(0));
    Column index =
        switch (roles.get(0)) {
          case NODE -> node(first, reader);
          case EDGE -> edge(first, reader);
          case SOURCE -> between(first, reader.require(Role.TARGET), reader);
          default -> snapping.index(reader);
        };
    return new Input(
        index, new Input.Range(first.name(), 0, sites.nodeCount() - 1, "is not on the graph"));
  }

  void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    if (roles(reader).equals(POSITION)) {
      snapping.survey(table, reader, progress);
    }
  }

  /** The id columns, unless they are of nodes that are integers anyway. */
  Set<String> text(ColumnReader reader) {
    return roles(reader).stream()
        .filter(
            role ->
                role == Role.EDGE
                    || (!POSITION.contains(role) && !network.roads().nodes().areIntegers()))
        .map(role -> reader.require(role).name())
        .collect(Collectors.toSet());
  }

  /** Finds an id in a graph, or says why not in a {@link NumberFormatException}. */
  private interface Lookup extends Serializable {
    int find(Graph graph, String id);
  }

  private Column node(StructField field, ColumnReader reader) {
    return lookUp(
        field,
        reader,
        (graph, id) -> {
          int node = graph.nodes().indexOf(id);
          if (node < 0) {
            throw new NumberFormatException(unknownNode(graph, id));
          }
          return node;
        });
  }

  /** Says that a graph lacks a node, and which one may be meant. */
  static String unknownNode(Graph graph, String id) {
    return "'"
        + id
        + "' is not a node of the graph"
        + graph
            .nodes()
            .nearMatch(id)
            .map(near -> ", but '" + near + "' is. Match its letter case and spaces")
            .orElse("");
  }

  private Column edge(StructField field, ColumnReader reader) {
    if (!network.roads().hasEdgeIds()) {
      throw new BadInputException(
          "Column '%s' names edges, but the graph's edges have no ids. Add an id column to the edge"
              + " list, or give --source and --target.",
          field.name());
    }
    return lookUp(
        field,
        reader,
        (graph, id) -> {
          int segment = graph.segmentOfEdge(id);
          if (segment < 0) {
            throw new NumberFormatException("'" + id + "' is not an edge of the graph");
          }
          return segment;
        });
  }

  private Column lookUp(StructField field, ColumnReader reader, Lookup lookup) {
    Broadcast<Parcel<Graph>> shared = roads.get();
    // Spark writes the floating-point number ten million as 1.0E7.
    boolean floating =
        field.dataType() instanceof DoubleType || field.dataType() instanceof FloatType;
    return reader.parsed(
        field,
        (cells, text) -> {
          if (text == null || Cells.isMissing(text)) {
            return Double.NaN;
          }
          String id =
              floating && text.contains("E") ? new BigDecimal(text).toPlainString() : text.strip();
          return lookup.find(shared.value().open(), id);
        });
  }

  private Column between(StructField source, StructField target, ColumnReader reader) {
    Broadcast<Parcel<Graph>> shared = roads.get();
    boolean skip = reader.skipsInvalid();
    String column = source.name();
    UDF2<Double, Double, Double> segment =
        (a, b) -> {
          if (!Double.isFinite(a + b)) {
            return a + b;
          }
          Graph graph = shared.value().open();
          int index = graph.segment(a.intValue(), b.intValue());
          if (index < 0 && !skip) {
            Ids ids = graph.nodes();
            throw Failures.badCell(
                column,
                "no segment joins the nodes '"
                    + ids.name(a.intValue())
                    + "' and '"
                    + ids.name(b.intValue())
                    + "'");
          }
          return (double) index;
        };
    return udf(segment, DataTypes.DoubleType).apply(node(source, reader), node(target, reader));
  }

  /** The ids, and the position if there is one, of each index in the column {@code id}. */
  Dataset<Row> describe(Dataset<Row> indices) {
    List<Column> columns = new ArrayList<>();
    if (network.onSegments()) {
      columns.add(id("source", Graph::source));
      columns.add(id("target", Graph::target));
    } else {
      columns.add(id("node", (graph, node) -> node));
    }
    if (sites.hasPositions()) {
      Broadcast<Parcel<Graph>> shared =
          network.onSegments() ? Parcel.broadcast(spark.get(), sites) : roads.get();
      UDF1<Long, @Nullable Double> lon =
          index -> known(shared.value().open().lon(index.intValue()));
      UDF1<Long, @Nullable Double> lat =
          index -> known(shared.value().open().lat(index.intValue()));
      columns.add(udf(lon, DataTypes.DoubleType).apply(col("id")).as("lon"));
      columns.add(udf(lat, DataTypes.DoubleType).apply(col("id")).as("lat"));
    }
    return indices.select(columns.toArray(Column[]::new));
  }

  private static @Nullable Double known(double degrees) {
    return Double.isNaN(degrees) ? null : degrees;
  }

  /** The node that stands for an index. */
  private interface End extends Serializable {
    int of(Graph graph, int index);
  }

  private Column id(String name, End end) {
    Broadcast<Parcel<Graph>> shared = roads.get();
    boolean integers = network.roads().nodes().areIntegers();
    UDF1<Long, Object> id =
        index -> {
          Graph graph = shared.value().open();
          int node = end.of(graph, index.intValue());
          return integers ? (Object) graph.nodes().number(node) : graph.nodes().name(node);
        };
    return udf(id, integers ? DataTypes.LongType : DataTypes.StringType)
        .apply(col("id"))
        .as(name, new MetadataBuilder().putBoolean(OWN, true).build());
  }
}
