package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.PredictionOptions;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;

/**
 * The names of a prediction's columns.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface PredictionParams<S> extends ColumnParams<S> {
  /** The output column of the posterior mean. */
  default Param<String> meanCol() {
    return StageParams.of(this, PredictionOptions.MEAN);
  }

  default String getMeanCol() {
    return getOrDefault(meanCol());
  }

  default S setMeanCol(String value) {
    return with(meanCol(), value);
  }

  /** The output column of the field's posterior sd. */
  default Param<String> sdCol() {
    return StageParams.of(this, PredictionOptions.SD);
  }

  default String getSdCol() {
    return getOrDefault(sdCol());
  }

  default S setSdCol(String value) {
    return with(sdCol(), value);
  }

  /** The output column of a new observation's sd: √(sd² + noise) under Gaussian errors. */
  default Param<String> sdTotalCol() {
    return StageParams.of(this, PredictionOptions.SD_TOTAL);
  }

  default String getSdTotalCol() {
    return getOrDefault(sdTotalCol());
  }

  default S setSdTotalCol(String value) {
    return with(sdTotalCol(), value);
  }

  /** Whether to add the gradients of the mean and of draws. */
  default BooleanParam gradient() {
    return StageParams.of(this, PredictionOptions.GRADIENT);
  }

  default boolean getGradient() {
    return (Boolean) getOrDefault(gradient());
  }

  default S setGradient(boolean value) {
    return with(gradient(), value);
  }
}
