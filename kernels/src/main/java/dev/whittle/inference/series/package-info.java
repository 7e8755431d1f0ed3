/**
 * The model of sites over time: a lasting part, cycles and passing parts, each a field in space
 * times a kernel in time. This package has the model and its data, and those below it solve and
 * learn it.
 */
@NullMarked
package dev.whittle.inference.series;

import org.jspecify.annotations.NullMarked;
