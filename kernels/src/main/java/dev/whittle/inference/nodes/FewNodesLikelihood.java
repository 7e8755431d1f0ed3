package dev.whittle.inference.nodes;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.SpectralSearch;
import dev.whittle.inference.search.Differences;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Basis;
import dev.whittle.space.Statistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The reduced-rank model of some fields that are seen at the same few nodes. One covariance of
 * those nodes serves them all, so an evaluation costs rank · nodes² however many the fields are.
 */
public final class FewNodesLikelihood {
  /** The nodes may number this share of the functions. */
  private static final double SHARE = 0.3;

  private static final double STEP = 0.01;

  private final Basis basis;
  private final List<Statistics> fields;
  private final List<NodeSums> sums;
  private final Mean mean;

  /** A row for each function, and a column for each observed node. */
  private final Matrix features;

  private FewNodesLikelihood(Basis basis, List<Statistics> fields, Mean mean, Matrix features) {
    this.basis = basis;
    this.fields = fields;
    this.sums = fields.stream().map(NodeSums::of).toList();
    this.mean = mean;
    this.features = features;
  }

  /** The model, if the basis lies on nodes and few of them are observed. */
  public static Optional<FewNodesLikelihood> of(Basis basis, List<Statistics> fields, Mean mean) {
    int[] nodes = basis.sketcher().observedNodes(fields.get(0).sums());
    if (nodes.length == 0
        || nodes.length > Math.min(DenseRegression.MOST_NODES, SHARE * basis.size())
        || !fields.stream()
            .allMatch(
                field -> Arrays.equals(nodes, basis.sketcher().observedNodes(field.sums())))) {
      return Optional.empty();
    }
    return basis
        .sketcher()
        .observedFeatures(fields.get(0).sums())
        .map(features -> new FewNodesLikelihood(basis, fields, mean, features.transpose().copy()));
  }

  /** Learns every parameter that is not given. */
  public Optimum maximize(Learning learning) {
    SpectralSearch start = SpectralSearch.of(basis, fields.get(0).totals(), mean, learning);
    List<Parameter> free = start.search().free();
    return free.isEmpty()
        ? Optimum.given(start.guess())
        : start.search().run(values -> evaluate(values, free), start.guess());
  }

  private Optional<Maximizer.Evaluation> evaluate(Hyperparameters values, List<Parameter> free) {
    double value = value(values);
    return Optional.of(
            new Maximizer.Evaluation(
                value,
                0,
                () ->
                    Differences.slope(
                        move -> value(values.moved(free, move)),
                        value,
                        free.size(),
                        STEP,
                        new BitSet())))
        .filter(any -> Double.isFinite(value));
  }

  private double value(Hyperparameters values) {
    try {
      return solve(values).stream().mapToDouble(field -> field.evidence().at(1)).sum();
    } catch (NotPositiveDefiniteException beyondDoubles) {
      return Double.NaN;
    }
  }

  /**
   * Each field's posterior at the observed nodes.
   *
   * @throws dev.whittle.BadInputException if the noise is too small for double precision
   */
  public List<DenseRegression> at(Hyperparameters values) {
    try {
      return solve(values);
    } catch (NotPositiveDefiniteException e) {
      throw values.unsolvable().because(e);
    }
  }

  private List<DenseRegression> solve(Hyperparameters values) {
    Matrix roots = features.scaledRows(new SpectralPrior(basis).scales(values));
    Matrix upper = Matrix.zeros(roots.columns(), roots.columns());
    upper.addOuterProductToUpper(roots.transpose());
    Matrix covariance =
        Matrix.tabulate(
            upper.rows(), upper.rows(), (i, j) -> upper.get(Math.min(i, j), Math.max(i, j)));
    return IntStream.range(0, sums.size())
        .mapToObj(
            k ->
                new DenseRegression(
                    covariance, values.noise(), sums.get(k), fields.get(k).totals().shifts(), mean))
        .toList();
  }
}
