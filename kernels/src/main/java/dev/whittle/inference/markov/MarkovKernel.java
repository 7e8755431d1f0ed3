package dev.whittle.inference.markov;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseFactor;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The covariance of a {@link MarkovPrior}, held as its layers' factors. Immutable. */
public final class MarkovKernel implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<SparseFactor> layers;
  private final double[] scale;

  MarkovKernel(List<SparseFactor> layers, double[] scale) {
    this.layers = layers;
    this.scale = scale;
  }

  public int size() {
    return scale.length;
  }

  /** The numbers that its factors hold. */
  public double entries() {
    return (double) layers.size() * layers.get(0).entries();
  }

  /** The covariance of a few hundred nodes. */
  public Matrix among(int[] nodes) {
    Matrix sum =
        layers.stream().map(layer -> layer.inverseAmong(nodes)).reduce(Matrix::plus).orElseThrow();
    return Matrix.tabulate(
        nodes.length, nodes.length, (i, j) -> scale[nodes[i]] * scale[nodes[j]] * sum.get(i, j));
  }

  /** The covariance times a matrix that has a row for each node. */
  public Matrix times(Matrix loads) {
    return summed(
        layer -> {
          Matrix solved = loads.scaledRows(scale);
          layers.get(layer).solve(solved);
          return solved;
        });
  }

  /** How many standard normal numbers make one draw. */
  public int noises() {
    return layers.size() * size();
  }

  /** A draw for each column of {@link #noises} standard normal numbers. */
  public Matrix colour(Matrix white) {
    return summed(
        layer -> {
          Matrix own = white.block(layer * size(), 0, size(), white.columns()).copy();
          layers.get(layer).colour(own);
          return own;
        });
  }

  private Matrix summed(IntFunction<Matrix> ofLayer) {
    return IntStream.range(0, layers.size())
        .mapToObj(ofLayer)
        .reduce(Matrix::plus)
        .orElseThrow()
        .scaledRows(scale);
  }
}
