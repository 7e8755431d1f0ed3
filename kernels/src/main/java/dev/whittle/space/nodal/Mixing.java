package dev.whittle.space.nodal;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * How eigenvectors become features. Each feature is the sum of one band of consecutive eigenvectors
 * with random signs, and is labelled with their mean eigenvalue. Over the signs, its outer product
 * averages to the band's projector. Bands widen with frequency, where the prior has least variance.
 *
 * @param starts band j runs from starts[j] up to starts[j + 1]
 * @param factors each eigenvector's sign, over the root of its band's width
 */
record Mixing(int[] starts, double[] factors, Truncation truncation) implements Serializable {
  /** The eigenvectors as they are. */
  static Mixing none(int pairs) {
    double[] ones = DoubleArrays.filled(pairs, 1);
    return new Mixing(
        IntStream.rangeClosed(0, pairs).toArray(),
        ones,
        new Truncation(Truncation.Features.EIGEN, null, pairs, 0));
  }

  static Mixing random(int pairs, int rank, long seed) {
    if (rank > pairs) {
      throw new BadInputException(
          "%,d random features cannot be mixed from %,d eigenpairs. Lower %s or raise %s.",
          rank, pairs, Setting.RANK, Setting.DEGREE);
    }
    int[] starts = new int[rank + 1];
    Arrays.setAll(starts, j -> j + (int) ((pairs - rank) * StrictMath.pow(j / (double) rank, 3)));
    // A stored model keeps only the seed, and java.util.Random's sequence is part of its contract.
    Random random = new Random(seed);
    double[] factors = new double[pairs];
    for (int j = 0; j < rank; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        factors[k] = (random.nextBoolean() ? 1 : -1) / Math.sqrt(starts[j + 1] - starts[j]);
      }
    }
    return new Mixing(
        starts, factors, new Truncation(Truncation.Features.RANDOM, pairs - 1, rank, seed));
  }

  int size() {
    return starts.length - 1;
  }

  Spectrum levels(double[] eigenvalues, int dimension) {
    double[] means = new double[size()];
    double[] logWidths = new double[size()];
    Arrays.setAll(
        means, j -> Arrays.stream(eigenvalues, starts[j], starts[j + 1]).average().orElseThrow());
    Arrays.setAll(logWidths, j -> Math.log(starts[j + 1] - starts[j]));
    return new Spectrum(dimension, means, logWidths);
  }

  /** The features of some rows of eigenvectors, each row multiplied by its scale. */
  Matrix features(Matrix vectors, int[] rows, double[] scales) {
    Matrix features = Matrix.zeros(rows.length, size());
    for (int j = 0; j < size(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        for (int i = 0; i < rows.length; i++) {
          features.add(i, j, scales[i] * factors[k] * vectors.get(rows[i], k));
        }
      }
    }
    return features;
  }
}
