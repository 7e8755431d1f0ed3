package dev.whittle.io.graph;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a column of an edge list can hold, and the names under which it is found unasked: see {@link
 * Table#find}.
 */
public enum EdgeColumn {
  SOURCE("source(node)?(id)?", "(src|from|u)(node)?(id)?|node1", "(start|origin)(node)?(id)?"),
  TARGET(
      "target(node)?(id)?", "(dst|to|v)(node)?(id)?|node2", "(end|dest|destination)(node)?(id)?"),
  WEIGHT("weights?"),
  LENGTH("length", "(length|len|distance|dist)(m|km|met(er|re)s)?"),
  ID("(edge|segment|link)(id)?", "id"),
  SHAPE("wkt|geometry|geom"),
  KEY("key"),
  ONEWAY("oneway"),
  // These are attributes, which have their own usual names.
  WAY,
  HIGHWAY,
  MAXSPEED,
  LANES;

  @SuppressWarnings("ImmutableEnumChecker")
  private final String[] patterns;

  EdgeColumn(String... patterns) {
    this.patterns = patterns;
  }

  boolean isAttribute() {
    return patterns.length == 0;
  }

  /**
   * The index of each column that a table has. A column that is named for one role is not guessed
   * for another.
   */
  static Map<EdgeColumn, Integer> in(Table table, Map<EdgeColumn, String> named) {
    Map<EdgeColumn, Integer> found = new EnumMap<>(EdgeColumn.class);
    named.forEach((role, name) -> found.put(role, table.require(name)));
    Set<Integer> taken = Set.copyOf(found.values());
    int width = table.names.size();
    boolean positional = !table.headed && (width == 2 || width == 3 || !named.isEmpty());
    // OSMnx's undirected tables have the direction in from and to, and not in u and v.
    boolean turned = Stream.of("u", "v", "key", "from", "to").allMatch(table.names::contains);
    for (EdgeColumn role : values()) {
      int column =
          switch (role) {
            case SOURCE ->
                positional ? 0 : turned ? table.names.indexOf("from") : table.find(role.patterns);
            case TARGET ->
                positional ? 1 : turned ? table.names.indexOf("to") : table.find(role.patterns);
            case WEIGHT ->
                positional && width == 3
                    ? 2
                    : named.containsKey(LENGTH) ? -1 : table.find(role.patterns);
            default -> table.find(role.patterns);
          };
      if (column >= 0 && !taken.contains(column)) {
        found.putIfAbsent(role, column);
      }
    }
    return found;
  }
}
