/**
 * Graph files: edge lists, DIMACS and PACE, GraphML and OpenStreetMap. Each reader streams its file
 * into a graph builder on the driver; {@link dev.whittle.io.graph.GraphFiles} picks the reader.
 */
@NullMarked
package dev.whittle.io.graph;

import org.jspecify.annotations.NullMarked;
