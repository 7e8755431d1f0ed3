/**
 * Sparse symmetric matrices and their LDLᵀ factorisation. An {@link
 * dev.whittle.linalg.sparse.Elimination} analyses a pattern once, and then factors any matrix on
 * it.
 */
@NullMarked
package dev.whittle.linalg.sparse;

import org.jspecify.annotations.NullMarked;
