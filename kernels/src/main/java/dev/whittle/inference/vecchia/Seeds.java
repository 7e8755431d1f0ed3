package dev.whittle.inference.vecchia;

import dev.whittle.space.Points;
import java.util.Arrays;

/** Random numbers that depend only on a place, so that every tile that holds it gets the same. */
public final class Seeds {

  private Seeds() {}

  /** Another seed, from a seed and a number. The finaliser is SplitMix64's. */
  public static long mix(long seed, long number) {
    long z = (seed ^ Long.rotateLeft(number, 32)) + (number + 1) * 0x9e3779b97f4a7c15L;
    z = (z ^ z >>> 30) * 0xbf58476d1ce4e5b9L;
    z = (z ^ z >>> 27) * 0x94d049bb133111ebL;
    return z ^ z >>> 31;
  }

  /** The indices of some points, in an order that looks random. */
  static int[] shuffled(Points points) {
    long[] keys = new long[points.count()];
    Arrays.setAll(keys, i -> (points.hash(i) & -(1L << 31)) | i);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key & Integer.MAX_VALUE).toArray();
  }
}
