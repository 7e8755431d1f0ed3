/** A graph as a road network: the sites that a field lives on, road classes, turns and routes. */
@NullMarked
package dev.whittle.graph.road;

import org.jspecify.annotations.NullMarked;
