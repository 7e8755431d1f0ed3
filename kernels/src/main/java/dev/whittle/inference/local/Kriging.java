package dev.whittle.inference.local;

import dev.whittle.inference.Draws;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.SplittableRandom;

/** Everything but the cells that predicting needs. Small, immutable and thread-safe. */
public final class Kriging implements Serializable {
  private static final long serialVersionUID = 1L;

  final LocalKernel kernel;
  final Trend trend;
  final NeighbourRule rule;
  final VaryingVariance varying;

  Kriging(LocalKernel kernel, Trend trend, NeighbourRule rule, VaryingVariance varying) {
    this.kernel = kernel;
    this.trend = trend;
    this.rule = rule;
    this.varying = varying;
  }

  /** Finds the tile of a point, given by its index among ambient points. */
  @FunctionalInterface
  public interface TileSource extends Serializable {
    Tile tileOf(Points ambient, int point);
  }

  /** Work on one target's solved system, with its factor on the variance. */
  interface Visitor {
    void visit(
        int target,
        Tile tile,
        int[] neighbours,
        Neighbourhood system,
        Neighbourhood.Solved solved,
        double factor);
  }

  void forEach(Points ambient, TileSource tiles, Visitor visitor) {
    Neighbourhood system = new Neighbourhood(rule.capacity(), kernel);
    for (int i = 0; i < ambient.count(); i++) {
      Tile tile = tiles.tileOf(ambient, i);
      Neighbours neighbours = rule.neighbours(tile.tree(), ambient, i, Integer.MAX_VALUE, -1);
      Neighbourhood.Solved solved;
      try {
        solved = system.solve(kernel, tile.cells(), neighbours, ambient, i);
      } catch (NotPositiveDefiniteException e) {
        throw kernel.values().unsolvable().because(e);
      }
      visitor.visit(
          i,
          tile,
          neighbours.cells(),
          system,
          solved,
          varying.factor(
              solved.innovations(trend), solved.presence(), solved.variance() / kernel.variance()));
    }
  }

  /** A row for each target: the mean, the field's variance, and the local factor on the noise. */
  public Matrix predict(TileSource tiles, Points targets, double[]... covariates) {
    int count = targets.count();
    Matrix smoothed = Matrix.zeros(count, trend.channels());
    double[] variances = new double[count];
    double[] factors = new double[count];
    forEach(
        kernel.embedding().embed(targets),
        tiles,
        (i, tile, neighbours, system, solved, factor) -> {
          for (int c = 0; c < trend.channels(); c++) {
            smoothed.set(i, c, solved.smoothed(c));
          }
          variances[i] = factor * solved.variance();
          factors[i] = factor;
        });
    Prediction prediction = trend.predict(smoothed, variances, covariates);
    double[][] columns = {prediction.mean(), prediction.variance(), factors};
    return Matrix.tabulate(count, columns.length, (i, k) -> columns[k][i]);
  }

  /** Joint draws, with the trend's uncertainty. */
  public Draws sample(TileSource tiles, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix combinations = trend.sample(count, random.split());
    return new Draws(
        new PosteriorWaves(this, tiles, combinations, random.nextLong()), trend, combinations);
  }
}
