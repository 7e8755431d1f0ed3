package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.ObservationOptions;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * How a value y follows from the field f, and what is believed of the hyperparameters.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface LikelihoodParams<S> extends ColumnParams<S> {
  /**
   * {@code gaussian} or {@code student-t} for y = f + error, {@code poisson} for counts of rate exp
   * f, or {@code bernoulli} or {@code categorical} for classes whose log odds are fields.
   */
  default Param<String> likelihood() {
    return StageParams.of(this, LikelihoodOptions.LIKELIHOOD);
  }

  default String getLikelihood() {
    return getOrDefault(likelihood());
  }

  default S setLikelihood(String value) {
    return with(likelihood(), value);
  }

  /** {@code none}, or {@code log} for log y = f + error. */
  default Param<String> valueTransform() {
    return StageParams.of(this, LikelihoodOptions.TRANSFORM);
  }

  default String getValueTransform() {
    return getOrDefault(valueTransform());
  }

  default S setValueTransform(String value) {
    return with(valueTransform(), value);
  }

  /** The degrees of freedom of Student-t errors, above 2. */
  default DoubleParam df() {
    return StageParams.of(this, LikelihoodOptions.DF);
  }

  default double getDf() {
    return (Double) getOrDefault(df());
  }

  default S setDf(double value) {
    return with(df(), value);
  }

  /** The columns of observed derivatives, one for each direction, with commas between. */
  default Param<String> derivativesCol() {
    return StageParams.of(this, ObservationOptions.DERIVATIVES);
  }

  default String getDerivativesCol() {
    return getOrDefault(derivativesCol());
  }

  default S setDerivativesCol(String value) {
    return with(derivativesCol(), value);
  }

  /** A derivative's error variance over a value's. */
  default DoubleParam noiseRatio() {
    return StageParams.of(this, LikelihoodOptions.NOISE_RATIO);
  }

  default double getNoiseRatio() {
    return (Double) getOrDefault(noiseRatio());
  }

  default S setNoiseRatio(double value) {
    return with(noiseRatio(), value);
  }

  /**
   * A classifier's classes. With them, a pipeline knows the columns of their probabilities before
   * the fit.
   */
  default StringArrayParam classes() {
    return StageParams.of(this, LikelihoodOptions.CLASSES);
  }

  default String[] getClasses() {
    return getOrDefault(classes());
  }

  default S setClasses(String... value) {
    return with(classes(), value);
  }

  /** Priors log θ ~ N(log MEDIAN, SD²), each as NAME=MEDIAN or NAME=MEDIAN:SD. */
  default StringArrayParam hyperpriors() {
    return StageParams.of(this, KernelOptions.HYPERPRIOR);
  }

  default String[] getHyperpriors() {
    return getOrDefault(hyperpriors());
  }

  default S setHyperpriors(String... value) {
    return with(hyperpriors(), value);
  }
}
