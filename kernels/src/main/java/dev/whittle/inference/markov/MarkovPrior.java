package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.inference.nodes.DenseRegression;
import dev.whittle.inference.nodes.NodeSums;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.sparse.SelectedInverse;
import dev.whittle.linalg.sparse.SparseFactor;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Matérn field whose average variance is one. For a variance σ², divide the noise by σ², and
 * multiply the resulting variances by σ² and the samples' deviations by σ.
 *
 * <p>Making one costs a factorisation and a selected inversion for each layer, so reuse it while
 * only the noise changes. It holds no factor.
 */
public final class MarkovPrior {
  /** The rational approximation errs by about this much anyway. */
  private static final double FRACTIONAL_TOLERANCE = 1e-3;

  /** The share of the tolerance that a search may use. */
  private static final double SEARCHED_SHARE = 0.1;

  final MarkovField field;
  final Precision precision;

  /** The field at a node is this times the sum of the layers. */
  final double[] scale;

  /** Σ_t log det Q_t. */
  final double logDeterminant;

  private final double[] variances;
  private final double roundingError;

  /** The covariance of some nodes, unless that is larger than a factor. */
  private final @Nullable Matrix watched;

  /** Hands each layer's factor in turn to a taker, which may keep it. */
  MarkovPrior(MarkovField field, Precision precision, Consumer<SparseFactor> taker, int... nodes) {
    this.field = field;
    this.precision = precision;
    double[] diagonal = new double[field.size()];
    double sum = 0;
    // The first layer has the smallest shift, and so the worst condition.
    SparseFactor first = factor(0);
    roundingError = measuredError(first);
    requireWithin(1);
    boolean few =
        nodes.length > 0
            && nodes.length <= DenseRegression.MOST_NODES
            && (double) nodes.length * nodes.length <= first.entries();
    Matrix among = few ? Matrix.zeros(nodes.length, nodes.length) : null;
    for (int t = 0; t < layerCount(); t++) {
      SparseFactor factor = t == 0 ? first : factor(t);
      among = among == null ? null : among.plus(factor.inverseAmong(nodes));
      taker.accept(factor);
      sum += factor.logDeterminant();
      SelectedInverse inverse = factor.selectedInverse();
      for (int i = 0; i < diagonal.length; i++) {
        diagonal[i] += inverse.get(i, i);
      }
    }
    logDeterminant = sum;
    double average = Arrays.stream(diagonal).sum() / Arrays.stream(field.masses).sum();
    scale = Arrays.stream(field.masses).map(mass -> 1 / Math.sqrt(mass * average)).toArray();
    variances = new double[diagonal.length];
    Arrays.setAll(variances, i -> diagonal[i] * scale[i] * scale[i]);
    double[] ofNodes = Arrays.stream(nodes).mapToDouble(node -> scale[node]).toArray();
    watched = among == null ? null : among.scaledRows(ofNodes).transpose().scaledRows(ofNodes);
  }

  /** The covariance of the nodes that it was made for, if they are few enough to be worth it. */
  Optional<Matrix> watched() {
    return Optional.ofNullable(watched);
  }

  /** The prior variance of each node. */
  public double[] variances() {
    return variances.clone();
  }

  /** The measured relative error that rounding puts into the covariance's longest waves. */
  public double roundingError() {
    return roundingError;
  }

  /** One for a whole α. A posterior's memory grows as its square, and its time as its cube. */
  public int layerCount() {
    return precision.layers.length;
  }

  /** The entries of one layer's factor. */
  double factorSize() {
    return (double) field.elimination(precision.power, precision.layers[0]).factorSize();
  }

  /** Joint samples with mean zero, one in each column. */
  public Matrix sample(int count, Random random) {
    Matrix samples = Matrix.zeros(field.size(), count);
    for (int t = 0; t < layerCount(); t++) {
      Matrix layer = Matrix.tabulate(field.size(), count, (i, j) -> random.nextGaussian());
      factor(t).colour(layer);
      for (int j = 0; j < count; j++) {
        for (int i = 0; i < field.size(); i++) {
          samples.add(i, j, scale[i] * layer.get(i, j));
        }
      }
    }
    return samples;
  }

  /**
   * Conditions on observations, with one factorisation.
   *
   * @param noise the noise variance at weight one, as a fraction of the field's variance
   * @throws BadInputException if the noise is too small for doubles, or the factor for the heap
   */
  public MarkovPosterior condition(NodeSums observations, double noise) {
    if (observations.weights().length != field.size()) {
      throw new IllegalArgumentException(
          "Sums on " + observations.weights().length + " nodes for a field on " + field.size());
    }
    if (noise <= 0 || !Double.isFinite(noise)) {
      throw new BadInputException("The noise variance is %s. Use a positive number.", noise);
    }
    return new MarkovPosterior(this, observations, noise);
  }

  /**
   * A field with its factors at hand, and with an average variance of one in each of some groups of
   * nodes.
   */
  static MarkovKernel kernel(MarkovField field, Precision precision, int[][] groups) {
    List<SparseFactor> factors = new ArrayList<>();
    MarkovPrior prior = new MarkovPrior(field, precision, factors::add);
    double[] even = prior.scale.clone();
    for (int[] group : groups) {
      double mass = Arrays.stream(group).mapToDouble(i -> field.masses[i]).sum();
      double sd =
          Math.sqrt(
              Arrays.stream(group).mapToDouble(i -> field.masses[i] * prior.variances[i]).sum()
                  / mass);
      Arrays.stream(group).forEach(i -> even[i] /= sd);
    }
    return new MarkovKernel(List.copyOf(factors), even);
  }

  private SparseFactor factor(int layer) {
    SparseMatrix matrix = precision.layers[layer];
    try {
      return field.elimination(precision.power, matrix).cholesky(matrix);
    } catch (NotPositiveDefiniteException e) {
      throw precision.illConditioned("its precision is singular").because(e);
    }
  }

  /** Solves for white noise in two ways. The longest waves dominate both the solution and error. */
  private double measuredError(SparseFactor factor) {
    Random random = new Random(1);
    Matrix direct =
        Matrix.tabulate(field.size(), SparseFactor.STRIP, (i, j) -> random.nextDouble() - 0.5);
    Matrix stepwise = direct.copy();
    factor.solve(direct);
    precision.solveByFactors(field, 0, stepwise);
    double[] x = direct.toArray();
    double[] y = stepwise.toArray();
    double weight = precision.rational.weights()[0];
    double wrong =
        IntStream.range(0, x.length).mapToDouble(k -> Math.pow(x[k] - weight * y[k], 2)).sum();
    return Math.sqrt(wrong / Arrays.stream(x).map(v -> v * v).sum()) + precision.leastError();
  }

  /**
   * Refuses a prior near the edge of the tolerance. The error changes with the last bit of the
   * length scale, and with the machine, so what a search found there could not be factored again.
   */
  void requireMargin() {
    requireWithin(SEARCHED_SHARE);
  }

  private void requireWithin(double share) {
    double limit =
        share
            * Math.max(
                field.tolerance(), precision.rational.error() > 0 ? FRACTIONAL_TOLERANCE : 0);
    if (!(roundingError <= limit)) {
      throw precision.illConditioned(
          String.format(
              Locale.ROOT, "its covariance errs by %.1e, above %.0e", roundingError, limit));
    }
  }
}
