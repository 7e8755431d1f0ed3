package dev.whittle.inference.series;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The indices of an array of keys, gathered by key.
 *
 * @param starts where each key's indices begin, and lastly their number
 * @param members the indices, which rise within each key
 */
public record Groups(int[] starts, int[] members) implements Serializable {
  /** Groups by keys that run from 0 up to, but without, a count. */
  public static Groups of(int[] keys, int count) {
    int[] starts = new int[count + 1];
    for (int key : keys) {
      starts[key + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] members = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      members[next[keys[i]]++] = i;
    }
    return new Groups(starts, members);
  }

  public int size(int key) {
    return starts[key + 1] - starts[key];
  }

  public int[] get(int key) {
    return Arrays.copyOfRange(members, starts[key], starts[key + 1]);
  }

  /** The keys that have any index. */
  public int[] present() {
    return IntStream.range(0, starts.length - 1).filter(key -> size(key) > 0).toArray();
  }

  /** The place among all members of a key's first index that is at least some bound. */
  public int ceiling(int key, int bound) {
    int found = Arrays.binarySearch(members, starts[key], starts[key + 1], bound);
    return found >= 0 ? found : -found - 1;
  }
}
