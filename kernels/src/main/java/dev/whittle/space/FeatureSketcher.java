package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.util.Arrays;
import java.util.Optional;

/** The general sketch, whose sums are the normal equations themselves. */
final class FeatureSketcher implements Sketcher {
  private static final long serialVersionUID = 1L;

  /**
   * Rows for each {@code dsyrk}: enough for peak speed, few enough not to hold up the collector.
   */
  private static final int BLOCK = 256;

  private final Basis basis;

  /** The size of the Gram matrix that is summed: the basis's, or zero. */
  private final int gramSize;

  FeatureSketcher(Basis basis, boolean withGram) {
    this.basis = basis;
    this.gramSize = withGram ? basis.size() : 0;
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    Matrix gram = Matrix.zeros(gramSize, gramSize);
    Matrix projections = Matrix.zeros(basis.size(), channels);
    return new Accumulator() {
      @Override
      public void add(Points points, double[][] weighted) {
        for (int from = 0; from < points.count(); from += BLOCK) {
          int first = from;
          int count = Math.min(BLOCK, points.count() - first);
          Matrix features = basis.features(points.slice(first, first + count));
          projections.addProduct(
              1, features, Matrix.tabulate(count, channels, (i, c) -> weighted[c][first + i]));
          for (int i = 0; i < count; i++) {
            double root = Math.sqrt(weighted[0][first + i]);
            for (int j = 0; j < gramSize && root != 1; j++) {
              features.set(j, i, root * features.get(j, i));
            }
          }
          gram.addOuterProductToUpper(features.block(0, 0, gramSize, count));
        }
      }

      @Override
      public Sums sums() {
        double[][] linear = new double[channels][];
        Arrays.setAll(linear, projections::columnToArray);
        return new Sums(SymmetricMatrix.ofUpper(gram).packed(), linear);
      }
    };
  }

  @Override
  public SymmetricMatrix gram(double[] quadratic) {
    return SymmetricMatrix.wrap(basis.size(), quadratic);
  }

  @Override
  public Optional<Sketcher> withoutGram() {
    return Optional.of(new FeatureSketcher(basis, false));
  }

  @Override
  public Matrix project(double[][] linear) {
    return Matrix.tabulate(basis.size(), linear.length, (j, c) -> linear[c][j]);
  }

  @Override
  public double accumulatorBytes() {
    // The square, its packed copy, and that copy serialised.
    return 2.0 * Double.BYTES * basis.size() * Math.max(gramSize, BLOCK);
  }

  @Override
  public boolean sharesUnit() {
    return !basis.hasDerivatives();
  }
}
