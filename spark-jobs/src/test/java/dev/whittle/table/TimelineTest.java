package dev.whittle.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.space.time.Period;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineTest {
  private static TimeAxis round(boolean dated, double start, double end) {
    Period period = new Period(start, end);
    return new Timeline(dated, period, false, period).roundTimes(12);
  }

  @Test
  void roundTimesAreThoseThatAPersonWouldChoose() {
    assertThat(round(false, 0.03, 0.52).values())
        .containsExactly(0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5);
    assertThat(round(true, 19_723.01, 19_723.99).instants())
        .hasSize(11)
        .startsWith(Instant.parse("2024-01-01T02:00:00Z"), Instant.parse("2024-01-01T04:00:00Z"));
    assertThat(round(false, 7.3, 7.3).values()).containsExactly(7.3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anySpanGetsSeveralTimesWithinIt(boolean dated) {
    Random random = new Random(1);
    double unit = dated ? Timeline.SECONDS_PER_DAY : 1;
    for (int i = 0; i < 300; i++) {
      double start = random.nextDouble(-20_000, 20_000);
      double end = start + Math.pow(10, random.nextDouble(-2, 5));
      assertThat(Arrays.stream(round(dated, start, end).values()).map(time -> time / unit).boxed())
          .hasSizeBetween(2, 12)
          .isSorted()
          .allMatch(time -> time > start - 1e-5 && time < end + 1e-5);
    }
  }
}
