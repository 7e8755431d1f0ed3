package dev.whittle.space.sphere;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.space.Accumulator;
import dev.whittle.space.Basis;
import dev.whittle.space.Channels;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Sketch;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RingSketcherTest {
  /** Single rows are the hard case, because their errors do not average out. */
  @ParameterizedTest
  @CsvSource({"0, 5", "1, 1", "2, 40", "15, 1", "15, 700", "31, 12", "31, 600"})
  void equalsTheGeneralSketch(int degree, int rows) {
    Random random = new Random(degree);
    Observations data =
        SphereData.temperatures(rows, random).withCovariates(random.doubles(rows).toArray());
    Basis basis = Sphere.earth().harmonics(degree);
    assertClose(
        basis.newSketch().add(data).normalEquations(),
        new Sketch(basis, Sketcher.general(basis)).add(data).normalEquations(),
        1e-9);
  }

  @Property(tries = 15, seed = "1")
  void doesNotDependOnPartitioning(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 80) int partitionSize) {
    Basis basis = Sphere.earth().harmonics(5);
    Observations data = SphereData.temperatures(90, new Random(seed));
    List<Statistics> parts = new ArrayList<>();
    for (int from = 0; from < data.count(); from += partitionSize) {
      int to = Math.min(data.count(), from + partitionSize);
      parts.add(basis.newSketch().add(data.slice(from, to)).statistics());
    }
    Collections.shuffle(parts, new Random(seed));
    Statistics whole = basis.newSketch().add(data).statistics();
    // Merging into the whole, twice over, puts both sides on the same shifts.
    assertClose(
        NormalEquations.of(
            basis, whole.plus(parts.stream().reduce(Statistics::plus).orElseThrow())),
        NormalEquations.of(basis, whole.plus(whole)),
        1e-12);
  }

  /** The rows wait together, in a few lots, or in lots too small to share a patch. */
  @ParameterizedTest
  @ValueSource(longs = {1 << 30, 1 << 20, 0})
  void bothSpreadersAgreeHoweverManyRowsWait(long scratchBytes) {
    Observations data = SphereData.temperatures(70_000, new Random(1));
    double[][] weighted = new Channels(true).add(data);
    Accumulator plain = new SpreadingAccumulator(20, 2, 1 << 16, new PlainSpreader());
    Accumulator fastest = new SpreadingAccumulator(20, 2, scratchBytes, Spreader.fastest());
    plain.add(data.points(), weighted);
    fastest.add(data.points(), weighted);
    assertThat(fastest.sums().quadratic()).containsExactly(plain.sums().quadratic(), within(1e-8));
    assertThat(fastest.sums().linear()[1]).containsExactly(plain.sums().linear()[1], within(1e-8));
    assertThat(new RingSketcher(new Legendre(20)).gram(plain.sums().quadratic()).get(0, 0))
        .isCloseTo(Arrays.stream(weighted[0]).sum(), withinPercentage(1e-9));
  }

  /** The poles, both sides of the prime meridian, and more rows in one patch than a batch holds. */
  @Test
  void equalsTheGeneralSketchAtTheGridsEdgesAndInACrowd() {
    Random random = new Random(2);
    double[] edges = {0, 90, -1e-300, -90, 360, -90, 180, 90, 359.999, -89.999};
    double[] places = random.doubles(800, -1e-3, 1e-3).toArray();
    System.arraycopy(edges, 0, places, 0, edges.length);
    Observations data = Observations.of(Points.of(2, places), random.doubles(400).toArray());
    for (int degree = 8; degree < 13; degree++) {
      Basis basis = Sphere.earth().harmonics(degree);
      Sketch inPieces = basis.newSketch().add(data.slice(0, 5)).add(data.slice(5, 400));
      Sketch general =
          new Sketch(basis, Sketcher.general(basis)).add(data.slice(0, 5)).add(data.slice(5, 400));
      assertClose(inPieces.normalEquations(), general.normalEquations(), 1e-9);
    }
  }

  private static void assertClose(NormalEquations actual, NormalEquations expected, double error) {
    double weight = expected.totals().sumWeights();
    assertThat(largestGap(actual.gram().packed(), expected.gram().packed()) / weight)
        .isLessThan(error);
    assertThat(
            largestGap(actual.projections().toArray(), expected.projections().toArray()) / weight)
        .isLessThan(error);
    assertThat(actual.totals().moments().toArray())
        .containsExactly(expected.totals().moments().toArray(), within(error * weight));
    assertThat(actual.totals().sumLogWeights())
        .isCloseTo(expected.totals().sumLogWeights(), within(1e-10));
  }

  private static double largestGap(double[] a, double[] b) {
    return IntStream.range(0, b.length).mapToDouble(i -> Math.abs(a[i] - b[i])).max().orElseThrow();
  }
}
