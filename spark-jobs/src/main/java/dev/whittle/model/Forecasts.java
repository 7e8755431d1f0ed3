package dev.whittle.model;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Forecast;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** Each target's {@link Forecast}. */
record Forecasts(Outputs outputs) implements Readout {
  @Override
  public List<StructField> fields(FittedModel model) {
    List<StructField> fields = new ArrayList<>(Readout.numbers(outputs.names()));
    Labels labels = model.design().labels();
    if (!labels.names().isEmpty()) {
      fields.add(labels.field(Labels.PREDICTED));
      fields.addAll(Readout.numbers(labels.columns()));
    }
    return fields;
  }

  @Override
  public BlockFunction function(FittedModel model, SparkSession spark, Beliefs.Shape shape) {
    Likelihood likelihood = model.fit().likelihood();
    Beliefs beliefs = Beliefs.of(spark, model.fit().fields(), shape, likelihood);
    int width = fields(model).size();
    return (points, columns) -> {
      IntFunction<Belief> at = beliefs.at(points, columns, row -> columns[shape.extras()][row]);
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
