package dev.whittle.distributed.profile;

import dev.whittle.Progress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds values that are more likely to be codes or slips than measurements. */
public final class OddValues {
  private static final Set<Double> USUAL_FILLS =
      Set.of(
          -99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -32767.0,
          -32768.0, -327.68, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0, 32767.0, 65535.0);

  /** The most distinct values at one end that can be strays. */
  private static final int STRAYS = 4;

  /** A value in this many rows is no slip. */
  private static final int REPEATED = 3;

  private final Profile profile;
  private final Progress progress;
  private final Set<Double> named = new HashSet<>();

  private OddValues(Profile profile, Progress progress) {
    this.profile = profile;
    this.progress = progress;
  }

  /** Warns of the usual fill values, as suits counts. */
  public static void reportFills(Profile profile, Progress progress) {
    new OddValues(profile, progress).usualFills();
  }

  /**
   * Warns of those, and of what a continuous quantity would not do.
   *
   * @param slipsMatter false if the model allows for gross errors or for a long tail
   */
  public static void report(Profile profile, boolean slipsMatter, Progress progress) {
    OddValues odd = new OddValues(profile, progress);
    odd.usualFills();
    odd.strays(profile.lowest(), profile.highest(), slipsMatter);
    odd.strays(profile.highest(), profile.lowest(), slipsMatter);
    odd.heaps();
  }

  private void usualFills() {
    Stream.of(profile.lowest(), profile.highest())
        .flatMap(end -> end.keySet().stream().limit(1))
        .filter(
            extreme ->
                USUAL_FILLS.stream().anyMatch(fill -> fill.floatValue() == extreme.floatValue()))
        .forEach(extreme -> fill(extreme, "which looks like a fill value"));
  }

  /** The few values at one end that a wide gap parts from the rest. */
  private void strays(
      NavigableMap<Double, Long> end, NavigableMap<Double, Long> other, boolean slipsMatter) {
    List<Double> values = List.copyOf(end.keySet());
    if (values.size() < 2 * STRAYS + 2) {
      return;
    }
    // The other end may have strays too.
    List<Double> opposite = List.copyOf(other.keySet());
    for (int count = STRAYS; count > 0; count--) {
      double inner = values.get(count);
      double gap = Math.abs(values.get(count - 1) - inner) / Math.abs(inner - opposite.get(STRAYS));
      for (double value : values.subList(0, count)) {
        long rows = end.getOrDefault(value, 0L);
        if (rows >= REPEATED && gap > 1) {
          fill(
              value,
              String.format(
                  Locale.ROOT,
                  "in %,d rows and far from the rest, which end at %s. It looks like a fill value"
                      + " or land",
                  rows,
                  show(inner)));
        } else if (gap > 4 && slipsMatter && named.add(value)) {
          progress.warn(
              "The value %s is far from the rest, which end at %s, and will distort the field"
                  + " around it and its sd. If it is an error, correct it, or give --likelihood"
                  + " student-t.",
              show(value), show(inner));
        }
      }
    }
  }

  /**
   * Values that are far commoner than the others. A heap at either end is a physical bound, such as
   * the freezing point, unless it is zero.
   */
  private void heaps() {
    double[] sample = profile.sample();
    List<Map.Entry<Double, Long>> commonest =
        Arrays.stream(sample)
            .boxed()
            .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
            .toList();
    if (commonest.size() < 20) {
      return;
    }
    double many =
        Math.max(Math.max(10, 0.02 * sample.length), 8.0 * commonest.get(STRAYS).getValue());
    for (Map.Entry<Double, Long> heap : commonest.subList(0, STRAYS)) {
      double value = heap.getKey();
      boolean bound =
          value != 0
              && (value == profile.lowest().firstKey() || value == profile.highest().firstKey());
      if (heap.getValue() >= many && !bound) {
        fill(
            value,
            String.format(
                Locale.ROOT,
                "in about %.0f%% of the rows. It looks like a fill value or land",
                100.0 * heap.getValue() / sample.length));
      }
    }
  }

  private void fill(double value, String evidence) {
    if (named.add(value)) {
      progress.warn(
          "The values include %1$s, %2$s, but was used as data. If it means missing, add --fill"
              + " %1$s.",
          show(value), evidence);
    }
  }

  /** As few digits as tell the value from others in single precision. */
  private static String show(double value) {
    return Float.toString((float) value).replaceFirst("\\.0$", "");
  }
}
