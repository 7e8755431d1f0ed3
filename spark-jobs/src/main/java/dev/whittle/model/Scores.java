package dev.whittle.model;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.exp;
import static org.apache.spark.sql.functions.log;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Erf;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * How well a model predicts held-out observations, noise included.
 *
 * @param nlpd the mean negative log predictive density
 * @param crps the mean continuous ranked probability score
 * @param coverage95 the share of observations inside their central 95% interval
 */
public record Scores(
    long rows, double rmse, double mae, double nlpd, double crps, double coverage95) {
  /** The column of each observation less its predicted mean. */
  public static final String RESIDUAL = "whittle_residual";

  /** The column of each observation's distance from its prediction, in predictive sds. */
  public static final String Z = "whittle_z";

  private static final String NLPD = "whittle_nlpd";
  private static final String CRPS = "whittle_crps";
  private static final double Z_95 = 1.959963984540054;

  /** Adds each row's terms, from the latent mean, variance and noise. */
  static Dataset<Row> terms(
      Dataset<Row> table,
      Transform transform,
      Column value,
      Column mean,
      Column variance,
      Column noise) {
    Column total = variance.plus(noise);
    Column sd = sqrt(total);
    Column z = col(Z);
    Column nlpd = pow(z, 2).plus(log(total.multiply(2 * Math.PI))).divide(2);
    // Closed forms for the normal (Gneiting and Raftery, 2007) and the log-normal (Baran and Lerch,
    // 2015).
    Column balance = cdf(z).multiply(2).minus(1);
    Column crps =
        switch (transform) {
          case NONE -> {
            Column density = exp(pow(z, 2).divide(-2)).divide(Math.sqrt(2 * Math.PI));
            yield sd.multiply(
                z.multiply(balance).plus(density.multiply(2)).minus(1 / Math.sqrt(Math.PI)));
          }
          case LOG -> {
            Column tails = cdf(z.minus(sd)).plus(cdf(sd.divide(Math.sqrt(2)))).minus(1);
            yield value
                .multiply(balance)
                .minus(transform.mean(mean, total).multiply(2).multiply(tails));
          }
        };
    return table
        .withColumn(RESIDUAL, value.minus(transform.mean(mean, variance)))
        .withColumn(Z, transform.toLatent(value).minus(mean).divide(sd))
        .withColumn(NLPD, transform == Transform.LOG ? nlpd.plus(log(value)) : nlpd)
        .withColumn(CRPS, crps);
  }

  private static Column cdf(Column z) {
    UDF1<@Nullable Double, @Nullable Double> normal =
        x -> x == null ? null : Erf.erfc(-x / Math.sqrt(2)) / 2;
    return udf(normal, DataTypes.DoubleType).apply(z);
  }

  /** Averages the terms of a table that {@link FittedModel#compare} made. */
  public static Scores of(Dataset<Row> compared) {
    Column residual = col(RESIDUAL);
    Row means =
        Failures.unwrapping(
            () ->
                compared
                    .agg(
                        count(residual),
                        sqrt(avg(pow(residual, 2))),
                        avg(abs(residual)),
                        avg(NLPD),
                        avg(CRPS),
                        avg(abs(col(Z)).leq(Z_95).cast(DataTypes.DoubleType)))
                    .first());
    if (means.getLong(0) == 0) {
      throw new BadInputException(
          "The input has no usable rows to score. Check the column names and any --where.");
    }
    return new Scores(
        means.getLong(0),
        means.getDouble(1),
        means.getDouble(2),
        means.getDouble(3),
        means.getDouble(4),
        means.getDouble(5));
  }

  /** The scores of several sets of rows taken together. */
  static Scores pooled(List<Scores> parts) {
    long rows = parts.stream().mapToLong(Scores::rows).sum();
    ToDoubleFunction<ToDoubleFunction<Scores>> mean =
        score ->
            parts.stream().mapToDouble(part -> part.rows * score.applyAsDouble(part)).sum() / rows;
    return new Scores(
        rows,
        Math.sqrt(mean.applyAsDouble(part -> part.rmse * part.rmse)),
        mean.applyAsDouble(Scores::mae),
        mean.applyAsDouble(Scores::nlpd),
        mean.applyAsDouble(Scores::crps),
        mean.applyAsDouble(Scores::coverage95));
  }
}
