package dev.whittle.model;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.sqrt;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.inference.Scores;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.inference.likelihood.Score;
import dev.whittle.io.Failures;
import dev.whittle.linalg.Matrix;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Each held-out row's {@link Score}. Its block ends in the observed value. */
public final class Comparison implements Readout {
  /** The column of each observation less its predicted mean. */
  public static final ResultColumn RESIDUAL =
      ResultColumn.number("whittle_residual", ResultColumn.Quantity.RESIDUAL, "residual");

  /** The column of each observation's place in its predicted distribution, as a normal deviate. */
  public static final String Z = "whittle_z";

  private static final String NLPD = "whittle_nlpd";
  private static final String CRPS = "whittle_crps";
  private static final String COVERED = "whittle_covered";
  private static final String CORRECT = "whittle_correct";

  private Comparison() {}

  /**
   * Compares a model with held-out rows. The new columns are null in rows that cannot be scored.
   */
  public static Predictions of(FittedModel model, BoundTable rows) {
    BoundTable values = rows.values();
    return Predictions.of(model, new Comparison(), values, values.value());
  }

  /** Scores held-out rows. */
  public static Scores evaluate(FittedModel model, BoundTable rows, Progress progress) {
    rows.survey(progress);
    Units.warnIfFar(model, rows, progress);
    Predictions compared = of(model, rows);
    Scores scores = average(compared.table());
    compared.targets().report("Skipped", progress);
    return scores;
  }

  @Override
  public boolean isOfObservations() {
    return true;
  }

  @Override
  public List<ResultColumn> columns(Domain domain, Design design) {
    return Stream.concat(
            Stream.of(RESIDUAL),
            ResultColumn.numbers(
                List.of(Z, NLPD, CRPS, COVERED, CORRECT), ResultColumn.Quantity.INTERNAL)
                .stream())
        .toList();
  }

  @Override
  public BlockFunction function(
      FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
    Likelihood likelihood = model.fit().likelihood();
    Beliefs beliefs = Beliefs.of(model.fit().fields(), shape, likelihood);
    boolean classes = model.design().response().family().isClassifier();
    return (points, columns) -> {
      IntFunction<Belief> at = beliefs.at(points, columns);
      double[][] rows = new double[points.count()][];
      for (int i = 0; i < rows.length; i++) {
        Belief belief = at.apply(i);
        double value = shape.extra(columns, i);
        Score score = likelihood.score(belief, value);
        double correct =
            !classes ? Double.NaN : likelihood.forecast(belief).likeliest() == (int) value ? 1 : 0;
        rows[i] =
            new double[] {
              score.residual(),
              score.z(),
              score.nlpd(),
              score.crps(),
              score.covered() ? 1 : 0,
              correct
            };
      }
      return Matrix.tabulate(rows.length, 6, (i, k) -> rows[i][k]);
    };
  }

  /** Averages the terms of a table that {@link #of} made. */
  public static Scores average(Dataset<Row> compared) {
    return averages(compared, lit(0).as("all")).values().stream()
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The input has no usable rows to score. Check the column names and any"
                        + " --where."));
  }

  /** The same for each value of an integer column that has any usable row. */
  public static Map<Integer, Scores> averages(Dataset<Row> compared, Column group) {
    Column residual = col(RESIDUAL.name());
    Dataset<Row> means =
        compared
            .groupBy(group)
            .agg(
                count(residual),
                sqrt(avg(pow(residual, 2))),
                avg(abs(residual)),
                avg(NLPD),
                avg(CRPS),
                avg(COVERED),
                avg(CORRECT));
    return Failures.unwrapping(means::collectAsList).stream()
        .filter(row -> row.getLong(1) > 0)
        .collect(
            Collectors.toMap(
                row -> row.getInt(0),
                row ->
                    new Scores(
                        row.getLong(1),
                        row.getDouble(2),
                        row.getDouble(3),
                        row.getDouble(4),
                        row.getDouble(5),
                        row.getDouble(6),
                        Double.isNaN(row.getDouble(7)) ? null : row.getDouble(7))));
  }
}
