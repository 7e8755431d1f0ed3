package dev.whittle.graph;

import java.util.Arrays;

/** Numbers distinct longs from zero, in order of arrival. Open addressing, at most half full. */
final class LongIndex {
  private long[] keys = new long[16];

  /** One more than the index of a key, or zero where a slot is free. */
  private int[] slots = new int[32];

  private int size;

  int indexOf(long key) {
    return slots[slot(key)] - 1;
  }

  int add(long key) {
    int slot = slot(key);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      slots = new int[4 * size];
      for (int i = 0; i < size; i++) {
        slots[slot(keys[i])] = i + 1;
      }
      slot = slot(key);
    }
    keys[size] = key;
    slots[slot] = ++size;
    return size - 1;
  }

  private int slot(long key) {
    int mask = slots.length - 1;
    // Fibonacci hashing: the top bits of the product depend on every bit of the key.
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  long[] keys() {
    return Arrays.copyOf(keys, size);
  }
}
