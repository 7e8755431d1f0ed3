package dev.whittle.model;

import dev.whittle.catalog.Family;
import dev.whittle.design.Adjustment;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.fit.Fit;
import dev.whittle.inference.Draws;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Joint draws of the mean, the rate or the probability, or of the likeliest of several classes. */
public record Samples(List<String> names, long seed, boolean prior) implements Readout {

  public static final Option<Integer> COUNT =
      Option.of("count", "K", OptionType.whole(1, 10_000)).orElse("1").help("How many draws.");

  /** Draws from the posterior or the prior, as {@code sample_1} and so on. */
  public static Readout of(int count, long seed, boolean prior, boolean gradient) {
    List<String> names = IntStream.rangeClosed(1, count).mapToObj(k -> "sample_" + k).toList();
    Samples draws = new Samples(names, seed, prior);
    return gradient ? GradientReadout.ofDraws(draws, names) : draws;
  }

  @Override
  public List<ResultColumn> columns(Domain domain, Design design) {
    return design.response().family() == Family.CATEGORICAL
        ? names.stream().map(name -> ResultColumn.classes(name, design.labels())).toList()
        : ResultColumn.numbers(names, ResultColumn.Quantity.DRAW);
  }

  @Override
  public BlockFunction function(
      FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
    Fit<?> fit = model.fit();
    int count = names.size();
    SplittableRandom seeds = new SplittableRandom(seed);
    Adjustment adjustment = shape.adjustment();
    List<BlockFunction> fields = new ArrayList<>();
    for (Solution<?> field : fit.fields()) {
      long own = fields.isEmpty() ? seed : seeds.nextLong();
      Summary summary = field.summary();
      Draws draws =
          prior
              ? fit.solver()
                  .samplePrior(spark.get(), summary.hyperparameters(), summary.trend(), count, own)
              : field.sample(spark.get(), count, own);
      BlockFunction drawn = (points, columns) -> shape.draws(draws, points, columns);
      if (adjustment == null || prior) {
        fields.add(drawn);
      } else {
        BlockFunction marginals = field.marginals();
        fields.add(
            adjustment.widen(
                drawn,
                (points, columns) -> shape.marginals(marginals, points, columns),
                count,
                own));
      }
    }
    Likelihood likelihood = fit.likelihood();
    return (points, columns) -> {
      List<Matrix> draws = fields.stream().map(field -> field.apply(points, columns)).toList();
      double[] latent = new double[draws.size()];
      Matrix results = Matrix.zeros(points.count(), count);
      for (int i = 0; i < points.count(); i++) {
        double offset =
            shape.offset(likelihood, columns, i)
                + (adjustment == null ? 0 : adjustment.known(-1, points, i));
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
