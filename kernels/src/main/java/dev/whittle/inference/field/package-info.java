/**
 * The untruncated posterior as one sparse Gaussian field. Its nodes are the cells of data, and
 * knots in the gaps between them. They run from coarse to fine, and each is conditioned on its
 * nearest predecessors (Vecchia, 1988).
 */
@NullMarked
package dev.whittle.inference.field;

import org.jspecify.annotations.NullMarked;
