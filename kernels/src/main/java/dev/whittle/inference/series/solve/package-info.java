/** The posterior of the model over time, from products with its covariance. */
@NullMarked
package dev.whittle.inference.series.solve;

import org.jspecify.annotations.NullMarked;
