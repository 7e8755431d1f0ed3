package dev.whittle.model;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.inference.Draws;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** Joint draws of the mean, the rate or the probability, or of the likeliest of several classes. */
record Samples(List<String> names, long seed, boolean prior) implements Readout {
  @Override
  public List<StructField> fields(FittedModel model) {
    return model.fit().fields().size() > 1
        ? names.stream().map(model.design().labels()::field).toList()
        : Readout.numbers(names);
  }

  @Override
  public BlockFunction function(FittedModel model, SparkSession spark, Beliefs.Shape shape) {
    Fit<?> fit = model.fit();
    int count = names.size();
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Draws> fields = new ArrayList<>();
    for (Solution<?> field : fit.fields()) {
      long own = fields.isEmpty() ? seed : seeds.nextLong();
      Summary summary = field.summary();
      fields.add(
          prior
              ? fit.solver()
                  .samplePrior(spark, summary.hyperparameters(), summary.trend(), count, own)
              : field.sample(spark, count, own));
    }
    Likelihood likelihood = fit.likelihood();
    return (points, columns) -> {
      List<Matrix> draws =
          fields.stream().map(field -> field.at(points, shape.covariates(columns))).toList();
      double[] latent = new double[draws.size()];
      Matrix results = Matrix.zeros(points.count(), count);
      for (int i = 0; i < points.count(); i++) {
        double offset = shape.offset(likelihood, columns, i);
        for (int k = 0; k < count; k++) {
          for (int c = 0; c < latent.length; c++) {
            latent[c] = draws.get(c).get(i, k) + offset;
          }
          results.set(i, k, likelihood.response(latent));
        }
      }
      return results;
    };
  }
}
