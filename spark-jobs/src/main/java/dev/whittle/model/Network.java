package dev.whittle.model;

import dev.whittle.space.graph.Graph;

/**
 * The roads on which a domain's points lie. A row's first coordinate is an index into them.
 *
 * @param onSegments whether that index is of a segment, and not of a node
 */
public record Network(Graph roads, boolean onSegments) {}
