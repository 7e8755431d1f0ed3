/** Puts positions, with any heading or way, on a road network. */
@NullMarked
package dev.whittle.graph.snap;

import org.jspecify.annotations.NullMarked;
