package dev.whittle.domain.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.graph.road.Turns;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovLikelihood;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Statistics;
import dev.whittle.space.StatisticsBuilder;
import dev.whittle.space.Totals;
import dev.whittle.space.nodal.NodeSketcher;
import dev.whittle.space.nodal.NodeSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Learns how strongly the two directions of a road are coupled, and which Laplacian suits a
 * directed network. Each choice needs its own factors or eigenpairs, so they are compared on a
 * sample of the network, by the marginal likelihood of each link's average less a least-squares
 * trend.
 */
final class CouplingSearch {
  /** The weights that are tried, a decade apart. */
  static final List<Double> WEIGHTS = List.of(1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0);

  private static final int MOST_LINKS = 12_000;
  private static final int MOST_OBSERVED = 4000;

  /**
   * A stronger coupling claims to know more of the direction that has no data, so it must gain this
   * many nats. So must the normalised Laplacian.
   */
  private static final double MARGIN = 1;

  /** What was chosen. */
  record Choice(Laplacian laplacian, double opposite) {}

  private final Turns turns;
  private final Statistics averages;
  private final Learning learning;

  private CouplingSearch(Turns turns, Statistics averages, Learning learning) {
    this.turns = turns;
    this.averages = averages;
    this.learning = learning;
  }

  /** The search for some rows, unless they are too few or too alike to tell anything. */
  static Optional<CouplingSearch> of(
      Turns turns, SparseMatrix operator, Statistics rows, Learning learning) {
    double[] weights = rows.sums().quadratic();
    Totals totals = rows.totals();
    int[] links = sample(operator, weights);
    int[] observed = IntStream.range(0, links.length).filter(k -> weights[links[k]] > 0).toArray();
    if (observed.length < 2 || totals.redundantCovariate().isPresent()) {
      return Optional.empty();
    }
    double[] residuals =
        Trend.estimate(Mean.CONSTANT, totals.shifts(), totals.moments())
            .combine(rows.sums().linear());
    StatisticsBuilder builder = new StatisticsBuilder(new NodeSketcher(links.length));
    builder.add(
        Observations.of(
                Points.ofNodes(observed),
                Arrays.stream(observed)
                    .mapToDouble(k -> residuals[links[k]] / weights[links[k]])
                    .toArray())
            .withWeights(Arrays.stream(observed).mapToDouble(k -> weights[links[k]]).toArray()));
    Statistics averages = builder.build();
    return averages.totals().variance() > 1e-12 * totals.variance()
        ? Optional.of(new CouplingSearch(turns.among(links), averages, learning))
        : Optional.empty();
  }

  /**
   * Every link of a small network. Of a large one, some observed links that lie together, and the
   * links around those.
   */
  private static int[] sample(SparseMatrix operator, double[] weights) {
    if (weights.length <= MOST_LINKS) {
      return IntStream.range(0, weights.length).toArray();
    }
    // Components come in breadth-first order.
    List<Integer> links =
        Arrays.stream(operator.components())
            .sorted(Comparator.comparingInt(part -> -part.length))
            .flatMapToInt(Arrays::stream)
            .filter(link -> weights[link] > 0)
            .limit(
                weights.length > 10 * Arrays.stream(weights).filter(weight -> weight > 0).count()
                    ? MOST_LINKS / 10
                    : MOST_OBSERVED)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Set<Integer> taken = new HashSet<>(links);
    for (int k = 0; k < links.size() && links.size() < MOST_LINKS; k++) {
      operator.columnsOf(links.get(k)).filter(taken::add).forEach(links::add);
    }
    return links.stream().mapToInt(Integer::intValue).toArray();
  }

  /**
   * The likeliest of some Laplacians at the middle weight, and then the weakest of some weights
   * that is about as likely as any.
   */
  Choice choose(List<Laplacian> laplacians, List<Double> weights) {
    double middle = weights.get(weights.size() / 2);
    double nu = learning.given().getOrDefault(Parameter.NU, Double.NaN);
    List<Double> smoothnesses =
        Double.isNaN(nu) ? List.of(1.0, 2.0) : List.of(Math.max(1, Math.min(3, Math.rint(nu))));
    Laplacian laplacian = first(laplacians, kind -> evidence(kind, middle, smoothnesses));
    return new Choice(
        laplacian, first(weights, weight -> evidence(laplacian, weight, smoothnesses)));
  }

  /** The first of some choices that is within the margin of the best. */
  private static <T> T first(List<T> choices, ToDoubleFunction<T> evidence) {
    if (choices.size() == 1) {
      return choices.get(0);
    }
    double[] scores = choices.parallelStream().mapToDouble(evidence).toArray();
    double best = Arrays.stream(scores).max().orElseThrow();
    return choices.get(
        IntStream.range(0, scores.length)
            .filter(k -> scores[k] >= best - MARGIN)
            .findFirst()
            .orElse(0));
  }

  private double evidence(Laplacian laplacian, double opposite, List<Double> smoothnesses) {
    NodeSpace space = GraphDomain.space(turns.graph(opposite), laplacian);
    MarkovLikelihood likelihood =
        MarkovLikelihood.of(
            MarkovField.onManifold(space.operator(), space.masses(), 0),
            List.of(averages),
            Mean.CONSTANT);
    Map<Parameter, Double> given = new HashMap<>(learning.given());
    given.keySet().retainAll(List.of(Parameter.LENGTHSCALE));
    return smoothnesses.stream()
        .mapToDouble(
            nu -> {
              try {
                return likelihood
                    .at(
                        likelihood
                            .maximize(
                                Learning.given(given).holding(Parameter.NU, nu), Progress.SILENT)
                            .hyperparameters(),
                        0)
                    .logMarginalLikelihood();
              } catch (BadInputException beyondDoubles) {
                return Double.NEGATIVE_INFINITY;
              }
            })
        .max()
        .orElseThrow();
  }
}
