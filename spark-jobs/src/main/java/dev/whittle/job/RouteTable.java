package dev.whittle.job;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Ids;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.RoadAttributes;
import dev.whittle.graph.road.Routes;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Reads routes from a table. A row has a node, an edge, a source and a target, or a whole list of
 * nodes or of edges. A route is the rows with one name, in their order.
 */
final class RouteTable {
  private static final int MOST_ROWS = 2_000_000;
  private static final List<Role> ROLES =
      List.of(Role.NODE, Role.EDGE, Role.SOURCE, Role.TARGET, Role.KEY);

  /**
   * One route.
   *
   * @param rows for each stretch, the table's row that names it
   * @param first the table's first row of it
   * @param problem why it has no stretches, if it is invalid
   */
  record Route(
      String name,
      Row first,
      List<Routes.Stretch> stretches,
      List<Row> rows,
      @Nullable String problem) {}

  private final Network network;
  private final Routes routes;
  private final StructType schema;

  /** The index of each role's column. */
  private final Map<Role, Integer> columns = new EnumMap<>(Role.class);

  /** Whether a cell holds a whole list. */
  private boolean listed;

  RouteTable(Network network, ColumnReader reader, Progress progress) {
    this.network = network;
    this.routes = new Routes(network, progress);
    this.schema = reader.schema();
    for (Role role : ROLES) {
      reader
          .find(role)
          .or(() -> Tables.find(schema, role.key() + "s"))
          .or(() -> role == Role.EDGE ? Tables.find(schema, "segments") : Optional.empty())
          .ifPresent(field -> columns.put(role, schema.fieldIndex(field.name())));
    }
    Optional<Role> named =
        Stream.of(Role.NODE, Role.EDGE, Role.SOURCE)
            .filter(reader.reading().columns()::containsKey)
            .findFirst();
    Role chosen =
        named
            .or(
                () ->
                    Stream.of(Role.NODE, Role.SOURCE, Role.EDGE)
                        .filter(
                            role ->
                                columns.containsKey(role)
                                    && (role != Role.SOURCE || columns.containsKey(Role.TARGET)))
                        .findFirst())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "No column lists the routes' nodes or segments. Give --node, --edge, or"
                            + " --source and --target, from: %s.",
                        String.join(", ", schema.fieldNames())));
    columns
        .keySet()
        .retainAll(
            chosen == Role.SOURCE ? List.of(Role.SOURCE, Role.TARGET, Role.KEY) : List.of(chosen));
    if (chosen == Role.SOURCE) {
      reader.require(Role.TARGET);
    }
  }

  /**
   * The routes, in the order in which they first come.
   *
   * @param by the column of their names. Without it, each list is a route, or else the whole table
   *     is one.
   * @param apart a column whose values each have routes of their own
   */
  List<Route> read(Dataset<Row> table, Optional<String> by, Optional<String> apart) {
    List<Row> rows = Failures.unwrapping(() -> table.takeAsList(MOST_ROWS + 1));
    if (rows.isEmpty() || rows.size() > MOST_ROWS) {
      throw new BadInputException(
          "The input must list routes in 1 to %,d rows. Split it, or choose some with --where.",
          MOST_ROWS);
    }
    by.ifPresent(column -> requireNames(rows, column));
    listed =
        !columns.containsKey(Role.SOURCE)
            && rows.stream()
                .anyMatch(row -> ids(row, columns.keySet().iterator().next()).size() > 1);
    Map<String, Map<String, List<Row>>> groups = new LinkedHashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (Row row : rows) {
      String copy = apart.map(name -> String.valueOf(row.<Object>getAs(name))).orElse("");
      int number = counts.merge(copy, 1, Integer::sum);
      String name =
          by.map(column -> String.valueOf(row.<Object>getAs(column)))
              .orElse(listed ? Integer.toString(number) : "1");
      groups
          .computeIfAbsent(name, unused -> new LinkedHashMap<>())
          .computeIfAbsent(copy, unused -> new ArrayList<>())
          .add(row);
    }
    return groups.entrySet().stream()
        .flatMap(group -> group.getValue().values().stream().map(own -> route(group.getKey(), own)))
        .toList();
  }

  /**
   * A spreadsheet may name a route in its first row alone. Leaving the others out would cut every
   * route short, so no leniency applies.
   */
  private static void requireNames(List<Row> rows, String column) {
    long nameless =
        rows.stream().filter(row -> Objects.toString(row.getAs(column), "").isBlank()).count();
    if (nameless > 0) {
      throw new BadInputException(
          "'%s' is empty in %,d of %,d rows. Name the route in each of its rows.",
          column, nameless, rows.size());
    }
  }

  /** The ids in a cell: itself if the graph has that, and else the items of a list. */
  private List<String> ids(Row row, Role role) {
    int column = Objects.requireNonNull(columns.get(role));
    if (row.isNullAt(column)) {
      return List.of();
    }
    if (schema.fields()[column].dataType() instanceof ArrayType) {
      return row.getList(column).stream().map(RouteTable::text).toList();
    }
    String text = text(row.get(column));
    boolean whole =
        role == Role.EDGE
            ? !network.linksWith(RoadAttributes.EDGE, text).isEmpty()
            : network.roads().nodes().indexOf(text) >= 0;
    return whole ? List.of(text) : List.of(StringUtils.split(text, " ,;|[]()'\""));
  }

  private static String text(@Nullable Object value) {
    return value instanceof Double real && Double.isFinite(real)
        ? BigDecimal.valueOf(real).toPlainString()
        : String.valueOf(value).strip();
  }

  /** Only the second of some edges tells which way the first is driven, so both are tried. */
  private Route route(String name, List<Row> rows) {
    List<Routes.Stretch> asListed = new ArrayList<>();
    Route route = route(name, rows, null, asListed);
    Optional<String> farEnd = farEndOfFirstEdge(rows.get(0));
    if (route.problem == null || farEnd.isEmpty()) {
      return route;
    }
    List<Routes.Stretch> turned = new ArrayList<>();
    Route other = route(name, rows, farEnd.get(), turned);
    return turned.size() > asListed.size() ? other : route;
  }

  private Optional<String> farEndOfFirstEdge(Row row) {
    return (columns.containsKey(Role.EDGE) ? ids(row, Role.EDGE) : List.<String>of())
        .stream()
            .limit(1)
            .flatMap(id -> network.linksWith(RoadAttributes.EDGE, id).stream())
            .filter(network.roads().links()::isImplied)
            .findFirst()
            .map(link -> network.roads().nodes().name(network.roads().links().from(link)));
  }

  /** The route from a node, if one is given. It gathers the stretches as far as it gets. */
  private Route route(
      String name, List<Row> rows, @Nullable String start, List<Routes.Stretch> stretches) {
    List<Row> sources = new ArrayList<>();
    try {
      String last = start;
      for (Row row : rows) {
        last = follow(row, last, stretches);
        sources.addAll(Collections.nCopies(stretches.size() - sources.size(), row));
      }
      if (stretches.isEmpty()) {
        throw new BadInputException("It has no length. List at least two nodes, or one segment.");
      }
      return new Route(name, rows.get(0), stretches, sources, null);
    } catch (BadInputException e) {
      return new Route(name, rows.get(0), List.of(), List.of(), e.getMessage());
    }
  }

  /** Adds one row's stretches after some node, and returns the node at which they end. */
  private @Nullable String follow(Row row, @Nullable String after, List<Routes.Stretch> stretches) {
    String last = after;
    if (columns.containsKey(Role.SOURCE)) {
      String source = one(row, Role.SOURCE);
      String target = one(row, Role.TARGET);
      requireJoined(last, source);
      int a = network.roads().nodes().indexOf(source);
      int b = network.roads().nodes().indexOf(target);
      boolean keyed =
          network.isDirected()
              && columns.containsKey(Role.KEY)
              && a >= 0
              && b >= 0
              && !row.isNullAt(Objects.requireNonNull(columns.get(Role.KEY)));
      stretches.addAll(
          keyed
              ? routes.along(network.between(a, b, NumberUtils.toDouble(one(row, Role.KEY), -1)))
              : routes.between(source, target));
      return target;
    }
    Role role = columns.containsKey(Role.NODE) ? Role.NODE : Role.EDGE;
    for (String id : listed ? ids(row, role) : List.of(one(row, role))) {
      if (role == Role.EDGE) {
        last = followEdge(id, last, stretches);
        continue;
      }
      if (last != null && !Ids.plain(last).equals(Ids.plain(id))) {
        stretches.addAll(routes.between(last, id));
      }
      last = id;
    }
    return last;
  }

  /** An edge that is listed once for both directions is driven in whichever continues the route. */
  private String followEdge(String id, @Nullable String last, List<Routes.Stretch> stretches) {
    Links links = network.roads().links();
    Ids nodes = network.roads().nodes();
    int listedLink = network.linkOfEdge(id);
    if (listedLink == Links.NONE) {
      throw new BadInputException("'%s' is not an edge of the graph.", id);
    }
    int opposite = links.opposite(listedLink);
    boolean either = opposite != Links.NONE && links.isImplied(opposite);
    int link =
        either && last != null && links.to(listedLink) == nodes.indexOf(last)
            ? opposite
            : listedLink;
    requireJoined(last, nodes.name(links.from(link)));
    stretches.addAll(routes.along(link));
    return nodes.name(links.to(link));
  }

  private static void requireJoined(@Nullable String last, String next) {
    if (last != null && !Ids.plain(last).equals(Ids.plain(next))) {
      throw new BadInputException(
          "One segment ends at the node '%s', but the next begins at '%s'. List every segment in"
              + " order, or list the nodes.",
          last, next);
    }
  }

  private String one(Row row, Role role) {
    int column = Objects.requireNonNull(columns.get(role));
    if (row.isNullAt(column)) {
      throw new BadInputException("A row has no '%s'. Fill it in.", schema.fieldNames()[column]);
    }
    return text(row.get(column));
  }
}
