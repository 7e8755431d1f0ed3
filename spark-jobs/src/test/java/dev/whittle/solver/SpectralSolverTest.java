package dev.whittle.solver;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.catalog.SolverChoice;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.space.Basis;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedBasis;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SpectralSolverTest {
  static Stream<Basis> bases() {
    return Stream.of(
        Sphere.earth().harmonics(63),
        new TimedBasis(Sphere.earth().harmonics(31), new Period(100, 108), 3));
  }

  @ParameterizedTest
  @MethodSource("bases")
  void theClassesOfAPassShareItsScratchMemory(Basis basis) {
    double ofTask =
        Runtime.getRuntime().maxMemory()
            / (double) Fixtures.spark().sparkContext().defaultParallelism();
    int tooManyToHaveTheirOwn = (int) (1.2 * ofTask / basis.sketcher().accumulatorBytes());

    assertThatCode(() -> fold(basis, tooManyToHaveTheirOwn)).doesNotThrowAnyException();
    assertThatThrownBy(() -> fold(basis, 10 * tooManyToHaveTheirOwn))
        .hasMessageStartingWith("The pass needs about");
  }

  private static void fold(Basis basis, int classes) {
    new SpectralSolver(Fixtures::spark, basis, Mean.CONSTANT, SolverChoice.DISTRIBUTED)
        .fold(
            Fixtures.spark(),
            classes,
            new Solver.Request(Learning.given(Map.of()), List.of(), Progress.SILENT));
  }
}
