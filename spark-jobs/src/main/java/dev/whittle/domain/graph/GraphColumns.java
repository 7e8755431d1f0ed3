package dev.whittle.domain.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.domain.SiteColumns;
import dev.whittle.graph.road.Network;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds the site of each row of a table, from its ids, its position or its way. */
final class GraphColumns {
  private static final List<Role> POSITION = List.of(Role.LON, Role.LAT);
  private static final List<Role> WAY = List.of(Role.WAY);
  private static final List<List<Role>> OF_NODES = List.of(List.of(Role.NODE));
  private static final List<List<Role>> OF_SEGMENTS =
      List.of(List.of(Role.EDGE), List.of(Role.SOURCE, Role.TARGET));
  private static final List<List<Role>> ALL_IDS =
      Stream.concat(OF_NODES.stream(), OF_SEGMENTS.stream()).toList();
  private static final List<String> HEADINGS = List.of("heading", "course", "azimuth");

  private final Network network;
  private final SiteColumns sites;
  private final GraphIds ids;
  private final GraphSnapping snapping;

  GraphColumns(Supplier<SparkSession> spark, Network network, double maxSnap, double... traffic) {
    this.network = network;
    this.sites = new SiteColumns(spark, network);
    this.ids = new GraphIds(sites);
    this.snapping = new GraphSnapping(spark, network, maxSnap, traffic);
  }

  SiteColumns sites() {
    return sites;
  }

  /** Whether a table locates its rows by segments or ways, and not by nodes or bare positions. */
  static boolean namesSegments(ColumnReader reader) {
    return choose(reader, ALL_IDS)
        .filter(
            roles -> OF_SEGMENTS.contains(roles) || roles.equals(WAY) || reader.expects(Role.WAY))
        .isPresent();
  }

  /** Whether any columns of a table could locate a row. */
  static boolean locates(ColumnReader reader) {
    return choose(reader, ALL_IDS).isPresent();
  }

  /**
   * The columns that locate a row: our own, or those that were named, or those with usual names. A
   * way alone is the last resort, since it is the least exact.
   */
  private static Optional<List<Role>> choose(ColumnReader reader, List<List<Role>> ids) {
    StructType schema = reader.schema();
    Optional<StructField> way = reader.find(Role.WAY);
    Predicate<Role> own = role -> role.guess(schema).filter(SiteColumns::isOwn).isPresent();
    Predicate<Role> usual =
        role -> role.guess(schema).isPresent() && !role.guess(schema).equals(way);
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
        .findFirst()
        .or(() -> way.map(any -> WAY));
  }

  private List<Role> roles(ColumnReader reader) {
    // A position that the model remembers cannot tell the direction by itself, but ids can.
    ColumnReader asked =
        network.isDirected() && heading(reader).isEmpty() ? reader.forgetting(POSITION) : reader;
    List<List<Role>> usual = network.onNodes() ? OF_NODES : OF_SEGMENTS;
    return choose(asked, usual)
        .or(() -> choose(reader, usual))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The field is on the graph's %s, but no column locates a row there. Give %s, or"
                        + " --lon and --lat, from: %s.",
                    network.kind().plural(),
                    network.onNodes() ? "--node" : "--edge, --way, --source and --target",
                    String.join(", ", reader.schema().fieldNames())));
  }

  private static boolean isSnapped(List<Role> roles) {
    return roles.equals(POSITION) || roles.equals(WAY);
  }

  private static Optional<StructField> heading(ColumnReader reader) {
    return reader
        .find(Role.BEARING)
        .or(
            () ->
                HEADINGS.stream()
                    .flatMap(name -> Tables.find(reader.schema(), name).stream())
                    .findFirst());
  }

  /** Only a directed network takes a heading or a way beside a position unasked. */
  private GraphSnapping.Probes probes(ColumnReader reader, List<Role> roles) {
    boolean placed = roles.equals(POSITION);
    return new GraphSnapping.Probes(
        reader,
        placed,
        heading(reader).filter(any -> network.isDirected() || reader.expects(Role.BEARING)),
        reader.find(Role.WAY).filter(any -> !placed || reader.expects(Role.WAY)));
  }

  /** The columns that locate a row here. */
  Map<Role, String> names(ColumnReader reader) {
    List<Role> roles = roles(reader);
    Map<Role, String> names = new EnumMap<>(Role.class);
    names.putAll(reader.columnsOf(roles));
    if (isSnapped(roles)) {
      GraphSnapping.Probes probes = probes(reader, roles);
      probes.heading().ifPresent(field -> names.put(Role.BEARING, field.name()));
      probes.way().ifPresent(field -> names.put(Role.WAY, field.name()));
    } else if (network.isDirected() && roles.contains(Role.SOURCE)) {
      names.putAll(reader.columnsOf(List.of(Role.KEY)));
    }
    return names;
  }

  /** The index of each row's site. */
  Input index(ColumnReader reader) {
    List<Role> roles = roles(reader);
    StructField first = reader.require(roles.get(0));
    Column index =
        switch (roles.get(0)) {
          case NODE -> ids.node(first, reader);
          case EDGE -> ids.edge(first, reader);
          case SOURCE -> ids.between(reader);
          default -> snapping.index(probes(reader, roles));
        };
    return new Input(
        index, new Input.Range(first.name(), 0, network.count() - 1, "is not on the graph"));
  }

  /**
   * The link of each row, if the columns tell which way it goes. It is negative or NaN for a row
   * that has none.
   */
  Optional<Column> link(ColumnReader reader) {
    List<Role> roles = roles(reader);
    if (OF_SEGMENTS.contains(roles)) {
      return Optional.of(ids.link(reader, roles.contains(Role.EDGE)));
    }
    // Nobody asked for this column to be read, so whatever it holds must not stop the job.
    return heading(reader)
        .filter(
            field ->
                roles.equals(POSITION)
                    && (field.dataType() instanceof StringType
                        || field.dataType() instanceof NumericType))
        .map(
            field ->
                snapping.link(
                    new GraphSnapping.Probes(
                        reader.lenient(), true, Optional.of(field), Optional.empty())));
  }

  /** How many of a table's rows each link gets, if they are probes with headings. */
  Optional<double[]> traffic(Dataset<Row> table, ColumnReader reader) {
    return Optional.of(roles(reader))
        .filter(POSITION::equals)
        .map(roles -> probes(reader, roles))
        .filter(probes -> probes.heading().isPresent())
        .map(probes -> snapping.traffic(table, probes));
  }

  void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    List<Role> roles = roles(reader);
    if (isSnapped(roles)) {
      snapping.survey(table, probes(reader, roles), progress);
    }
  }

  /** The id columns, unless they are of nodes that are integers anyway. */
  Set<String> text(ColumnReader reader) {
    return roles(reader).stream()
        .filter(
            role ->
                role == Role.EDGE
                    || (!POSITION.contains(role)
                        && role != Role.WAY
                        && !network.roads().nodes().areIntegers()))
        .map(role -> reader.require(role).name())
        .collect(Collectors.toSet());
  }
}
