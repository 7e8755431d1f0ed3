package dev.whittle.ml;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/**
 * The parameters that choose a space, a basis and a kernel, with the meaning of the command-line
 * options of the same names.
 *
 * @param <S> the stage itself, which setters return
 */
public interface SpaceParams<S> extends ColumnParams<S> {
  default Param<String> space() {
    return new Param<>(this, "space", "the space (default: sphere)");
  }

  default S setSpace(String value) {
    return with(space(), value);
  }

  default Param<String> features() {
    return new Param<>(
        this,
        "features",
        "eigen (default) or random",
        ParamValidators.inArray(new String[] {"eigen", "random"}));
  }

  default S setFeatures(String value) {
    return with(features(), value);
  }

  default IntParam degree() {
    return new IntParam(this, "degree", "the last level of the basis (default on the sphere: 63)");
  }

  default S setDegree(int value) {
    return with(degree(), value);
  }

  default IntParam rank() {
    return new IntParam(this, "rank", "the number of basis functions");
  }

  default S setRank(int value) {
    return with(rank(), value);
  }

  default LongParam seed() {
    return new LongParam(this, "seed", "the seed of random features (default: 0)");
  }

  default S setSeed(long value) {
    return with(seed(), value);
  }

  default DoubleParam nu() {
    return new DoubleParam(this, "nu", "the smoothness; infinity gives the heat kernel");
  }

  default S setNu(double value) {
    return with(nu(), value);
  }

  default DoubleParam lengthscale() {
    return new DoubleParam(this, "lengthscale", "the length scale; in radians on the sphere");
  }

  default S setLengthscale(double value) {
    return with(lengthscale(), value);
  }

  default DoubleParam variance() {
    return new DoubleParam(this, "variance", "the prior variance, averaged over the space");
  }

  default S setVariance(double value) {
    return with(variance(), value);
  }
}
