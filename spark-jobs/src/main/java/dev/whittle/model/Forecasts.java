package dev.whittle.model;

import dev.whittle.catalog.Family;
import dev.whittle.catalog.PredictionOptions;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Forecast;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Options;
import dev.whittle.table.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** Each target's {@link Forecast}, under these names, and a classifier's classes. */
public record Forecasts(String mean, String sd, String sdTotal) implements Readout {

  /** The columns under their usual names. */
  public static final Forecasts USUAL = named(Options.NONE);

  public static Forecasts named(Options options) {
    return new Forecasts(
        options.get(PredictionOptions.MEAN),
        options.get(PredictionOptions.SD),
        options.get(PredictionOptions.SD_TOTAL));
  }

  /** The prediction that some options ask for, with the gradient if they do. */
  public static Readout of(Options options) {
    return options.get(PredictionOptions.GRADIENT)
        ? GradientReadout.ofMean(named(options))
        : named(options);
  }

  @Override
  public List<ResultColumn> columns(Domain domain, Design design) {
    return columns(design.response().family(), design.labels());
  }

  /** The columns on any domain, for a scalar field. */
  public List<ResultColumn> columns(Family family, Labels labels) {
    String meaning =
        !family.isClassifier()
            ? "mean"
            : "probability of "
                + (family == Family.BERNOULLI && labels.names().size() == 2
                    ? labels.names().get(1)
                    : "the likeliest class");
    List<ResultColumn> columns =
        new ArrayList<>(
            List.of(
                ResultColumn.number(mean, ResultColumn.Quantity.MEAN, meaning),
                ResultColumn.number(sd, ResultColumn.Quantity.SD, "standard deviation"),
                ResultColumn.number(
                    sdTotal,
                    ResultColumn.Quantity.SD_TOTAL,
                    "standard deviation of a new observation")));
    if (family.isClassifier()) {
      columns.add(ResultColumn.classes(Labels.PREDICTED, labels));
      columns.addAll(ResultColumn.numbers(labels.columns(), ResultColumn.Quantity.PROBABILITY));
    }
    return columns;
  }

  @Override
  public BlockFunction function(
      FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
    Likelihood likelihood = model.fit().likelihood();
    Beliefs beliefs = Beliefs.of(model.fit().fields(), shape, likelihood);
    int width = columns(model.domain(), model.design()).size();
    return (points, columns) -> {
      IntFunction<Belief> at = beliefs.at(points, columns);
      Matrix results = Matrix.zeros(points.count(), width);
      for (int i = 0; i < points.count(); i++) {
        Forecast forecast = likelihood.forecast(at.apply(i));
        results.set(i, 0, forecast.mean());
        results.set(i, 1, forecast.sd());
        results.set(i, 2, forecast.sdTotal());
        for (int k = 3; k < width; k++) {
          results.set(i, k, k == 3 ? forecast.likeliest() : forecast.probabilities()[k - 4]);
        }
      }
      return results;
    };
  }
}
