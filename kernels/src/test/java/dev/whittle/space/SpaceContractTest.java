package dev.whittle.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Examples.Example;
import dev.whittle.space.mesh.MeshSpace;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every space promises. */
class SpaceContractTest {
  private static final List<Example> EXAMPLES = Examples.all().toList();

  private final Random random = new Random(5);

  static List<Example> examples() {
    return EXAMPLES;
  }

  /**
   * The kernel by a formula or an addition theorem, which the features do not use or only sample.
   */
  private static BiFunction<Points, Points, Matrix> kernel(
      Example example, Basis basis, Hyperparameters values) {
    Optional<ExactKernel> exact = example.space().exactKernel();
    if (exact.isPresent() && basis.truncation().features() == Truncation.Features.RANDOM) {
      return (x, y) -> values.kernel().matrix(exact.get(), x, y);
    }
    if (example.name().equals("cylinder")) {
      return (x, y) -> cylinder(values, x, y);
    }
    Levels levels = example.space().levels(basis.spectrum().levels());
    return (x, y) -> SpectralPrior.matrix(levels, values, x, y);
  }

  /** The kernel of the plane with one axis stretched, wrapped around the other. */
  private static Matrix cylinder(Hyperparameters values, Points x, Points y) {
    double stretch =
        values.kernel().lengthscale() / values.get(Parameter.parse("factor2.lengthscale"));
    DoubleBinaryOperator wrapped =
        (angle, height) ->
            IntStream.rangeClosed(-6, 6)
                .mapToDouble(
                    n ->
                        Math.sqrt(5)
                            * Math.hypot(angle + 2 * Math.PI * n, stretch * height)
                            / values.kernel().lengthscale())
                .map(z -> (1 + z + z * z / 3) * Math.exp(-z))
                .sum();
    return Matrix.tabulate(
        x.count(),
        y.count(),
        (i, j) ->
            wrapped.applyAsDouble(x.get(i, 0) - y.get(j, 0), x.get(i, 1) - y.get(j, 1))
                / wrapped.applyAsDouble(0, 0));
  }

  /** The same basis with few enough functions to solve for. */
  private static Basis small(Example example) {
    Truncation full = example.truncation();
    return example
        .space()
        .basis(
            new Truncation(
                full.features(),
                full.degree(),
                Math.min(120, Objects.requireNonNull(full.rank())),
                full.seed()));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theKernelIsPositiveInvariantAndTheLimitOfItsFeatures(Example example) {
    Basis basis = example.space().basis(example.truncation());
    Hyperparameters values = Examples.parameters(basis.spectrum(), example.lengthscale());
    BiFunction<Points, Points, Matrix> kernel = kernel(example, basis, values);
    Points points = example.space().randomPoints(7, random);
    Points moved = Examples.moved(points, example.symmetry());
    example.space().check(moved);
    Matrix matrix = kernel.apply(points, points);

    assertThat(matrix.toArray()).containsExactly(matrix.transpose().toArray(), within(1e-10));
    assertThat(SymmetricEigen.overwriting(matrix.copy()).values()[0]).isGreaterThan(-1e-10);
    assertThat(kernel.apply(moved, moved).toArray())
        .containsExactly(matrix.toArray(), within(1e-9));
    assertThat(Examples.featureKernel(basis, values, points, points).toArray())
        .containsExactly(matrix.toArray(), within(example.error()));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theVarianceAveragesToItsParameter(Example example) {
    Basis basis = small(example);
    double[] scales =
        new SpectralPrior(basis)
            .scales(Examples.parameters(basis.spectrum(), example.lengthscale()));
    assertThat(Matrix.column(scales).squaredNorm(0)).isCloseTo(1, within(1e-12));
    Matrix features = basis.features(example.space().randomPoints(1000, random));
    double[] variances =
        IntStream.range(0, features.columns())
            .mapToDouble(
                i ->
                    IntStream.range(0, scales.length)
                        .mapToDouble(j -> Math.pow(scales[j] * features.get(j, i), 2))
                        .sum())
            .toArray();
    double mean = Arrays.stream(variances).average().orElseThrow();
    double spread = Arrays.stream(variances).map(v -> (v - mean) * (v - mean)).sum();
    // So few plane waves on a curved space have mean square 1 only over their own draw, and a
    // mesh's functions only over its vertices.
    double draw =
        example.space() instanceof Hyperbolic || example.space() instanceof PositiveDefinite
            ? 0.1
            : example.space() instanceof MeshSpace ? 0.02 : 1e-9;
    assertThat(mean).isCloseTo(1, within(4 * Math.sqrt(spread) / variances.length + draw));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void fitsAndSamplesAsADenseGpDoes(Example example) {
    Basis basis = small(example);
    Hyperparameters values = Examples.parameters(basis.spectrum(), example.lengthscale());
    Observations data =
        Observations.of(
            example.space().randomPoints(15, random), random.doubles(15, 3, 6).toArray());
    Points targets = example.space().randomPoints(4, random);
    DenseGp dense =
        new DenseGp(
            example.error() < 1e-6
                ? kernel(example, basis, values)
                : (x, y) -> Examples.featureKernel(basis, values, x, y),
            values.noise(),
            Mean.CONSTANT,
            data);
    NormalEquations equations = basis.newSketch().add(data).normalEquations();

    Posterior posterior = Posterior.of(equations, Mean.CONSTANT, values);

    dense.assertMatches(posterior.predictor().predict(targets), 1e-6, targets);
    assertThat(posterior.logMarginalLikelihood())
        .isCloseTo(dense.logMarginalLikelihood(), within(1e-6));
    dense.assertDraws(
        Posterior.sample(equations, Mean.CONSTANT, values, 600, 5).at(targets), targets);
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theLikelihoodHasTheSlopeThatItClaims(Example example) {
    Basis basis = small(example);
    Hyperparameters values = Examples.parameters(basis.spectrum(), example.lengthscale());
    Observations data =
        Observations.of(
            example.space().randomPoints(30, random), random.doubles(30, -1, 1).toArray());
    MarginalLikelihood likelihood =
        MarginalLikelihood.of(basis.newSketch().add(data).normalEquations(), Mean.ZERO);
    double[] differences =
        values.parameters().stream()
            .mapToDouble(
                p ->
                    (likelihood.at(values.with(p, values.get(p) * Math.exp(1e-4)))
                            - likelihood.at(values.with(p, values.get(p) * Math.exp(-1e-4))))
                        / 2e-4)
            .toArray();
    assertThat(likelihood.slope(values, values.parameters()).gradient())
        .containsExactly(differences, within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void aBasisComesBackFromItsTruncationAndFromItsBytes(Example example) throws Exception {
    Basis basis = small(example);
    Points points = example.space().randomPoints(3, random);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(basis);
    }
    Basis read =
        (Basis) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    for (Basis again : List.of(read, example.space().basis(basis.truncation()))) {
      assertThat(again.features(points).toArray()).isEqualTo(basis.features(points).toArray());
      assertThat(again.spectrum().logMultiplicities())
          .isEqualTo(basis.spectrum().logMultiplicities());
    }
    assertThat(basis.levels()).isSorted().hasSize(basis.size());
    basis
        .constant()
        .ifPresent(
            c ->
                assertThat(basis.features(points).transpose().times(Matrix.column(c)).toArray())
                    .containsExactly(new double[] {1, 1, 1}, within(1e-9)));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theDefaultSplitsNoTieAndKnowsWhenItIsTooCoarse(Example example) {
    Basis basis = example.space().basis(Truncation.DEFAULT);
    assertThat(basis.size()).isBetween(2, Spectra.DEFAULT_RANK);
    if (basis.omitted().levels() == 0) {
      assertThat(basis.spectrum().levels()).isEqualTo(example.space().maxLevels());
      return;
    }
    if (basis.spectrum().isPlain()) {
      assertThat(Arrays.stream(basis.omitted().eigenvalues()).min().orElseThrow())
          .isGreaterThan(
              Arrays.stream(basis.spectrum().eigenvalues()).max().orElseThrow() * (1 + 1e-9));
    }
    SpectralPrior prior = new SpectralPrior(basis);
    assertThat(prior.omittedVariance(Examples.parameters(basis.spectrum(), 1e-3)))
        .isGreaterThan(0.1);
    assertThat(prior.omittedVariance(Examples.parameters(basis.spectrum(), 30)))
        .isBetween(0.0, 0.01);
  }

  @ParameterizedTest
  @MethodSource("examples")
  void pointsOutsideTheSpaceAreRefused(Example example) {
    Space space = example.space();
    Basis basis = small(example);
    for (int c = 0; c < space.coordinates(); c++) {
      Points point = space.randomPoints(1, random);
      point.coordinates()[c] = c % 2 == 0 ? Double.NaN : Double.POSITIVE_INFINITY;
      assertThatThrownBy(() -> basis.features(point)).isInstanceOf(BadInputException.class);
    }
    if (!Set.of("circle", "torus", "globe", "tangent", "line", "euclidean 3", "cylinder", "mesh")
        .contains(example.name())) {
      Points near = space.randomPoints(1, random);
      near.coordinates()[1] += 0.01;
      assertThatThrownBy(() -> basis.features(near))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("is not");
    }
  }
}
