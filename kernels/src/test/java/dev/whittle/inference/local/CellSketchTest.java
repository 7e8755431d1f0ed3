package dev.whittle.inference.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.space.Embedding;
import dev.whittle.space.Observations;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CellSketchTest {
  private static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();

  @Property(tries = 20, seed = "1")
  void doesNotDependOnPartitioningAndKeepsToItsLimit(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 900) int size,
      @ForAll @IntRange(min = 30, max = 3000) int limit) {
    Observations data = SphereData.temperatures(2500, new Random(seed));
    CellSketch whole = new CellSketch(SPHERE, limit).add(data);
    CellSketch merged = new CellSketch(SPHERE, limit).add(data.slice(0, size));
    for (int from = size; from < data.count(); from += size) {
      merged.plus(
          new CellSketch(SPHERE, limit).add(data.slice(from, Math.min(data.count(), from + size))));
    }
    assertThat(merged.cells().count()).isLessThanOrEqualTo(limit);
    assertThat(merged.cells().weights()).containsExactly(whole.cells().weights(), within(1e-9));
    assertThat(values(merged)).containsExactly(values(whole), within(1e-9));
    assertThat(Arrays.stream(whole.cells().weights()).sum())
        .isCloseTo(Arrays.stream(data.weights()).sum(), within(1e-8));
  }

  private static double[] values(CellSketch sketch) {
    CellTable cells = sketch.cells();
    return IntStream.range(0, cells.count())
        .mapToDouble(i -> cells.means().get(i, 1) + sketch.totals().shifts()[1])
        .toArray();
  }

  @Property(tries = 10, seed = "1")
  void theTreeFindsWhatAFullSearchFinds(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 700) int count) {
    CellTable cells =
        new CellSketch(SPHERE, 1000).add(SphereData.temperatures(count, new Random(seed))).cells();
    double[] metric = {1, 1, 3};
    CellTree tree = CellTree.measuring(cells, metric);
    int last = cells.count() - 1;
    IntToDoubleFunction distance =
        i ->
            IntStream.range(0, 3)
                .mapToDouble(
                    a ->
                        Math.pow(
                            metric[a] * (cells.points().get(i, a) - cells.points().get(last, a)),
                            2))
                .sum();
    double[] spacings = IntStream.range(0, cells.count()).mapToDouble(tree::spacing).toArray();
    CellTree.Filter filter = new CellTree.Filter(last, 0.01, 0.05, 4);
    Nearest nearest = new Nearest(20);
    tree.search(cells.points(), last, filter, nearest);
    assertThat(IntStream.range(0, nearest.count()).mapToDouble(nearest::distance).toArray())
        .containsExactly(
            IntStream.range(0, last)
                .filter(
                    i ->
                        distance.applyAsDouble(i) > 0.01
                            && distance.applyAsDouble(i) < 0.05 + 4 * spacings[i])
                .mapToDouble(i -> filter.remoteness(distance.applyAsDouble(i), spacings[i]))
                .sorted()
                .limit(20)
                .toArray(),
            within(1e-6));
    assertThat(spacings[last])
        .isCloseTo(
            IntStream.range(0, last).mapToDouble(distance).min().orElse(Double.MAX_VALUE),
            within(1e-12));
  }
}
