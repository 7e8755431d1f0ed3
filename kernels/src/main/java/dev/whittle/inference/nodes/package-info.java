/** Observations on the nodes of a finite space, and the dense model of those few that have any. */
@NullMarked
package dev.whittle.inference.nodes;

import org.jspecify.annotations.NullMarked;
