/** An Estimator, a Model and a feature Transformer for MLlib pipelines. */
@NullMarked
package dev.whittle.ml;

import org.jspecify.annotations.NullMarked;
