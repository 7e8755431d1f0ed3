package dev.whittle.io.netcdf;

import dev.whittle.io.netcdf.Links.Link;
import dev.whittle.io.netcdf.format.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Broadcasts a variable over a box of cells.
 *
 * @param source the box of the variable that is needed
 * @param positions for each cell, the position of its value in {@code source}; negative if none
 */
record Gather(Box source, int[] positions) {
  private static final int NONE = -1;

  /** {@code links} leads from the cells to each dimension of the variable. */
  static Gather of(List<Link> links, Box cells) {
    int rank = links.size();
    long[][] indices = new long[rank][];
    Box source = Box.whole(new long[rank]);
    for (int d = 0; d < rank; d++) {
      int axis = links.get(d).axis();
      if (axis < 0) {
        source.count()[d] = 1;
        continue;
      }
      long start = cells.start()[axis];
      indices[d] =
          links.get(d).step().apply(LongStream.range(start, start + cells.count()[axis]).toArray());
      source.start()[d] = Arrays.stream(indices[d]).filter(i -> i >= 0).min().orElse(0);
      source.count()[d] = Arrays.stream(indices[d]).max().orElse(NONE) + 1 - source.start()[d];
    }
    long[] strides = source.strides(1);
    int[] positions = {0};
    for (int axis = 0; axis < cells.rank(); axis++) {
      int[] steps = new int[(int) cells.count()[axis]];
      for (int d = 0; d < rank; d++) {
        for (int i = 0; links.get(d).axis() == axis && i < steps.length; i++) {
          long index = indices[d][i];
          steps[i] =
              index < 0 || steps[i] < 0
                  ? NONE
                  : steps[i] + (int) ((index - source.start()[d]) * strides[d]);
        }
      }
      positions = sums(positions, steps);
    }
    return new Gather(source, positions);
  }

  private static int[] sums(int[] outer, int[] inner) {
    int[] sums = new int[outer.length * inner.length];
    int at = 0;
    for (int first : outer) {
      for (int second : inner) {
        sums[at++] = (first | second) < 0 ? NONE : first + second;
      }
    }
    return sums;
  }
}
