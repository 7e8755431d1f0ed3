package dev.whittle.graph;

import dev.whittle.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers ids in order of arrival. They are kept as integers until one turns out not to be. */
final class IdCollector {
  private final LongIndex numbers = new LongIndex();
  private @Nullable Map<String, Integer> names;
  private int size;

  /** Whether each integer first came as nothing but its digits. */
  private final BitSet plain = new BitSet();

  private @Nullable String twoSpellings;

  int add(long id) {
    return names == null ? counted(numbers.add(id)) : addName(Long.toString(id));
  }

  int add(String id) {
    Long number = Ids.integer(id);
    if (number == null) {
      return addName(Ids.composed(id));
    }
    int known = size;
    int index = add(number);
    boolean isPlain = id.indexOf('.') < 0 && id.indexOf('+') < 0;
    if (index == known) {
      plain.set(index, isPlain);
    } else if (plain.get(index) != isPlain && twoSpellings == null) {
      twoSpellings = "'" + number + "' and '" + (isPlain ? number + ".0" : id) + "'";
    }
    return index;
  }

  private int addName(String id) {
    if (names == null) {
      names = new LinkedHashMap<>();
      for (long number : numbers.keys()) {
        names.put(Long.toString(number), names.size());
      }
    }
    return counted(names.computeIfAbsent(id, unused -> size));
  }

  private int counted(int index) {
    size = Math.max(size, index + 1);
    return index;
  }

  /** Warns if one number came in two spellings, which may have been meant as two ids. */
  void report(Progress progress) {
    if (twoSpellings != null) {
      progress.warn(
          "Node ids such as %s spell one number, and are read as one node. If they are meant as"
              + " two, rename one.",
          twoSpellings);
    }
  }

  int size() {
    return size;
  }

  Ids sorted() {
    if (names != null) {
      return new Ids(new long[0], names.keySet().stream().sorted().toArray(String[]::new));
    }
    long[] sorted = numbers.keys();
    Arrays.sort(sorted);
    return new Ids(sorted, new String[0]);
  }

  /** For each id in order of arrival, its index in {@link #sorted}. */
  int[] ranks(Ids sorted) {
    if (names != null) {
      return names.keySet().stream().mapToInt(sorted::indexOf).toArray();
    }
    long[] keys = numbers.keys();
    return IntStream.range(0, size).map(i -> sorted.indexOf(keys[i])).toArray();
  }
}
