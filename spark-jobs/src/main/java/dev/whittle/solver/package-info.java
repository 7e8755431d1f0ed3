/** Turns weighted Gaussian rows into a posterior. Nothing here knows a column or a domain. */
@NullMarked
package dev.whittle.solver;

import org.jspecify.annotations.NullMarked;
