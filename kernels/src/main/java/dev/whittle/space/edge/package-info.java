/** Flows on the edges of a graph or of a simplicial 2-complex, and their Hodge decomposition. */
@NullMarked
package dev.whittle.space.edge;

import org.jspecify.annotations.NullMarked;
