package dev.whittle.draw;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;

/** Round numbers for axes and colour bars. */
public final class Ticks {
  private Ticks() {}

  /** About {@code count} multiples of 1, 2 or 5 times a power of ten, within a range. */
  public static List<BigDecimal> within(double low, double high, int count) {
    double rough = (high - low) / count;
    int exponent = (int) Math.floor(Math.log10(rough));
    double mantissa = rough / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(mantissa < 1.5 ? 1 : mantissa < 3.5 ? 2 : mantissa < 7.5 ? 5 : 10)
            .scaleByPowerOfTen(exponent);
    return LongStream.rangeClosed(
            (long) Math.ceil(low / step.doubleValue()),
            (long) Math.floor(high / step.doubleValue()))
        .mapToObj(multiple -> step.multiply(BigDecimal.valueOf(multiple)).stripTrailingZeros())
        .toList();
  }

  public static String label(BigDecimal tick) {
    return Math.abs(tick.scale()) > 6 ? tick.toString() : tick.toPlainString();
  }
}
