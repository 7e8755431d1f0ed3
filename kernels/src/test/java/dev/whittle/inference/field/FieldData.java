package dev.whittle.inference.field;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Barrier;
import dev.whittle.space.Embedding;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;

/** Synthetic fields, and fits of them. */
public final class FieldData {
  public static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();

  private FieldData() {}

  public static Observations simulate(Hyperparameters values, Points points, Random random) {
    double[] field = PriorWaves.of(SPHERE, values, 1, 3).at(points).toArray();
    Arrays.setAll(field, i -> 290 + field[i] + Math.sqrt(values.noise()) * random.nextGaussian());
    return Observations.of(points, field);
  }

  static FieldRequest request(
      Embedding embedding,
      CellSketch sketch,
      Hyperparameters values,
      OptionalDouble leastFactor,
      Barrier barrier) {
    return new FieldRequest(
        FieldPlan.of(LocalKernel.of(embedding, values), sketch.count(), null, barrier),
        sketch.totals(),
        Mean.CONSTANT,
        leastFactor);
  }

  static FieldFit fit(
      Embedding embedding,
      Observations data,
      Hyperparameters values,
      OptionalDouble leastFactor,
      Barrier barrier) {
    CellSketch sketch = new CellSketch(embedding, 1_000_000).add(data);
    return FieldFit.whole(request(embedding, sketch, values, leastFactor, barrier), sketch.cells());
  }

  /** The stationary fit, without a barrier. */
  static FieldFit fit(Embedding embedding, Observations data, Hyperparameters values) {
    return fit(embedding, data, values, OptionalDouble.empty(), null);
  }

  static Prediction predict(FieldPosterior posterior, Points targets, double[]... covariates) {
    Matrix results = posterior.predict(targets, covariates);
    return new Prediction(results.columnToArray(0), results.columnToArray(1));
  }

  /** The points of a square grid from (0, 0) that pass a test of their longitude and latitude. */
  static Points grid(int side, double step, BiPredicate<Double, Double> kept) {
    DoubleStream.Builder coordinates = DoubleStream.builder();
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < side; j++) {
        if (kept.test(i * step, j * step)) {
          coordinates.add(i * step).add(j * step);
        }
      }
    }
    return Points.of(2, coordinates.build().toArray());
  }
}
