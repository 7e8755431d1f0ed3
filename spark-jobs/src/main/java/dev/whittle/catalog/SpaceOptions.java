package dev.whittle.catalog;

import dev.whittle.io.graph.EdgeColumn;
import dev.whittle.io.graph.GraphOptions;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.List;
import java.util.Map;

/** The space, and the files that define it. */
public final class SpaceOptions {

  public static final Option<String> SPACE =
      Option.of("space", "NAME", OptionType.TEXT)
          .otherwise("that of a file below, or else sphere")
          .help("Such as sphere, tangent, torus:2, so:3 or circle*euclidean:1.");

  public static final Option<String> GRAPH =
      Option.of("graph", "FILE", OptionType.TEXT)
          .help(
              "An edge list, a matrix, OpenStreetMap, GraphML, DIMACS, GeoJSON, a shapefile or a"
                  + " GeoPackage.");

  public static final Option<List<Map.Entry<EdgeColumn, String>>> EDGE_COLUMNS =
      Option.list(
              "edge-columns",
              "ROLE=COL",
              OptionType.parsed(OptionType.Form.TEXT, SpaceOptions::edgeColumn))
          .help(
              "The graph's columns, by name or from 1, as source, target, weight, length, id,"
                  + " shape, key, oneway, way, highway, maxspeed or lanes.");

  public static final Option<GraphOptions.Entries> MATRIX =
      Option.of("matrix", "ENTRIES", OptionType.choice(GraphOptions.Entries.class))
          .otherwise("weights, if none is above 1")
          .help("What the entries are, if the graph is a matrix.");

  public static final Option<String> CRS =
      Option.of("crs", "CODE", OptionType.TEXT)
          .otherwise("the file's own, or else degrees")
          .help("The coordinate system of the graph's shapes, x and y, such as EPSG:32632.");

  public static final Option<String> LAYER =
      Option.of("layer", "NAME", OptionType.TEXT)
          .otherwise("the only one, or edges")
          .help("The GeoPackage's layer of roads.");

  public static final Option<String> NODES =
      Option.of("nodes", "FILE", OptionType.TEXT)
          .help("A table of the graph's nodes, with lon and lat.");

  public static final Option<Laplacian> LAPLACIAN =
      Option.of("laplacian", "KIND", OptionType.choice(Laplacian.class))
          .orElse("unnormalized")
          .help("The graph's Laplacian.");

  public static final Option<Support> ON =
      Option.of("on", "SITES", OptionType.choice(Support.class))
          .otherwise("as the columns suggest, or else nodes")
          .help("Where on a graph the field lives.");

  public static final Option<Boolean> DIRECTED =
      Option.flag("directed").help("Give each direction of each road a value of its own.");

  public static final Option<Double> OPPOSITE =
      Option.of("opposite", "WEIGHT", OptionType.POSITIVE)
          .otherwise("learnt by a fit, and else 0.01")
          .help(
              "With --directed, how strongly a road's two directions are coupled. Going straight on"
                  + " has about 1.");

  public static final Option<String> MESH =
      Option.of("mesh", "FILE", OptionType.TEXT).help("An OBJ, PLY, OFF or STL file.");

  public static final Option<String> TRIANGLES =
      Option.of("triangles", "FILE", OptionType.TEXT)
          .otherwise("all are filled")
          .help("For flows, the three nodes of each filled triangle.");

  public static final Option<String> SPECTRUM =
      Option.of("spectrum", "DIR", OptionType.TEXT)
          .help("Stored eigenpairs, which imply their graph or mesh.");

  public static final Option<Double> MAX_SNAP =
      Option.of(
              "max-snap",
              "METRES",
              OptionType.number(
                  "a finite number, 0 or more", value -> value >= 0 && Double.isFinite(value)))
          .otherwise("250 from a road, or 2% of a mesh's diagonal")
          .help("How far a position may lie from a road, or in its own units from a mesh.");

  /** The options that name a file or a folder. */
  public static final List<Option<String>> PATHS = List.of(GRAPH, NODES, MESH, TRIANGLES, SPECTRUM);

  /** D − W, or D^(−1/2) (D − W) D^(−1/2). */
  public enum Laplacian {
    UNNORMALIZED,
    NORMALIZED
  }

  /** Where the field lives: on the graph, or on its line graph. */
  public enum Support {
    NODES,
    SEGMENTS
  }

  private SpaceOptions() {}

  private static Map.Entry<EdgeColumn, String> edgeColumn(String name, String text) {
    Assignment column = Assignment.parse(name, text);
    return Map.entry(
        OptionType.choice(EdgeColumn.class).reader().read(name, List.of(column.name())),
        column.value());
  }
}
