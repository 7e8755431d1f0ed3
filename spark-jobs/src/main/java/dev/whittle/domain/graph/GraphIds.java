package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Parcel;
import dev.whittle.domain.SiteColumns;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.RoadAttributes;
import dev.whittle.io.Failures;
import dev.whittle.io.csv.Cells;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Turns a table's ids of nodes and edges into the indices of a network's sites. */
record GraphIds(SiteColumns sites) {
  /** Finds an id, or says why not in a {@link NumberFormatException}. */
  private interface Lookup extends Serializable {
    int find(Network network, String id);
  }

  Column node(StructField field, ColumnReader reader) {
    return lookUp(
        field,
        reader,
        (network, id) -> {
          int node = network.roads().nodes().indexOf(id);
          if (node < 0) {
            throw new NumberFormatException(unknownNode(network.roads(), id));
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
            .map(near -> ", but '" + near + "' is. Match its spelling")
            .orElse("");
  }

  Column edge(StructField field, ColumnReader reader) {
    Network own = sites.network();
    if (own.isDirected()
        ? own.attributes().find(RoadAttributes.EDGE).isEmpty()
        : !own.roads().hasEdgeIds()) {
      throw new BadInputException(
          "Column '%s' names edges, but the graph's edges have no ids. Add an id column to the edge"
              + " list, or give --source and --target.%s",
          field.name(), wayHint(own, field.name()));
    }
    String name = field.name();
    return lookUp(
        field,
        reader,
        (network, id) -> {
          int site =
              network.isDirected() ? network.linkOfEdge(id) : network.roads().segmentOfEdge(id);
          if (site < 0) {
            throw new NumberFormatException(
                "'" + id + "' is not an edge of the graph." + wayHint(network, name));
          }
          return site;
        });
  }

  private static String wayHint(Network network, String column) {
    return network.roads().hasAttributes()
            && network.attributes().find(RoadAttributes.WAY).isPresent()
        ? " If these are OpenStreetMap way ids, give --way " + column + "."
        : "";
  }

  private Column lookUp(StructField field, ColumnReader reader, Lookup lookup) {
    Broadcast<Parcel<Network>> shared = sites.shared();
    return reader.parsed(
        field,
        (cells, text) -> {
          try {
            return text == null ? Double.NaN : lookup.find(shared.value().open(), id(field, text));
          } catch (NumberFormatException unknown) {
            // Only now, because a graph may have a node called NA.
            if (Cells.isMissing(text)) {
              return Double.NaN;
            }
            throw unknown;
          }
        });
  }

  /** Spark writes the floating-point number ten million as 1.0E7. */
  static String id(StructField field, String text) {
    boolean floating =
        field.dataType() instanceof DoubleType || field.dataType() instanceof FloatType;
    if (!floating || !text.contains("E")) {
      return text.strip();
    }
    if (Math.abs(Double.parseDouble(text))
        >= (field.dataType() instanceof FloatType ? 0x1p24 : 0x1p53)) {
      throw new NumberFormatException(
          text
              + " is an id stored as a "
              + field.dataType().typeName()
              + ", which has lost its last digits. Store ids as integers or text");
    }
    return new BigDecimal(text).toPlainString();
  }

  /** The segment, or the link, from each row's source to its target. */
  Column between(ColumnReader reader) {
    Broadcast<Parcel<Network>> shared = sites.shared();
    boolean skip = reader.skipsInvalid();
    String column = reader.require(Role.SOURCE).name();
    UDF3<Double, Double, @Nullable Double, Double> site =
        (a, b, key) -> {
          try {
            return Double.isFinite(a + b)
                ? shared
                    .value()
                    .open()
                    .between(a.intValue(), b.intValue(), key == null ? Double.NaN : key)
                : a + b;
          } catch (BadInputException e) {
            if (skip) {
              return -1.0;
            }
            throw Failures.badCell(column, e);
          }
        };
    Column keys =
        sites.network().isDirected()
            ? reader.find(Role.KEY).map(reader::numbers).orElse(lit(Double.NaN))
            : lit(Double.NaN);
    return udf(site, DataTypes.DoubleType)
        .apply(
            node(reader.require(Role.SOURCE), reader),
            node(reader.require(Role.TARGET), reader),
            keys);
  }

  /** The first link that each row's edge, or else its source and target, could mean; −1 if none. */
  Column link(ColumnReader reader, boolean byEdge) {
    if (byEdge) {
      return lookUp(
          reader.require(Role.EDGE),
          reader,
          (network, id) ->
              network.linksWith(RoadAttributes.EDGE, id).stream().findFirst().orElse(Links.NONE));
    }
    Broadcast<Parcel<Network>> shared = sites.shared();
    UDF2<Double, Double, Double> link =
        (a, b) ->
            Double.isFinite(a + b)
                ? Arrays.stream(
                        shared.value().open().roads().links().between(a.intValue(), b.intValue()))
                    .findFirst()
                    .orElse(Links.NONE)
                : -1.0;
    return udf(link, DataTypes.DoubleType)
        .apply(
            node(reader.require(Role.SOURCE), reader), node(reader.require(Role.TARGET), reader));
  }
}
