package dev.whittle.linalg.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.sparse.Laplacians;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EigenPlanTest {
  /** Checks the values against a sorted spectrum, and the vectors against the definition. */
  private static Selection check(SparseMatrix a, int count, double[] spectrum) {
    EigenPlan.Solution solution = EigenPlan.smallest(a, count).solve();
    Eigenpairs pairs = solution.pairs();
    assertArrayEquals(Arrays.copyOf(spectrum, count), pairs.values(), 1e-9);
    assertArrayEquals(
        Matrix.tabulate(count, count, (i, j) -> i == j ? 1 : 0).toArray(),
        pairs.vectors().transpose().times(pairs.vectors()).toArray(),
        1e-7);
    double[] image = new double[a.size()];
    for (int j = 0; j < count; j++) {
      double[] x = pairs.vectors().columnToArray(j);
      a.multiply(x, image);
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        sum += Math.pow(image[i] - pairs.values()[j] * x[i], 2);
      }
      assertThat(Math.sqrt(sum)).isLessThan(1e-8);
      assertEquals(Math.sqrt(sum), pairs.residuals()[j], 1e-11);
    }
    return solution.selection();
  }

  private static Selection checkAgainstDense(SparseMatrix a, int count) {
    return check(a, count, SymmetricEigen.overwriting(a.toDense()).values());
  }

  private static double[] gridSpectrum(int width, int height, int copies) {
    return IntStream.range(0, width * height * copies)
        .map(k -> k / copies)
        .mapToDouble(
            k ->
                4
                    - 2 * Math.cos(Math.PI * (k % width) / width)
                    - 2 * Math.cos(Math.PI * Math.floorDiv(k, width) / height))
        .sorted()
        .toArray();
  }

  @Property(tries = 12, seed = "1")
  void untidyGraphsAgreeWithTheDenseSolver(
      @ForAll @IntRange(min = 1, max = 130) int count, @ForAll long seed) {
    Random random = new Random(seed);
    checkAgainstDense(
        new Laplacians()
            .isolated(random.nextInt(5))
            .random(600, random.nextInt(900), 1 + random.nextInt(200), random)
            .random(30, 10, 5, random)
            .grid(4, 4)
            .build(),
        count);
  }

  @ParameterizedTest
  @CsvSource({
    "50, 50, 1, 200",
    "3000, 1, 1, 90",
    "25, 25, 7, 150",
    "401, 1, 70, 20",
    "401, 1, 70, 75"
  })
  void latticesKeepEveryCopy(int width, int height, int copies, int count) {
    Laplacians graph = new Laplacians();
    for (int copy = 0; copy < copies; copy++) {
      graph.grid(width, height);
    }
    check(graph.build(), count, gridSpectrum(width, height, copies));
  }

  @ParameterizedTest
  @ValueSource(ints = {600, 20_000})
  void aStarsTieIsCutAndReported(int leaves) {
    double[] spectrum = IntStream.range(0, 30).mapToDouble(k -> Math.min(k, 1)).toArray();
    Selection selection = check(new Laplacians().spider(leaves, 1).build(), 30, spectrum);
    assertThat(selection.wholeCount()).isEqualTo(1);
  }

  @Test
  void tiesLargerThanASliceAreKeptWhole() {
    assertThat(checkAgainstDense(new Laplacians().spider(100, 7).build(), 101).wholeCount())
        .isEqualTo(101);
    assertThat(checkAgainstDense(new Laplacians().hypercube(9).build(), 60).wholeCount())
        .isEqualTo(1 + 9 + 36);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-9, 1e-12, 1e-15})
  void weakLinksLeaveClustersOrthogonal(double weight) {
    Random random = new Random(1);
    Laplacians graph = new Laplacians().grid(3, 2);
    for (int k = 1; k < 80; k++) {
      graph.grid(3, 2).link(6 * k, random.nextInt(6 * k), weight);
    }
    checkAgainstDense(graph.build(), 70);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-10})
  void nearTiesAreNotTakenForTies(double spread) {
    Random random = new Random(1);
    Laplacians graph = new Laplacians().isolated(420);
    for (int leaf = 1; leaf < 420; leaf++) {
      graph.link(0, leaf, 1 + spread * random.nextDouble());
    }
    checkAgainstDense(graph.build(), 12);
  }

  @Test
  void thousandsOfComponentsGiveNullVectors() {
    Laplacians graph = new Laplacians().isolated(3000).grid(30, 30);
    for (int k = 0; k < 2000; k++) {
      graph.grid(3, 1);
    }
    assertThat(check(graph.build(), 40, new double[40]).wholeCount()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 22})
  void givesWholeSpectra(int side) {
    SparseMatrix grid = new Laplacians().grid(side, side).build();
    assertThat(check(grid, side * side, gridSpectrum(side, side, 1)).wholeCount())
        .isEqualTo(side * side);
  }

  @Test
  void aSerialisedPlanGivesTheSameBits() throws IOException, ClassNotFoundException {
    EigenPlan plan = EigenPlan.smallest(new Laplacians().grid(30, 30).grid(3, 3).build(), 70);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(plan);
    }
    Object copy = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertArrayEquals(
        plan.solve().pairs().vectors().toArray(),
        ((EigenPlan) copy).solve().pairs().vectors().toArray());
  }

  @Test
  void aTaskGivesTheSameBitsInRoomThatOthersHaveUsed() {
    EigenPlan plan = EigenPlan.smallest(new Laplacians().grid(30, 31).build(), 120);
    EigenTask first = plan.tasks().get(0);
    double[] fresh = first.run(plan).vectors().toArray();
    Eigenpairs early = first.run(plan);
    assertThat(plan.tasks()).hasSizeGreaterThan(2);
    plan.solve();
    assertArrayEquals(fresh, early.vectors().toArray());
    assertArrayEquals(fresh, first.run(plan).vectors().toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void refusesImpossibleCounts(int count) {
    assertThatThrownBy(() -> EigenPlan.smallest(new Laplacians().grid(2, 2).build(), count))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("between 1 and 4");
  }
}
