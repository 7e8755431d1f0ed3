package dev.whittle.inference.series;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The different points among some.
 *
 * @param of the index of each original point among them
 */
public record Distinct(Points points, int[] of) {
  /** The different points, in the order in which they first come. */
  public static Distinct among(Points all) {
    int[] slots = new int[4 * Integer.highestOneBit(Math.max(1, all.count()))];
    int[] firsts = new int[all.count()];
    int[] of = new int[all.count()];
    int count = 0;
    for (int i = 0; i < of.length; i++) {
      int slot = (int) all.hash(i) & (slots.length - 1);
      while (slots[slot] != 0 && !same(all, i, firsts[slots[slot] - 1])) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0) {
        firsts[count++] = i;
        slots[slot] = count;
      }
      of[i] = slots[slot] - 1;
    }
    return new Distinct(all.select(Arrays.copyOf(firsts, count)), of);
  }

  private static boolean same(Points points, int a, int b) {
    for (int c = 0; c < points.dimension(); c++) {
      if (points.get(a, c) != points.get(b, c)) {
        return false;
      }
    }
    return true;
  }

  /** The same points in the order of a key. */
  <K extends Comparable<K>> Distinct sortedBy(BiFunction<Points, Integer, K> key) {
    List<K> keys = IntStream.range(0, points.count()).mapToObj(i -> key.apply(points, i)).toList();
    int[] order =
        IntStream.range(0, keys.size())
            .boxed()
            .sorted(Comparator.comparing(keys::get))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] ranks = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    return new Distinct(points.select(order), Arrays.stream(of).map(i -> ranks[i]).toArray());
  }
}
