package dev.whittle.io.netcdf;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CfTimeTest {
  @ParameterizedTest
  @CsvSource({
    "hour since 0000-01-01 00:00:00, '', 366, 0000-01-16T06:00:00Z",
    "days since 1582-10-04, gregorian, 1, 1582-10-15T00:00:00Z",
    "days since -4713-01-01 12:00, standard, 2451545, 2000-01-01T12:00:00Z",
    "days since 2001-1-1, 360_day, 375, 2002-01-16T00:00:00Z",
    "days since 2001-1-1, 360_day, 59, 2001-02-28T16:00:00Z",
    "days since 2000-01-01, NOLEAP, 59, 2000-03-01T00:00:00Z",
    "days since 2001-01-01, all_leap, -306, 2000-03-01T00:00:00Z",
    "months since 1960-01-01, 360, 12.5, 1961-01-16T00:00:00Z",
    "months since 1960-01-15, '', 13, 1961-02-15T00:00:00Z",
    "years since 1990, '', 2, 1992-01-01T00:00:00Z",
    "Seconds since 1970-01-01T00:00:00.000Z, '', -1.5, 1969-12-31T23:59:58.5Z",
    "hours since 2000-01-01 00:00:00 +0530, '', 6, 2000-01-01T00:30:00Z",
    "hours since 2000-01-01 00:00:00 0:00, '', 6, 2000-01-01T06:00:00Z",
    "hours since 2000-01-01 12, '', 6, 2000-01-01T18:00:00Z",
    "nanoseconds since 2000-01-01 UTC, '', 2e9, 2000-01-01T00:00:02Z"
  })
  void readsTheSpellingsOfCf(String units, String calendar, double value, Instant expected) {
    assertThat(instant(CfTime.parse(units, calendar).orElseThrow().timestamp(value)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "month, ''",
    "days since 2000-13-01, ''",
    "feet since 2000-01-01, ''",
    "days since 2000-01-01, none"
  })
  void leavesOtherUnitsAlone(String units, String calendar) {
    assertThat(CfTime.parse(units, calendar)).isEmpty();
  }

  @Property(seed = "1", tries = 300)
  void theStandardCalendarAgreesWithJavas(@ForAll @IntRange(max = 800_000) int days) {
    GregorianCalendar mixed = new GregorianCalendar(TimeZone.getTimeZone("UTC"));
    mixed.clear();
    mixed.set(1, 0, 1);
    mixed.setTimeInMillis(mixed.getTimeInMillis() + days * 86_400_000L);
    YearMonth month =
        YearMonth.of(mixed.get(GregorianCalendar.YEAR), mixed.get(GregorianCalendar.MONTH) + 1);
    long micros = CfTime.parse("days since 1-1-1", "").orElseThrow().timestamp(days);
    assertThat(LocalDate.ofInstant(instant(micros), ZoneOffset.UTC))
        .isEqualTo(
            month.atDay(
                Math.min(month.lengthOfMonth(), mixed.get(GregorianCalendar.DAY_OF_MONTH))));
  }

  @Property(seed = "2", tries = 100)
  void timesKeepTheirOrderInEveryCalendar(
      @ForAll CfCalendar calendar, @ForAll @IntRange(min = -800_000, max = 800_000) int start) {
    // The standard calendar jumps ahead at the reform, and never back.
    assertThat(
            LongStream.range(start, start + 400).map(day -> calendar.timestamp(day, 0)).toArray())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  private static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, java.time.temporal.ChronoUnit.MICROS);
  }
}
