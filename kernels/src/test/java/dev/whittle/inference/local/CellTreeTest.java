package dev.whittle.inference.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellTreeTest {
  /** Whole coordinates make many ties. */
  @ParameterizedTest
  @CsvSource({
    "1, 3, ONE",
    "17, 3, ONE",
    "900, 1, ONE",
    "900, 2, ONE",
    "900, 3, ONE",
    "900, 5, ONE",
    "20000, 3, ALL"
  })
  void searchesAndCountsEqualThoseOfEveryCellInTurn(int count, int dimension, Workers workers) {
    Random random = new Random(count);
    Points cells =
        new Points(
            dimension, random.ints((long) dimension * count, 0, 12).asDoubleStream().toArray());
    Points targets = new Points(dimension, random.ints(60, -3, 15).asDoubleStream().toArray());
    CellTree tree =
        new CellTree(cells, Arrays.copyOf(new double[] {1, 2, 0.5, 1, 4}, dimension), workers);
    Nearest nearest = new Nearest(9);
    for (int target = 0; target < targets.count(); target++) {
      int point = target;
      double[] distances =
          IntStream.range(0, count).mapToDouble(i -> tree.distance(targets, point, i)).toArray();
      int before = 1 + random.nextInt(count);
      tree.search(targets, point, CellTree.Filter.before(before), nearest);
      assertThat(IntStream.range(0, nearest.count()).mapToObj(nearest::cell))
          .containsExactlyElementsOf(
              IntStream.range(0, before)
                  .boxed()
                  .sorted(Comparator.comparingDouble(i -> distances[i]))
                  .limit(9)
                  .toList());

      double radius = distances[random.nextInt(count)];
      int inside = (int) IntStream.range(0, count).filter(i -> distances[i] < radius).count();
      assertThat(tree.hasWithin(targets, point, radius, inside)).isTrue();
      assertThat(tree.hasWithin(targets, point, radius, inside + 1)).isFalse();
    }
  }
}
