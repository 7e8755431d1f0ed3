package dev.whittle.model;

import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/**
 * The harmonic mean of a field of speeds, in km/h: 1 / E[1 / speed]. A length over it is the
 * expected time, which a length over the mean speed falls short of.
 *
 * @param kilometresPerHour those in one unit of the model
 */
public record Pace(double kilometresPerHour) implements Readout, Serializable {
  /** The expectation is a sum over normal scores this far apart, out to four sds. */
  private static final double STEP = 0.25;

  private static final int STEPS = 16;

  @Override
  public List<ResultColumn> columns(Domain domain, Design design) {
    return List.of(ResultColumn.number("whittle_pace", ResultColumn.Quantity.INTERNAL));
  }

  /** The km/h at a latent value, but at least {@link Units#SLOWEST}. */
  public double speed(Likelihood likelihood, double latent) {
    return Math.max(Units.SLOWEST, kilometresPerHour * likelihood.response(latent));
  }

  /** The harmonic mean under a belief. */
  public double of(Likelihood likelihood, Belief belief) {
    double weights = 0;
    double hours = 0;
    for (int k = -STEPS; k <= STEPS; k++) {
      double weight = Math.exp(-k * STEP * k * STEP / 2);
      weights += weight;
      hours +=
          weight
              / speed(likelihood, belief.means()[0] + k * STEP * Math.sqrt(belief.variances()[0]));
    }
    return weights / hours;
  }

  @Override
  public BlockFunction function(
      FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
    Likelihood likelihood = model.fit().likelihood();
    Beliefs beliefs = Beliefs.of(model.fit().fields(), shape, likelihood);
    return (points, columns) -> {
      IntFunction<Belief> at = beliefs.at(points, columns);
      return Matrix.tabulate(points.count(), 1, (i, k) -> of(likelihood, at.apply(i)));
    };
  }
}
