/** The solver of a model that is a sum of parts over time or replicates. */
@NullMarked
package dev.whittle.solver.series;

import org.jspecify.annotations.NullMarked;
