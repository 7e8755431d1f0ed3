package dev.whittle.domain;

import dev.whittle.BadInputException;
import dev.whittle.graph.Graph;

/**
 * The roads on which a domain's points lie. A row's first coordinate is an index into them.
 *
 * @param onSegments whether that index is of a segment, and not of a node
 */
public record Network(Graph roads, boolean onSegments) {

  /** This network, which must have positions to be drawn. */
  public Network placed() {
    if (!roads.hasPositions()) {
      throw new BadInputException(
          "The model's graph has no positions, so it cannot be mapped. Fit it with --nodes FILE, a"
              + " table of id, lon and lat, or write .csv or .parquet.");
    }
    return this;
  }
}
