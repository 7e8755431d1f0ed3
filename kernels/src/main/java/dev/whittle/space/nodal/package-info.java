/**
 * Finite spaces that a sparse operator describes, such as graphs and meshes. A point is the index
 * of a node, a sketch is sums for each node, and a field is a table.
 */
@NullMarked
package dev.whittle.space.nodal;

import org.jspecify.annotations.NullMarked;
