/** Learning the model over time, from how well it fills gaps and forecasts. */
@NullMarked
package dev.whittle.inference.series.learn;

import org.jspecify.annotations.NullMarked;
