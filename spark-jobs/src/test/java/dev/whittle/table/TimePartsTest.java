package dev.whittle.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Durations;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.io.csv.Cells;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

class TimePartsTest {
  private static final Cells CELLS =
      Cells.of(DataTypes.createStructField("level", DataTypes.StringType, true));

  @Test
  void levelsAreTheSameOnlyIfTheySpellTheSameThing() {
    Random random = new Random(1);
    Set<String> texts =
        new HashSet<>(
            List.of(
                "1",
                "01",
                "1.1",
                "1.10",
                "1e0",
                "a",
                "A",
                "2024-01-01",
                "12345678901234567890",
                "12345678901234567891"));
    while (texts.size() < 2000) {
      texts.add("run " + Long.toString(random.nextLong(), 36));
    }
    assertThat(texts.stream().map(text -> TimeParts.level(CELLS, text)))
        .doesNotHaveDuplicates()
        .allMatch(Double::isFinite);
    assertThat(TimeParts.level(CELLS, " 7.0")).isEqualTo(TimeParts.level(CELLS, "7"));
    assertThat(TimeParts.level(CELLS, "2024-01-01"))
        .isEqualTo(TimeParts.level(CELLS, "2024-01-01 00:00:00"));
    assertThat(TimeParts.level(CELLS, "NA")).isNaN();
  }

  @Test
  void durationsAreReadInAnyUnitAndOrder() {
    Map<String, Double> days =
        Map.of(
            "s",
            1 / 86_400.0,
            "min",
            1 / 1440.0,
            "h",
            1 / 24.0,
            "d",
            1.0,
            "w",
            7.0,
            "mo",
            30.436875,
            "y",
            365.2425,
            "",
            1.0);
    Random random = new Random(2);
    days.forEach(
        (unit, length) -> {
          int count = random.nextInt(1, 500);
          Durations read =
              KernelOptions.CYCLE.read(
                  "--cycle",
                  List.of((count + 1) + unit + ", " + count + unit.toUpperCase(Locale.ROOT)));
          assertThat(read.values().stream().mapToDouble(value -> value / length).toArray())
              .containsExactly(new double[] {count, count + 1}, within(1e-9));
          assertThat(KernelOptions.CYCLE.read("--cycle", List.of(read.toString()))).isEqualTo(read);
        });
    for (String bad : List.of("", "0", "-1d", "1d,24h", "1d,", "fortnight", "1e999", "none,1d")) {
      assertThatThrownBy(() -> KernelOptions.CYCLE.read("--cycle", List.of(bad)))
          .as(bad)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("--cycle");
    }
  }
}
