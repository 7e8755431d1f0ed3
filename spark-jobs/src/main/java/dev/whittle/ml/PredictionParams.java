package dev.whittle.ml;

import dev.whittle.Api;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;

/**
 * The names of a prediction's columns.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface PredictionParams<S> extends ColumnParams<S> {
  default Param<String> meanCol() {
    return new Param<>(this, "meanCol", "the output column of the mean (default: mean)");
  }

  default S setMeanCol(String value) {
    return with(meanCol(), value);
  }

  default Param<String> sdCol() {
    return new Param<>(this, "sdCol", "the output column of the field's sd (default: sd)");
  }

  default S setSdCol(String value) {
    return with(sdCol(), value);
  }

  default Param<String> sdTotalCol() {
    return new Param<>(
        this, "sdTotalCol", "the output column of a new observation's sd (default: sd_total)");
  }

  default S setSdTotalCol(String value) {
    return with(sdTotalCol(), value);
  }

  default BooleanParam gradient() {
    return new BooleanParam(
        this, "gradient", "whether to add the gradients of the mean and of draws");
  }

  default S setGradient(boolean value) {
    return with(gradient(), value);
  }
}
