package dev.whittle.space.sphere;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The sea at one scale. The raster is cut into square blocks, and a pool is the water that is
 * connected within one block. So a wall of single pixels still divides pools at any scale.
 *
 * @param side the pixels along a block
 * @param blocks each pool's block: its row in the upper 16 bits, and its column in the lower
 * @param links every ordered pair of pools that touch, each as the two halves of a long, rising
 * @param starts where each pool's links begin
 */
record Pools(int side, int[] blocks, long[] links, int[] starts) {
  /** The pools that some pairs link, which may repeat and be in either order. */
  static Pools of(int side, int[] blocks, LongStream pairs) {
    long[] sorted =
        pairs
            .filter(pair -> from(pair) != to(pair))
            .mapMulti(
                (pair, both) -> {
                  both.accept(pair);
                  both.accept(pair(to(pair), from(pair)));
                })
            .sorted()
            .toArray();
    long[] links =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
            .mapToLong(k -> sorted[k])
            .toArray();
    int[] starts = new int[blocks.length + 1];
    for (long link : links) {
      starts[from(link) + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    return new Pools(side, blocks, links, starts);
  }

  static int block(int row, int column) {
    return row << 16 | column;
  }

  static long pair(int from, int to) {
    return (long) from << 32 | to;
  }

  static int from(long pair) {
    return (int) (pair >> 32);
  }

  static int to(long pair) {
    return (int) pair;
  }

  int row(int pool) {
    return blocks[pool] >> 16;
  }

  int column(int pool) {
    return blocks[pool] & 0xffff;
  }

  private int widerBlock(int pool) {
    return block(row(pool) / 2, column(pool) / 2);
  }

  /** The number of the pool that each becomes part of in blocks twice as wide. */
  int[] parents() {
    int[] parents = new int[blocks.length];
    Arrays.fill(parents, -1);
    int[] waiting = new int[blocks.length];
    int count = 0;
    for (int first = 0; first < blocks.length; first++) {
      if (parents[first] >= 0) {
        continue;
      }
      parents[first] = count++;
      waiting[0] = first;
      for (int top = 1; top > 0; ) {
        int pool = waiting[--top];
        for (int k = starts[pool]; k < starts[pool + 1]; k++) {
          int next = to(links[k]);
          if (parents[next] < 0 && widerBlock(next) == widerBlock(pool)) {
            parents[next] = parents[pool];
            waiting[top++] = next;
          }
        }
      }
    }
    return parents;
  }

  /** The pools of blocks twice as wide, given the {@link #parents}. */
  Pools wider(int[] parents) {
    int[] wider = new int[Arrays.stream(parents).max().orElse(-1) + 1];
    for (int pool = 0; pool < parents.length; pool++) {
      wider[parents[pool]] = widerBlock(pool);
    }
    return of(
        2 * side,
        wider,
        Arrays.stream(links)
            .filter(link -> from(link) < to(link))
            .map(link -> pair(parents[from(link)], parents[to(link)])));
  }
}
