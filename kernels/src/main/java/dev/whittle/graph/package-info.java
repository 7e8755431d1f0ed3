/**
 * Weighted graphs, road networks above all: how rows of edges become a graph, its Laplacian and
 * line graph, and where a longitude and latitude fall on it.
 */
@NullMarked
package dev.whittle.graph;

import org.jspecify.annotations.NullMarked;
