package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.List;

/** The space, and the files that define it. */
public final class SpaceOptions {

  public static final Option<String> SPACE =
      Option.of("space", "NAME", OptionType.TEXT)
          .otherwise("that of a file below, or else sphere")
          .help("Such as sphere, tangent, torus:2, so:3 or circle*euclidean:1.");

  public static final Option<String> GRAPH =
      Option.of("graph", "FILE", OptionType.TEXT)
          .help("An edge list, or a DIMACS, GraphML or OpenStreetMap file.");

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
}
