package dev.whittle.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeAxisTest {
  @Test
  void monthsKeepTheirDay() {
    assertThat(TimeAxis.parse("2024-01-31/2024-03-31/1mo").instants())
        .map(Instant::toString)
        .containsExactly("2024-01-31T00:00:00Z", "2024-02-29T00:00:00Z", "2024-03-31T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-01/2024-01-02/12h",
        "2024-01-01T00:00Z/2024-01-02T06:00Z/PT12H",
        "2024-01-01, 2024-01-01 12:00,2024-01-02"
      })
  void spellingsAgree(String text) {
    assertThat(TimeAxis.parse(text).values()).containsExactly(1704067200, 1704110400, 1704153600);
  }

  @Property(tries = 100, seed = "1")
  void aDecimalRangeReachesItsEnd(
      @ForAll @IntRange(min = -500, max = 500) int start,
      @ForAll @IntRange(min = 1, max = 99) int step,
      @ForAll @IntRange(max = 50) int steps) {
    TimeAxis axis =
        TimeAxis.parse(start / 100.0 + "/" + (start + steps * step) / 100.0 + "/" + step / 100.0);
    assertThat(axis.count()).isEqualTo(steps + 1);
    assertThat(axis.index((start + steps * step - 0.1) / 100.0)).isEqualTo(steps);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "1/2",
        "2/1/1",
        "1/2/0",
        "0/1e9/1",
        "1,1",
        "1,2024-01-01",
        "2024-01-01/2024-02-01/1"
      })
  void refusesWhatIsNoAxis(String text) {
    assertThatThrownBy(() -> TimeAxis.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--times");
  }

  @Property(tries = 300, seed = "1")
  void anyTextRisesOrIsRefused(
      @ForAll @StringLength(max = 9) @Chars({'0', '1', '9', '/', ',', '-', '.', 'd', 'P'})
          String text) {
    try {
      assertThat(TimeAxis.parse(text).values()).isNotEmpty().isSorted();
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("--times");
    }
  }
}
