package dev.whittle.model;

import static org.apache.spark.sql.functions.exp;
import static org.apache.spark.sql.functions.expm1;
import static org.apache.spark.sql.functions.log;
import static org.apache.spark.sql.functions.sqrt;

import dev.whittle.distributed.Input;
import org.apache.spark.sql.Column;

/**
 * The scale on which values are Gaussian. Results are always given back in the values' own unit.
 */
public enum Transform {
  NONE,
  /** For quantities that must stay positive. Errors are then relative, and offsets are factors. */
  LOG;

  Input.Range range(String column) {
    return this == LOG
        ? Input.Range.positive(column, "which --transform log needs")
        : Input.Range.any(column);
  }

  Column toLatent(Column values) {
    return this == LOG ? log(values) : values;
  }

  Column fromLatent(Column latent) {
    return this == LOG ? exp(latent) : latent;
  }

  /** The mean of a value whose latent form is normal. */
  Column mean(Column mean, Column variance) {
    return this == LOG ? exp(mean.plus(variance.divide(2))) : mean;
  }

  /** Its standard deviation. */
  Column sd(Column mean, Column variance) {
    return this == LOG ? mean(mean, variance).multiply(sqrt(expm1(variance))) : sqrt(variance);
  }
}
