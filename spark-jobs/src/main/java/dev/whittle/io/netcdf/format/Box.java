package dev.whittle.io.netcdf.format;

import java.util.Arrays;

/** A rectangular block of an array's cells. Its values are listed with the last index fastest. */
public record Box(long[] start, long[] count) {
  /** The whole of an array. */
  public static Box whole(long... shape) {
    return new Box(new long[shape.length], shape);
  }

  public int rank() {
    return start.length;
  }

  /** The number of cells, or {@link Long#MAX_VALUE} if there are more than that. */
  public long cells() {
    double cells = Arrays.stream(count).asDoubleStream().reduce(1, (a, b) -> a * b);
    return cells >= 0x1p62 ? Long.MAX_VALUE : Arrays.stream(count).reduce(1, (a, b) -> a * b);
  }

  /** For each dimension, how far apart neighbours lie when a cell takes {@code size} places. */
  public long[] strides(long size) {
    long[] strides = new long[rank()];
    long stride = size;
    for (int d = rank() - 1; d >= 0; d--) {
      strides[d] = stride;
      stride *= count[d];
    }
    return strides;
  }

  /** The indices of the cell at a position in this box's list of cells. */
  long[] cell(long position) {
    long[] cell = new long[rank()];
    long rest = position;
    for (int d = rank() - 1; d >= 0; d--) {
      cell[d] = start[d] + rest % count[d];
      rest /= count[d];
    }
    return cell;
  }

  Box intersect(Box other) {
    Box common = whole(new long[rank()]);
    for (int d = 0; d < rank(); d++) {
      common.start[d] = Math.max(start[d], other.start[d]);
      long end = Math.min(start[d] + count[d], other.start[d] + other.count[d]);
      common.count[d] = Math.max(0, end - common.start[d]);
    }
    return common;
  }

  /** The first cell of each run that spans the dimensions from {@code inner} on. */
  Box runs(int inner) {
    long[] outer = count.clone();
    Arrays.fill(outer, inner, rank(), 1);
    return new Box(start, outer);
  }

  /** How far a cell lies from this box's first. */
  long offset(long[] cell, long[] strides) {
    long offset = 0;
    for (int d = 0; d < rank(); d++) {
      offset += (cell[d] - start[d]) * strides[d];
    }
    return offset;
  }
}
