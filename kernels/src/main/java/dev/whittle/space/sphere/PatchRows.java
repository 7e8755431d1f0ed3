package dev.whittle.space.sphere;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Holds rows until each {@linkplain Spreader patch} has several, and hands them on patch by patch.
 */
final class PatchRows {
  /** With this many rows in each patch, visits to the grid are a small part of the work. */
  private static final int ROWS_PER_PATCH = 32;

  private final FineGrid grid;
  private final int patchesAcross;
  private final int capacity;
  private final Consumer<Batch> sink;
  private final Batch batch;

  /** The numbers of a row: north, east, and a strength for each channel. */
  private final int width;

  /** Where the next row of each patch goes in the order, while it is made. */
  private final int[] starts;

  private double[] records = new double[0];
  private int[] patches = new int[0];
  private int[] order = new int[0];
  private int count;

  /** A few rows, with their coordinates in cells and an array of strengths for each channel. */
  static final class Batch {
    static final int SIZE = 128;

    final double[] north = new double[SIZE];
    final double[] east = new double[SIZE];
    final double[][] strengths;
    int count;

    private Batch(int channels) {
      strengths = new double[channels][SIZE];
    }
  }

  PatchRows(FineGrid grid, int channels, long allowed, Consumer<Batch> sink) {
    this.grid = grid;
    this.patchesAcross = patchesAcross(grid);
    this.capacity = (int) Math.max(Batch.SIZE, bytes(grid, channels, allowed) / rowBytes(channels));
    this.sink = sink;
    this.batch = new Batch(channels);
    this.width = 2 + channels;
    this.starts = new int[patches(grid) + 1];
  }

  static int patchesAcross(FineGrid grid) {
    return 2 * grid.cells() / Spreader.PATCH + 1;
  }

  private static int patches(FineGrid grid) {
    return (grid.cells() + 1) * patchesAcross(grid);
  }

  /**
   * The most memory that rows of so many channels take here, given that they may take this much.
   */
  static long bytes(FineGrid grid, int channels, long allowed) {
    return Math.min(allowed, rowBytes(channels) * ROWS_PER_PATCH * patches(grid));
  }

  private static long rowBytes(int channels) {
    return (2L + channels) * Double.BYTES + 2 * Integer.BYTES;
  }

  void add(Points points, double[][] strengths) {
    for (int from = 0; from < points.count(); ) {
      int length = Math.min(points.count() - from, capacity - count);
      reserve(count + length);
      append(points.coordinates(), strengths, from, length);
      from += length;
      if (count == capacity) {
        flush();
      }
    }
  }

  /** A task of one block needs room for that alone. */
  private void reserve(int rows) {
    if (rows > patches.length) {
      int room = count == 0 ? rows : capacity;
      records = Arrays.copyOf(records, width * room);
      patches = Arrays.copyOf(patches, room);
      order = new int[room];
    }
  }

  private void append(double[] coordinates, double[][] strengths, int from, int length) {
    for (int i = 0; i < length; i++) {
      double longitude = coordinates[2 * (from + i)];
      double latitude = coordinates[2 * (from + i) + 1];
      Sphere.check(longitude, latitude);
      double north = grid.north(latitude);
      double east = grid.east(longitude);
      records[width * (count + i)] = north;
      records[width * (count + i) + 1] = east;
      patches[count + i] = (int) north * patchesAcross + (int) east / Spreader.PATCH;
    }
    for (int c = 0; c < strengths.length; c++) {
      double[] own = strengths[c];
      for (int i = 0, at = width * count + 2 + c; i < length; i++, at += width) {
        records[at] = own[from + i];
      }
    }
    count += length;
  }

  /** Hands on all the rows that are held. */
  void flush() {
    sort();
    for (int first = 0; first < count; first += Batch.SIZE) {
      batch.count = Math.min(Batch.SIZE, count - first);
      gather(first, 0, batch.north);
      gather(first, 1, batch.east);
      for (int c = 0; c < batch.strengths.length; c++) {
        gather(first, 2 + c, batch.strengths[c]);
      }
      sink.accept(batch);
    }
    count = 0;
  }

  /** A counting sort by patch, of the places where records begin. */
  private void sort() {
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      starts[patches[i] + 1]++;
    }
    for (int patch = 1; patch < starts.length; patch++) {
      starts[patch] += starts[patch - 1];
    }
    for (int i = 0; i < count; i++) {
      order[starts[patches[i]]++] = width * i;
    }
  }

  private void gather(int first, int field, double[] into) {
    for (int i = 0; i < batch.count; i++) {
      into[i] = records[order[first + i] + field];
    }
  }
}
