package dev.whittle.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RowSampleTest {
  @Property(tries = 30)
  void itIsTheSameDistinctRowsHoweverTheyAreSplit(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 299) int cut) {
    Random random = new Random(seed);
    Observations rows =
        Observations.of(
                new Points(2, random.ints(600, 0, 12).asDoubleStream().toArray()),
                random.doubles(300).toArray())
            .withCovariates(random.doubles(300).toArray());
    Observations whole = new RowSample(40).add(rows).observations();
    Observations merged =
        new RowSample(40)
            .add(rows.slice(cut, 300))
            .plus(new RowSample(40).add(rows.slice(0, cut)))
            .observations();

    assertThat(merged).usingRecursiveComparison().isEqualTo(whole);
    assertThat(
            IntStream.range(0, whole.count())
                .mapToObj(i -> List.of(whole.points().get(i, 0), whole.points().get(i, 1))))
        .hasSize(40)
        .doesNotHaveDuplicates();
    assertThat(rows.values()).contains(whole.values());
  }
}
