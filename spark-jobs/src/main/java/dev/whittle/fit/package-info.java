/**
 * Takes a table and its settings to a posterior: design, observations, solver and variational
 * steps.
 */
@NullMarked
package dev.whittle.fit;

import org.jspecify.annotations.NullMarked;
