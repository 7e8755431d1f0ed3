package dev.whittle.domain;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.distributed.LazyBroadcast;
import dev.whittle.distributed.Parcel;
import dev.whittle.graph.Attribute;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import dev.whittle.io.table.Tables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Turns the indices of a network's sites into columns: their ids, their positions and their
 * attributes.
 */
public final class SiteColumns {
  /** The column of indices that {@link #identify} reads. */
  public static final String INDEX = "id";

  /** Marks the id columns that it makes. They win over the positions beside them. */
  private static final String OWN = "whittle.id";

  private final Network network;
  private final LazyBroadcast<Network> shared;

  public SiteColumns(Supplier<SparkSession> spark, Network network) {
    this.network = network;
    this.shared = new LazyBroadcast<>(spark, () -> network);
  }

  public Network network() {
    return network;
  }

  /** The network, which must have positions to be drawn. */
  public Network placed() {
    if (!network.roads().hasPositions()) {
      throw new BadInputException(
          "The model's graph has no positions, so it cannot be mapped. Fit it with --nodes FILE, a"
              + " table of id, lon and lat, or write .csv or .parquet.");
    }
    return network;
  }

  public Broadcast<Parcel<Network>> shared() {
    return shared.get();
  }

  /** Whether {@link #identify} made a column. */
  public static boolean isOwn(StructField field) {
    return field.metadata().contains(OWN);
  }

  /** Something of one site, or null. */
  @FunctionalInterface
  public interface Property extends Serializable {
    @Nullable Object of(Network network, int site);
  }

  /** A property of the site in each row. It is null where the index is not a site's. */
  public Column map(Column site, DataType type, Property property) {
    Broadcast<Parcel<Network>> broadcast = shared();
    UDF1<@Nullable Double, @Nullable Object> function =
        index -> {
          Network own = broadcast.value().open();
          return index != null && index >= 0 && index < own.count()
              ? property.of(own, index.intValue())
              : null;
        };
    return udf(function, type).apply(site.cast(DataTypes.DoubleType));
  }

  /**
   * A table with the ids of each site, and its position if there is one, in place of its {@link
   * #INDEX}.
   */
  public Dataset<Row> identify(Dataset<Row> indices) {
    Column site = col(INDEX);
    List<Column> columns =
        new ArrayList<>(
            network.onNodes()
                ? List.of(node(site, "node", true))
                : List.of(node(site, "source", true), node(site, "target", false)));
    if (network.isDirected()) {
      columns.add(
          map(site, DataTypes.IntegerType, (own, link) -> own.roads().links().key(link)).as("key"));
    }
    if (network.roads().hasPositions()) {
      columns.add(
          map(site, DataTypes.DoubleType, (own, index) -> known(own.position(index)[0])).as("lon"));
      columns.add(
          map(site, DataTypes.DoubleType, (own, index) -> known(own.position(index)[1])).as("lat"));
    }
    Arrays.stream(indices.columns())
        .filter(name -> !name.equals(INDEX))
        .map(Tables::column)
        .forEach(columns::add);
    return indices.select(columns.toArray(Column[]::new));
  }

  private static @Nullable Double known(double degrees) {
    return Double.isNaN(degrees) ? null : degrees;
  }

  private Column node(Column site, String name, boolean first) {
    boolean integers = network.roads().nodes().areIntegers();
    return map(
            site,
            integers ? DataTypes.LongType : DataTypes.StringType,
            (own, index) -> {
              int node = first ? own.source(index) : own.target(index);
              return integers
                  ? (Object) own.roads().nodes().number(node)
                  : own.roads().nodes().name(node);
            })
        .as(name, new MetadataBuilder().putBoolean(OWN, true).build());
  }

  /** An attribute of the site in each row, as text. */
  public Column text(String name, Column site) {
    String usual = network.attributes().nameOf(name).orElseThrow();
    return map(
        site,
        DataTypes.StringType,
        (own, index) -> {
          int link = own.leadingLink(index);
          return link == Links.NONE
              ? null
              : Objects.requireNonNull(own.attributes().all().get(usual)).text(link);
        });
  }

  /** The same as a number, if all its values are. */
  public Column typed(String name, Column site) {
    Attribute attribute = network.attributes().find(name).orElseThrow();
    return text(name, site)
        .cast(
            attribute.isWhole()
                ? DataTypes.LongType
                : attribute.isNumeric() ? DataTypes.DoubleType : DataTypes.StringType);
  }

  /**
   * A table with the attributes of its roads after its own columns, as far as their names are free.
   * Nodes have none, and nor have the segments of a bare graph.
   */
  public Dataset<Row> withAttributes(Dataset<Row> table, Column site) {
    if (network.onNodes() || (!network.isDirected() && !network.roads().hasAttributes())) {
      return table;
    }
    Dataset<Row> wider = table;
    for (String name : network.attributes().all().keySet()) {
      if (Tables.find(wider.schema(), name).isEmpty()) {
        wider = wider.withColumn(name, typed(name, site));
      }
    }
    return wider;
  }
}
