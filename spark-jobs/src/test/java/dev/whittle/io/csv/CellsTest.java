package dev.whittle.io.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

class CellsTest {
  private static final Cells BARE =
      Cells.of(DataTypes.createStructField("x", DataTypes.StringType, true));
  private static final Cells POINT = Cells.of(new Column("x", null, '.', DateOrder.MDY).toField());
  private static final Cells COMMA = Cells.of(new Column("x", null, ',', DateOrder.DMY).toField());

  @Property(seed = "1", tries = 500)
  void numbersAgreeWithTheJdkToTheLastBit(@ForAll long seed) {
    Random random = new Random(seed);
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(-8, 12));
    for (String format : List.of("%s", "%.3f", "%+.9f", "%.17e", "%,.2f")) {
      String text = String.format(Locale.US, format, value);
      double expected = Double.parseDouble(text.replace(",", ""));
      assertThat(POINT.number(text)).isEqualTo(expected);
      String swapped = text.replace(',', '_').replace('.', ',').replace('_', '.');
      assertThat(COMMA.number(swapped)).isEqualTo(expected);
    }
  }

  @Test
  void readsWhatIsUnambiguousWithoutMetadata() {
    assertThat(List.of("\u22121,5", "1 234.5", "1'234", "1.234,5", "12,34,567", " 1.234 ", ".5"))
        .map(BARE::number)
        .containsExactly(-1.5, 1234.5, 1234.0, 1234.5, 1234567.0, 1.234, 0.5);
    assertThat(List.of("", " NA", "n/a", "NaN", "NULL", "#N/A")).allMatch(Cells::isMissing);
    assertThat(BARE.number("NA")).isNaN();
  }

  @Test
  void refusesTheRest() {
    for (String text :
        List.of("12f", "1d", "0x1p3", "1e", "1e999", "inf", "1,23,4", "1,234", "5%")) {
      assertThatThrownBy(() -> BARE.number(text))
          .isInstanceOf(NumberFormatException.class)
          .hasMessageContaining(text);
    }
    assertThatThrownBy(() -> COMMA.number("12.5")).hasMessageContaining("--decimal");
    assertThatThrownBy(() -> BARE.latitude("12.5E")).hasMessageContaining("swapped");
    assertThatThrownBy(() -> BARE.latitude("-12.5S")).hasMessageContaining("both");
    assertThatThrownBy(() -> BARE.latitude("12°75'")).hasMessageContaining("minutes");
    assertThatThrownBy(() -> BARE.latitude("12d30m15s")).hasMessageContaining("not a latitude");
    assertThatThrownBy(() -> BARE.time("01/02/2024")).hasMessageContaining("--date-order");
    assertThatThrownBy(() -> BARE.time("24-01-31")).hasMessageContaining("--date-order");
    assertThatThrownBy(() -> BARE.time("2023-02-29T00:00:00Z")).hasMessageContaining("not a date");
    assertThatThrownBy(() -> BARE.time("2023-02-01 25:00")).hasMessageContaining("time of day");
  }

  @Test
  void readsCoordinates() {
    for (String text : List.of("12.5S", "s 12,5", "12.5° S", "-12°30'", "12°29'60\"S", "12 30 S")) {
      assertThat(BARE.latitude(text)).as(text).isCloseTo(-12.5, within(1e-12));
    }
    assertThat(BARE.longitude("W 0°30′")).isEqualTo(-0.5);
    assertThat(BARE.longitude("-0:30:00")).isEqualTo(-0.5);
    assertThat(COMMA.longitude("121.664")).isEqualTo(121.664);
  }

  @Property(seed = "2", tries = 200)
  void timesSurviveTheirSpellings(@ForAll @LongRange(min = 0, max = 3_000_000_000L) long seconds) {
    for (String pattern :
        List.of(
            "uuuu-MM-dd'T'HH:mm:ss'Z'",
            "uuuu/M/d H:mm:ss 'UTC'",
            "uuuuMMdd'T'HHmmss",
            "dd.MM.uuuu HH:mm:ss",
            "d/M/uu h:mm:ss a",
            "dd-MMM-uuuu HH:mm:ss.SSS",
            "MMMM d, uuuu HH:mm:ss",
            "EEE, d MMM uuuu HH:mm:ss 'GMT'",
            "uuuu-MM-dd HH:mm:ssxxx")) {
      ZoneOffset zone = pattern.endsWith("x") ? ZoneOffset.of("-03:30") : ZoneOffset.UTC;
      String text =
          DateTimeFormatter.ofPattern(pattern, Locale.US)
              .format(Instant.ofEpochSecond(seconds).atOffset(zone));
      assertThat(COMMA.time(text)).as(text).isEqualTo((double) seconds);
    }
  }

  @Property(seed = "3", tries = 2000)
  void anyTextGivesAValueOrAMessage(
      @ForAll @StringLength(max = 12) @Chars({'0', '1', '3', '-', '.', ',', ' ', 'E', ':', '/'})
          String text) {
    try {
      assertThat(Double.isFinite(BARE.time(text))).isNotEqualTo(Cells.isMissing(text));
      assertThat(Double.isFinite(BARE.longitude(text))).isNotEqualTo(Cells.isMissing(text));
    } catch (NumberFormatException e) {
      assertThat(e).hasMessageStartingWith("'" + text + "'");
    }
  }
}
