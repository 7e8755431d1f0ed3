package dev.whittle.ml;

import dev.whittle.Api;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * How the values follow from the field, and what is believed of the hyperparameters.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface LikelihoodParams<S> extends ColumnParams<S> {
  default Param<String> likelihood() {
    return new Param<>(
        this,
        "likelihood",
        "gaussian (default), student-t, poisson, bernoulli or categorical",
        ParamValidators.inArray(
            new String[] {"gaussian", "student-t", "poisson", "bernoulli", "categorical"}));
  }

  default S setLikelihood(String value) {
    return with(likelihood(), value);
  }

  default Param<String> valueTransform() {
    return new Param<>(
        this,
        "valueTransform",
        "none (default) or log",
        ParamValidators.inArray(new String[] {"none", "log"}));
  }

  default S setValueTransform(String value) {
    return with(valueTransform(), value);
  }

  default DoubleParam df() {
    return new DoubleParam(this, "df", "the degrees of freedom of Student-t errors");
  }

  default S setDf(double value) {
    return with(df(), value);
  }

  default Param<String> derivativesCol() {
    return new Param<>(
        this, "derivativesCol", "the columns of observed derivatives, with commas between");
  }

  default S setDerivativesCol(String value) {
    return with(derivativesCol(), value);
  }

  default DoubleParam noiseRatio() {
    return new DoubleParam(this, "noiseRatio", "a derivative's error variance over a value's");
  }

  default S setNoiseRatio(double value) {
    return with(noiseRatio(), value);
  }

  default StringArrayParam hyperpriors() {
    return new StringArrayParam(
        this, "hyperpriors", "log-normal priors, each as NAME=MEDIAN or NAME=MEDIAN:SD");
  }

  default S setHyperpriors(String... value) {
    return with(hyperpriors(), value);
  }
}
