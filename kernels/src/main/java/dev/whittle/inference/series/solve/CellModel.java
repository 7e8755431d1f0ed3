package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.near.Neighbourhoods;
import java.io.Serializable;

/**
 * All that the workers of a solve read. Both halves hold the same cells and the same fields, so
 * they are sent as one.
 */
record CellModel(Neighbourhoods near, CellCovariance covariance) implements Serializable {}
