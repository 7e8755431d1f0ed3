package dev.whittle.io.graph;

import dev.whittle.io.geo.Crs;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a graph. What is null is left to the file.
 *
 * @param nodes a table of nodes with lon and lat, or a DIMACS .co file
 * @param columns the names of an edge list's columns, by what they hold
 * @param matrix what the entries of a matrix are
 * @param crs the coordinate system of shapes and of x and y
 * @param layer that of a GeoPackage
 * @param skipInvalid whether impossible rows of a table are counted and skipped, or refused
 */
public record GraphOptions(
    @Nullable String nodes,
    Map<EdgeColumn, String> columns,
    @Nullable Entries matrix,
    @Nullable String crs,
    @Nullable String layer,
    boolean skipInvalid) {
  /** Everything is left to the file, and no row is skipped. */
  public static final GraphOptions DEFAULT =
      new GraphOptions(null, Map.of(), null, null, null, false);

  /** What the entries of a matrix can be. */
  public enum Entries {
    WEIGHTS,
    DISTANCES
  }

  /** The coordinate system of a file, which may state one of its own. */
  Crs crsOf(String file, @Nullable String stated) {
    return crs != null
        ? Crs.parse(crs, "--crs")
        : stated != null ? Crs.parse(stated, file) : Crs.DEGREES;
  }
}
