package dev.whittle.solver;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Regions;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Predictor;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * A posterior that a {@link Solver} made. Values here are on the latent scale.
 *
 * @param <S> what it keeps of the rows
 */
public interface Solution<S extends Mergeable<S>> {
  Summary summary();

  /** The rows that it has seen, to which more can be added. */
  S sketch();

  /** Gives each target's mean and variance, and perhaps a third column: a factor on its noise. */
  BlockFunction marginals();

  /** How to group targets, if a task should work on only a part of this. */
  default Optional<Regions> regions() {
    return Optional.empty();
  }

  /** On a finite space, the nodes that have observations, as far as it remembers them. */
  default int[] observedNodes() {
    return new int[0];
  }

  /** Some of the ambient points at which it has data, if it keeps them. */
  default Optional<Points> observedPlaces() {
    return Optional.empty();
  }

  /** Joint draws of the field. */
  Draws sample(SparkSession spark, int count, long seed);

  /** The covariance of the field at a few thousand targets at most. */
  Matrix covariance(Points targets, double[][] covariates);

  /** The step for central differences of the field. */
  double step();

  /**
   * Adds its numbers to a model's arrays, and writes any that are too many for that in its folder.
   */
  void store(NamedArrays arrays, Path folder) throws IOException;

  /** The {@link #marginals} that a predictor gives. */
  static BlockFunction marginalsOf(Predictor predictor) {
    return (points, covariates) -> predictor.predict(points, covariates).toMatrix();
  }
}
