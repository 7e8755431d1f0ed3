/**
 * Rotation groups, special unitary groups, and the Stiefel manifolds and Grassmannians on which
 * rotations act. Every zonal function is exact: none is a Monte Carlo average.
 */
@NullMarked
package dev.whittle.space.group;

import org.jspecify.annotations.NullMarked;
