package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.inference.nodes.NodeSums;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SelectedInverse;
import dev.whittle.linalg.sparse.SparseFactor;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Random;

/**
 * A field given its observations, whose covariance is K = H C Hᵀ + noise · W⁻¹. It holds the factor
 * of the layers' joint precision P = diag(Q_t) + SᵀWS / noise, where S sums and scales the layers
 * at each observed node. Immutable.
 */
public final class MarkovPosterior {
  /** ZᵀK⁻¹Z, and the layers' differences, lose as many digits as the noise has leading zeros. */
  private static final double LEAST_NOISE = 1e-10;

  private final double[] scale;
  private final int layers;
  private final SparseFactor factor;
  private final double logDeterminant;
  private final Matrix means;
  private final Matrix quadraticForms;

  MarkovPosterior(MarkovPrior prior, NodeSums observations, double noise) {
    scale = prior.scale;
    layers = prior.layerCount();
    factor = factor(prior, observations.weights(), noise);
    logDeterminant =
        factor.logDeterminant()
            - prior.logDeterminant
            + observations.count() * Math.log(noise)
            - observations.logWeightSum();
    Matrix sums = observations.sums();
    int channels = sums.columns();
    Matrix solution =
        Matrix.tabulate(
            factor.size(), channels, (k, c) -> scale[k / layers] * sums.get(k / layers, c) / noise);
    factor.solve(solution);
    means = onNodes(solution);
    Matrix explained = sums.transpose().times(means);
    Matrix gram = observations.gram();
    quadraticForms =
        Matrix.tabulate(
            channels,
            channels,
            (a, b) -> (gram.get(a, b) - (explained.get(a, b) + explained.get(b, a)) / 2) / noise);
  }

  /** log det K. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** ZᵀK⁻¹Z, with a row and a column for each channel. */
  public Matrix quadraticForms() {
    return quadraticForms.copy();
  }

  /** The posterior mean C HᵀK⁻¹Z, with a row for each node and a column for each channel. */
  public Matrix means() {
    return means.copy();
  }

  /** Computes each node's posterior variance, without noise. It takes a second factor's memory. */
  public double[] variances() {
    SelectedInverse inverse = factor.selectedInverse();
    double[] variances = new double[scale.length];
    for (int i = 0; i < scale.length; i++) {
      double sum = 0;
      for (int t = 0; t < layers; t++) {
        for (int u = 0; u < layers; u++) {
          sum += inverse.get(i * layers + t, i * layers + u);
        }
      }
      variances[i] = Math.max(0, sum) * scale[i] * scale[i];
    }
    return variances;
  }

  /** Joint samples of the field less its posterior mean, one in each column. */
  public Matrix sampleDeviations(int count, Random random) {
    Matrix samples = Matrix.zeros(scale.length, count);
    for (int first = 0; first < count; first += SparseFactor.STRIP) {
      int width = Math.min(SparseFactor.STRIP, count - first);
      Matrix strip = Matrix.tabulate(factor.size(), width, (k, j) -> random.nextGaussian());
      factor.colour(strip);
      samples.columnRange(first, width).copyFrom(onNodes(strip));
    }
    return samples;
  }

  /** The posterior covariance of some nodes. */
  Matrix covariance(int[] nodes) {
    Matrix covariance = Matrix.zeros(nodes.length, nodes.length);
    for (int first = 0; first < nodes.length; first += SparseFactor.STRIP) {
      int width = Math.min(SparseFactor.STRIP, nodes.length - first);
      Matrix strip = Matrix.zeros(factor.size(), width);
      for (int j = 0; j < width; j++) {
        for (int t = 0; t < layers; t++) {
          strip.set(nodes[first + j] * layers + t, j, scale[nodes[first + j]]);
        }
      }
      factor.solve(strip);
      covariance.columnRange(first, width).copyFrom(onNodes(strip).selectRows(nodes));
    }
    return covariance;
  }

  private Matrix onNodes(Matrix layered) {
    Matrix result = Matrix.zeros(scale.length, layered.columns());
    for (int j = 0; j < layered.columns(); j++) {
      for (int k = 0; k < layered.rows(); k++) {
        result.add(k / layers, j, scale[k / layers] * layered.get(k, j));
      }
    }
    return result;
  }

  /** Refuses a posterior that doubles or the heap cannot hold, and returns the largest weight. */
  static double requireSolvable(MarkovPrior prior, double[] weights, double noise) {
    double heaviest = Arrays.stream(weights).max().orElse(0);
    if (noise < LEAST_NOISE * heaviest) {
      throw tooLittleNoise(noise, heaviest);
    }
    requireRoom(prior);
    return heaviest;
  }

  private static SparseFactor factor(MarkovPrior prior, double[] weights, double noise) {
    double heaviest = requireSolvable(prior, weights, noise);
    double[] coupling = new double[weights.length];
    Arrays.setAll(coupling, i -> weights[i] * prior.scale[i] * prior.scale[i] / noise);
    SparseMatrix joint = SparseMatrix.coupled(prior.precision.layers, coupling);
    try {
      return prior.field.elimination(prior.precision, joint).cholesky(joint);
    } catch (NotPositiveDefiniteException e) {
      throw tooLittleNoise(noise, heaviest).because(e);
    }
  }

  /** The factor and its selected inverse must both fit, with a margin for the matrices. */
  private static void requireRoom(MarkovPrior prior) {
    Elimination single = prior.field.elimination(prior.precision.power, prior.precision.layers[0]);
    double bytes = 2.4 * Double.BYTES * single.factorSize() * Math.pow(prior.layerCount(), 2);
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new BadInputException(
          "Full resolution on these %,d nodes needs about %.1f GB, and the heap has %.1f GB. Use"
              + " more memory, or a %s smoothness.",
          single.size(), bytes / 1e9, heap / 1e9, prior.layerCount() > 1 ? "whole" : "lower");
    }
  }

  private static BadInputException tooLittleNoise(double noise, double weight) {
    return new BadInputException(
        "The noise is %.3g of the field's variance, at a node of total weight %.6g. That is too"
            + " little for full resolution in double precision: use more noise.",
        noise, weight);
  }
}
