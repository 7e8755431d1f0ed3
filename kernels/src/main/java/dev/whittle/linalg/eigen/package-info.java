/**
 * The smallest eigenpairs of a sparse positive semidefinite matrix. An {@link
 * dev.whittle.linalg.eigen.EigenPlan} cuts the work into independent tasks: dense decompositions of
 * the small components, and slices of the spectrum of the large ones.
 */
@NullMarked
package dev.whittle.linalg.eigen;

import org.jspecify.annotations.NullMarked;
