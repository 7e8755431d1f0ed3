/**
 * Full resolution on a space with an embedding: averages rows into cells, and solves their sparse
 * field on the driver or by tile on the executors.
 */
@NullMarked
package dev.whittle.solver.local;

import org.jspecify.annotations.NullMarked;
