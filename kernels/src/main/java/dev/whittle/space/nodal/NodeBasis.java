package dev.whittle.space.nodal;

import dev.whittle.Setting;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Basis;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import dev.whittle.space.NodeField;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Sums;
import dev.whittle.space.Truncation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The basis of a {@link NodeSpace}. Its sketcher and its evaluator work on the eigenvectors a block
 * at a time, wherever those lie, so that tasks on rows need only tables of the nodes.
 *
 * @param scales for each node, what turns a unit eigenvector into a function of mean square 1
 */
record NodeBasis(
    NodeVectors vectors, double[] scales, Mixing mixing, Spectrum spectrum, Spectrum omitted)
    implements Basis {
  @Override
  public int size() {
    return mixing.size();
  }

  @Override
  public int[] levels() {
    return IntStream.range(0, size()).toArray();
  }

  @Override
  public Matrix features(Points points) {
    int[] nodes = points.nodes();
    double[] factors = Arrays.stream(nodes).mapToDouble(node -> scales[node]).toArray();
    return mixing.features(vectors.whole(), nodes, factors).transpose().copy();
  }

  @Override
  public Basis portable() {
    return new NodeBasis(new NodeVectors.Held(vectors.whole()), scales, mixing, spectrum, omitted);
  }

  @Override
  public Truncation truncation() {
    return mixing.truncation();
  }

  @Override
  public String description() {
    int pairs = mixing.factors().length;
    String eigenpairs =
        pairs == scales.length
            ? String.format(Locale.ROOT, "all %,d eigenpairs", pairs)
            : String.format(Locale.ROOT, "%,d of %,d eigenpairs", pairs, scales.length);
    return truncation().features() == Truncation.Features.EIGEN
        ? eigenpairs
        : size() + " random features over " + eigenpairs;
  }

  /** Work on the features of some of a block's nodes, which are its rows. */
  private interface FeatureWork extends Serializable {
    Matrix on(int[] nodes, Matrix features);
  }

  /** Leaves out the nodes whose weight is zero. It does not hold on to the vectors. */
  private NodeVectors.Work onFeatures(double @Nullable [] weights, FeatureWork work) {
    double[] nodeScales = scales;
    Mixing bands = mixing;
    return (first, block) -> {
      int[] nodes =
          IntStream.range(first, first + block.rows())
              .filter(node -> weights == null || weights[node] > 0)
              .toArray();
      int[] rows = Arrays.stream(nodes).map(node -> node - first).toArray();
      double[] factors = Arrays.stream(nodes).mapToDouble(node -> nodeScales[node]).toArray();
      return work.on(nodes, bands.features(block, rows, factors));
    };
  }

  @Override
  public Sketcher sketcher() {
    return new Projecting(this);
  }

  private static final class Projecting extends NodeSketcher {
    private static final long serialVersionUID = 1L;

    /** Tasks only gather sums, so the basis does not travel with them. */
    private final transient NodeBasis basis;

    Projecting(NodeBasis basis) {
      super(basis.scales.length);
      this.basis = basis;
    }

    @Override
    public SymmetricMatrix gram(double[] weights) {
      FeatureWork gram =
          (nodes, features) -> {
            double[] roots = Arrays.stream(nodes).mapToDouble(i -> Math.sqrt(weights[i])).toArray();
            Matrix square = Matrix.zeros(features.columns(), features.columns());
            square.addOuterProductToUpper(
                Matrix.tabulate(
                        nodes.length, features.columns(), (i, j) -> roots[i] * features.get(i, j))
                    .transpose());
            return square;
          };
      return SymmetricMatrix.ofUpper(basis.vectors.sum(basis.onFeatures(weights, gram)));
    }

    @Override
    public Optional<Columns> columns(double[] weights) {
      return Optional.of((first, count) -> basis.gramColumns(weights, first, count));
    }

    @Override
    public Optional<Matrix> observedFeatures(Sums sums) {
      return Optional.of(
          basis.vectors.stack(basis.onFeatures(sums.quadratic(), (nodes, features) -> features)));
    }

    @Override
    public Matrix project(double[][] linear) {
      FeatureWork project =
          (nodes, features) ->
              features
                  .transpose()
                  .times(
                      Matrix.tabulate(nodes.length, linear.length, (i, c) -> linear[c][nodes[i]]));
      return basis.vectors.sum(basis.onFeatures(linear[0], project));
    }
  }

  private Matrix gramColumns(double[] weights, int first, int count) {
    FeatureWork products =
        (nodes, features) ->
            features
                .columnRange(0, first + count)
                .transpose()
                .times(
                    Matrix.tabulate(
                        nodes.length,
                        count,
                        (i, j) -> weights[nodes[i]] * features.get(i, first + j)));
    return vectors.sum(onFeatures(weights, products));
  }

  private double[] sumOfSquares(Matrix columns) {
    FeatureWork squares =
        (nodes, features) -> {
          Matrix values =
              columns.transpose().times(features.columnRange(0, columns.rows()).transpose());
          return Matrix.tabulate(nodes.length, 1, (i, j) -> values.squaredNorm(i));
        };
    return vectors.stack(onFeatures(null, squares)).toArray();
  }

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      @Override
      public Field expansion(Matrix coefficients) {
        NodeField.requireRoom(scales.length, coefficients.columns(), Setting.COUNT);
        return new NodeField(
            vectors.stack(onFeatures(null, (nodes, features) -> features.times(coefficients))));
      }

      @Override
      public double[] tabulateVariance(UpperTriangle root) {
        FeatureWork variances =
            (nodes, features) -> {
              Matrix columns = features.transpose().copy();
              root.multiplyTransposed(columns);
              return Matrix.tabulate(nodes.length, 1, (i, j) -> columns.squaredNorm(i));
            };
        return vectors.stack(onFeatures(null, variances)).toArray();
      }

      @Override
      public Optional<double[]> tabulateVariance(double[] priorScales, Matrix reduction) {
        FeatureWork variances =
            (nodes, features) -> {
              Matrix known = features.times(reduction).transpose();
              Matrix table = Matrix.tabulate(nodes.length, 1, (i, j) -> -known.squaredNorm(i));
              for (int j = 0; j < priorScales.length; j++) {
                for (int i = 0; i < nodes.length; i++) {
                  table.add(i, 0, Math.pow(priorScales[j] * features.get(i, j), 2));
                }
              }
              return table;
            };
        return Optional.of(vectors.stack(onFeatures(null, variances)).toArray());
      }

      @Override
      public Optional<Squares> squares() {
        return Optional.of(NodeBasis.this::sumOfSquares);
      }

      @Override
      public Field variance(double[] table) {
        return new NodeField(Matrix.of(scales.length, 1, table));
      }
    };
  }
}
