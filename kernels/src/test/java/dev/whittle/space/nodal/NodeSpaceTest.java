package dev.whittle.space.nodal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.Predictor;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovLikelihood;
import dev.whittle.inference.markov.MarkovRegression;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Basis;
import dev.whittle.space.NodeField;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.StatisticsBuilder;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both resolutions against textbook kriging, on spaces with several parts and unequal masses. */
class NodeSpaceTest {
  private static final int NODES = 31;
  private static final Points ALL =
      new Points(1, IntStream.range(0, NODES).asDoubleStream().toArray());

  /** Two rings with random weights, one of them never observed, and an isolated node. */
  private static NodeSpace space(int dimension, Random random) {
    double[] masses = random.doubles(NODES).map(u -> dimension == 0 ? 1 : 0.5 + u).toArray();
    int[] rows = new int[90];
    int[] columns = new int[90];
    double[] values = new double[90];
    for (int a = 0; a < 30; a++) {
      int b = a < 22 ? (a + 1) % 22 : 22 + (a - 21) % 8;
      double weight = 0.3 + random.nextDouble();
      int[][] entries = {{a, a}, {b, b}, {a, b}};
      for (int k = 0; k < 3; k++) {
        rows[3 * a + k] = entries[k][0];
        columns[3 * a + k] = entries[k][1];
        values[3 * a + k] =
            (k == 2 ? -weight : weight) / Math.sqrt(masses[entries[k][0]] * masses[entries[k][1]]);
      }
    }
    return new NodeSpace(SparseMatrix.ofTriplets(NODES, rows, columns, values), masses, dimension);
  }

  private static Observations data(Random random) {
    Points points = new Points(1, random.ints(40, 0, 22).asDoubleStream().toArray());
    double[] values =
        Arrays.stream(points.coordinates())
            .map(i -> 50 + Math.sin(i / 3) + 0.3 * random.nextGaussian())
            .toArray();
    return Observations.of(points, values).withWeights(random.doubles(40, 0.5, 2).toArray());
  }

  private static DenseGp oracle(NodeSpace space, Hyperparameters values, Observations data) {
    Matrix dense = space.operator().toDense();
    EigenDecomposition eigen =
        new EigenDecomposition(
            MatrixUtils.createRealMatrix(
                IntStream.range(0, NODES).mapToObj(dense::columnToArray).toArray(double[][]::new)));
    Matern kernel = values.kernel();
    double[] density =
        Arrays.stream(eigen.getRealEigenvalues())
            .map(
                e ->
                    Math.pow(
                        2 * kernel.nu() / Math.pow(kernel.lengthscale(), 2) + e,
                        -kernel.nu() - space.dimension() / 2.0))
            .toArray();
    double scale =
        kernel.variance() * Arrays.stream(space.masses()).sum() / Arrays.stream(density).sum();
    double[][] k =
        eigen
            .getV()
            .multiply(MatrixUtils.createRealDiagonalMatrix(density))
            .multiply(eigen.getVT())
            .getData();
    return new DenseGp(
        (x, y) ->
            Matrix.tabulate(
                x.count(),
                y.count(),
                (i, j) -> {
                  int a = (int) x.get(i, 0);
                  int b = (int) y.get(j, 0);
                  return scale
                      * (k[a][b] + k[b][a])
                      / 2
                      / Math.sqrt(space.masses()[a] * space.masses()[b]);
                }),
        values.noise(),
        Mean.CONSTANT,
        data);
  }

  private static MarkovLikelihood markov(NodeSpace space, Observations data) {
    StatisticsBuilder sums = new StatisticsBuilder(new NodeSketcher(NODES));
    sums.add(data);
    return MarkovLikelihood.of(
        MarkovField.onManifold(space.operator(), space.masses(), space.dimension()),
        List.of(sums.build()),
        Mean.CONSTANT);
  }

  /** Each ring is level, so the length scale grows until double precision stops it. */
  @Property(tries = 16, seed = "1")
  void whatIsLearntAtTheEdgeOfPrecisionCanBeSolvedAgain(
      @ForAll long seed, @ForAll @IntRange(min = 5, max = 7) int nu) {
    Random random = new Random(seed);
    NodeSpace space = space(0, random);
    Observations data =
        Observations.of(
            ALL,
            IntStream.range(0, NODES)
                .mapToDouble(i -> (i < 22 ? 0 : 10) + 0.01 * random.nextGaussian())
                .toArray());
    Optimum learnt =
        markov(space, data)
            .maximize(Learning.given(Map.of(Parameter.NU, (double) nu)), Progress.SILENT);
    Hyperparameters values = learnt.hyperparameters();
    double likelihood = oracle(space, values, data).logMarginalLikelihood();

    assertThatThrownBy(
            () ->
                markov(space, data)
                    .at(values.with(Parameter.LENGTHSCALE, 2 * values.kernel().lengthscale()), 0))
        .hasMessageContaining("too long");
    for (double shift : random.doubles(20, -1e-9, 1e-9).toArray()) {
      Hyperparameters near =
          values.with(Parameter.LENGTHSCALE, (1 + shift) * values.kernel().lengthscale());
      assertThat(markov(space, data).at(near, 0).logMarginalLikelihood())
          .isCloseTo(likelihood, within(0.01));
    }
  }

  @Property(tries = 16, seed = "1")
  void bothResolutionsAreTheDenseProcess(
      @ForAll long seed, @ForAll boolean surface, @ForAll @IntRange(min = 1, max = 6) int halves) {
    Random random = new Random(seed);
    NodeSpace space = space(surface ? 2 : 0, random);
    Observations data = data(random);
    Hyperparameters values = new Hyperparameters(new Matern(halves / 2.0, 3, 2), 0.2);
    DenseGp oracle = oracle(space, values, data);

    NormalEquations equations =
        space.basis(Truncation.DEFAULT).newSketch().add(data).normalEquations();
    Posterior spectral = Posterior.of(equations, Mean.CONSTANT, values);
    oracle.assertMatches(spectral.predictor().predict(ALL), 1e-8, ALL);

    double tolerance = halves % 2 == 0 ? 1e-7 : 1e-3;
    MarkovRegression full = markov(space, data).at(values, 0);
    Predictor predictor =
        new Predictor(
            new NodeField(full.posterior().means()),
            new NodeField(Matrix.column(full.variances())),
            full.trend());
    oracle.assertMatches(predictor.predict(ALL), tolerance, ALL);
    assertThat(full.logMarginalLikelihood())
        .isCloseTo(oracle.logMarginalLikelihood(), within(10 * tolerance));
  }

  @Test
  void drawsHaveThePosteriorsMoments() {
    Random random = new Random(2);
    NodeSpace space = space(2, random);
    Observations data = data(random);
    Hyperparameters values = new Hyperparameters(new Matern(1, 3, 2), 0.2);
    oracle(space, values, data)
        .assertDraws(markov(space, data).at(values, 0).sample(4000, 3).at(ALL), ALL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nu", "nu noise", "nu variance", "nu lengthscale", "lengthscale"})
  void differencesClimbAsHighAsTheAnalyticGradient(String fixed) {
    Random random = new Random(4);
    NodeSpace space = space(0, random);
    Observations data = data(random);
    Hyperparameters usual = new Hyperparameters(new Matern(2, 1.5, 1), 0.1);
    Map<Parameter, Double> given =
        Arrays.stream(fixed.split(" "))
            .map(Parameter::parse)
            .collect(Collectors.toMap(p -> p, usual::get));
    MarginalLikelihood exact =
        MarginalLikelihood.of(
            space.basis(Truncation.DEFAULT).newSketch().add(data).normalEquations(), Mean.CONSTANT);
    Optimum found = markov(space, data).maximize(Learning.given(given), Progress.SILENT);
    given.forEach(
        (parameter, value) -> assertThat(found.hyperparameters().get(parameter)).isEqualTo(value));
    // The sparse model keeps ν at 4 or less.
    Map<Parameter, Double> bounded = new HashMap<>(given);
    bounded.putIfAbsent(
        Parameter.NU,
        Math.min(
            4,
            exact
                .maximize(Learning.given(given), Progress.SILENT)
                .hyperparameters()
                .kernel()
                .nu()));
    assertThat(exact.at(found.hyperparameters()))
        .isGreaterThan(
            exact.at(exact.maximize(Learning.given(bounded), Progress.SILENT).hyperparameters())
                - 0.1);
  }

  @Test
  void randomFeaturesAverageToTheirBandsProjectors() {
    NodeSpace space = space(0, new Random(5));
    Matrix sum = Matrix.zeros(NODES, NODES);
    for (int seed = 0; seed < 400; seed++) {
      Basis basis = space.basis(new Truncation(Truncation.Features.RANDOM, null, 12, seed));
      Matrix features = basis.features(ALL);
      double[] logWidths = basis.spectrum().logMultiplicities();
      sum.addProduct(
          1.0 / 400 / NODES,
          features.transpose(),
          Matrix.tabulate(12, NODES, (j, i) -> Math.exp(logWidths[j]) * features.get(j, i)));
    }
    assertThat(sum.toArray())
        .containsExactly(
            Matrix.tabulate(NODES, NODES, (i, j) -> i == j ? 1 : 0).toArray(), within(0.2));
  }

  @Test
  void everyPartNeedsAnEigenpair() {
    assertThatThrownBy(
            () ->
                space(0, new Random(6))
                    .basis(new Truncation(Truncation.Features.EIGEN, null, 2, 0)))
        .hasMessageContaining("3 parts");
  }

  @Test
  void theDefaultRankSplitsNoTie() {
    // A ring's eigenvalues come in pairs after the first, so 200 would split one.
    int size = NodeSpace.SMALL + 1;
    int[] rows = IntStream.range(0, 2 * size).map(k -> k / 2).toArray();
    int[] columns = IntStream.range(0, 2 * size).map(k -> (k + 1) / 2 % size).toArray();
    double[] values = IntStream.range(0, 2 * size).mapToDouble(k -> k % 2 == 0 ? 2 : -1).toArray();
    assertThat(
            NodeSpace.unweighted(SparseMatrix.ofTriplets(size, rows, columns, values))
                .basis(Truncation.DEFAULT)
                .size())
        .isEqualTo(199);
  }
}
