package dev.whittle.inference.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovLikelihood;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.Laplacians;
import dev.whittle.space.Basis;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Statistics;
import dev.whittle.space.StatisticsBuilder;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The model among the observed nodes, against textbook kriging and against the whole space's. */
class FewNodesTest {
  private static final int NODES = 144;
  private static final int ROWS = 40;

  private final Random random = new Random(1);
  private final NodeSpace space = NodeSpace.unweighted(new Laplacians().grid(12, 12).build());
  private final Basis basis = space.basis(Truncation.DEFAULT);
  private final Hyperparameters values = new Hyperparameters(new Matern(2, 3, 1.7), 0.2);

  /** Nodes repeat, and the weights span nine decades, as the sites of sharp classes do. */
  private Observations rows() {
    double[] nodes = new Random(2).ints(ROWS, 0, 24).mapToDouble(k -> 6 * k + k % 5).toArray();
    return Observations.of(
            new Points(1, nodes),
            Arrays.stream(nodes)
                .map(node -> 20 + Math.sin(node / 25) + 0.3 * random.nextGaussian())
                .toArray())
        .withWeights(random.doubles(ROWS).map(u -> u < 0.1 ? 1e-9 : 0.5 + u).toArray())
        .withCovariates(random.doubles(ROWS).toArray());
  }

  private Statistics sums(Observations rows) {
    StatisticsBuilder builder = new StatisticsBuilder(basis.sketcher());
    builder.add(rows);
    return builder.build();
  }

  private Matrix kernel(Points a, Points b) {
    double[] scales = new SpectralPrior(basis).scales(values);
    return basis
        .features(a)
        .scaledRows(scales)
        .transpose()
        .times(basis.features(b).scaledRows(scales));
  }

  @ParameterizedTest
  @EnumSource(Mean.class)
  void bothResolutionsEqualTextbookKrigingAtTheObservedNodes(Mean mean) {
    Observations rows = rows();
    List<Statistics> fields = List.of(sums(rows));
    DenseGp exact = new DenseGp(this::kernel, values.noise(), mean, rows);
    MarkovField field = MarkovField.onManifold(space.operator(), space.masses(), 0);
    for (DenseRegression found :
        List.of(
            FewNodesLikelihood.of(basis, fields, mean).orElseThrow().at(values).get(0),
            MarkovLikelihood.of(field, fields, mean).amongObserved(values, 0).orElseThrow())) {
      assertThat(found.evidence().at(1)).isCloseTo(exact.logMarginalLikelihood(), within(1e-6));
      exact.assertMatches(
          found.predictor().predict(rows.points(), rows.covariates()),
          1e-6,
          rows.points(),
          rows.covariates());
    }
  }

  @Test
  void learningAmongTheObservedNodesClimbsAsHighAsOnTheWholeBasis() {
    List<Statistics> fields = List.of(sums(rows()), sums(rows()));
    Learning learning = Learning.given(Map.of(Parameter.NU, 2.0));
    MarginalLikelihood whole =
        MarginalLikelihood.of(
            fields.stream().map(own -> NormalEquations.of(basis, own)).toList(), Mean.CONSTANT);
    double highest = whole.at(whole.maximize(learning, Progress.SILENT).hyperparameters());
    MarkovField field = MarkovField.onManifold(space.operator(), space.masses(), 0);

    assertThat(
            whole.at(
                FewNodesLikelihood.of(basis, fields, Mean.CONSTANT)
                    .orElseThrow()
                    .maximize(learning)
                    .hyperparameters()))
        .isCloseTo(highest, within(0.05));
    assertThat(
            whole.at(
                MarkovLikelihood.of(field, fields, Mean.CONSTANT)
                    .maximize(learning, Progress.SILENT)
                    .hyperparameters()))
        .isCloseTo(highest, within(0.05));
  }

  /** First other values at the same nodes, which keep the priors, and then other nodes. */
  @Test
  void aLikelihoodThatTakesOverFromAnotherEqualsTextbookKriging() {
    MarkovLikelihood likelihood =
        MarkovLikelihood.of(
            MarkovField.onManifold(space.operator(), space.masses(), 0),
            List.of(sums(rows())),
            Mean.CONSTANT);
    likelihood.amongObserved(values, 0).orElseThrow();
    for (Observations rows : List.of(rows(), rows().slice(0, ROWS / 2))) {
      likelihood = likelihood.with(List.of(sums(rows)));
      DenseGp exact = new DenseGp(this::kernel, values.noise(), Mean.CONSTANT, rows);
      assertThat(likelihood.amongObserved(values, 0).orElseThrow().evidence().at(1))
          .isCloseTo(exact.logMarginalLikelihood(), within(1e-6));
    }
  }

  @Test
  void fieldsThatAreSeenAtManyNodesOrAtDifferentOnesAreLeftToTheWholeSpace() {
    Observations everywhere =
        Observations.of(
            new Points(1, IntStream.range(0, NODES).asDoubleStream().toArray()),
            random.doubles(NODES).toArray());
    Statistics one = sums(everywhere.slice(0, 10));
    assertThat(FewNodesLikelihood.of(basis, List.of(one, one), Mean.CONSTANT)).isPresent();
    assertThat(
            FewNodesLikelihood.of(
                basis, List.of(one, sums(everywhere.slice(1, 11))), Mean.CONSTANT))
        .isEmpty();
    assertThat(FewNodesLikelihood.of(basis, List.of(sums(everywhere)), Mean.CONSTANT)).isEmpty();
  }
}
