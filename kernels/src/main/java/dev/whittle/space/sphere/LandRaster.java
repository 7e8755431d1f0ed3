package dev.whittle.space.sphere;

import dev.whittle.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * One bit for each pixel of a {@link Graticule}, set on land. Its compact form is the lengths of
 * the runs of sea and land in turn, row after row, beginning with sea.
 */
final class LandRaster {
  /** Half a minute of arc. The number of pixels must fit in an int. */
  static final int MAX_ROWS = 21_600;

  /** With one row, a pixel would be a whole hemisphere. */
  static final int MIN_ROWS = 2;

  private final int rows;
  private final BitSet land;

  private LandRaster(int rows, BitSet land) {
    this.rows = rows;
    this.land = land;
  }

  /** Asks about the centre of each pixel. */
  static LandRaster sample(int rows, LandMask.Sea sea) {
    if (rows < MIN_ROWS || rows > MAX_ROWS) {
      throw new BadInputException(
          "A land mask takes %d to %,d rows of pixels, not %,d.", MIN_ROWS, MAX_ROWS, rows);
    }
    BitSet land = new BitSet(2 * rows * rows);
    double degrees = 180.0 / rows;
    for (int row = 0; row < rows; row++) {
      double latitude = (row + 0.5) * degrees - 90;
      for (int column = 0; column < 2 * rows; column++) {
        if (!sea.contains((column + 0.5) * degrees - 180, latitude)) {
          land.set(2 * rows * row + column);
        }
      }
    }
    return new LandRaster(rows, land);
  }

  /** The inverse of {@link #runs}. The runs must add up to the number of pixels. */
  static LandRaster ofRuns(int rows, int[] runs) {
    BitSet land = new BitSet(2 * rows * rows);
    int start = 0;
    for (int run = 0; run < runs.length; run++) {
      if (run % 2 == 1) {
        land.set(start, start + runs[run]);
      }
      start += runs[run];
    }
    return new LandRaster(rows, land);
  }

  /** Reads what {@code bin/make-land-mask} wrote: the rows and the runs, as compressed ints. */
  static LandRaster ofResource(String name) {
    try (InputStream in =
        new InflaterInputStream(
            Objects.requireNonNull(LandRaster.class.getResourceAsStream(name), name))) {
      IntBuffer numbers = ByteBuffer.wrap(in.readAllBytes()).asIntBuffer();
      int rows = numbers.get();
      int[] runs = new int[numbers.remaining()];
      numbers.get(runs);
      return ofRuns(rows, runs);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the resource " + name, e);
    }
  }

  int rows() {
    return rows;
  }

  boolean isLand(int row, int column) {
    return land.get(2 * rows * row + column);
  }

  int[] runs() {
    IntStream.Builder runs = IntStream.builder();
    int pixels = 2 * rows * rows;
    boolean onLand = false;
    for (int start = 0; start < pixels; onLand = !onLand) {
      int next = onLand ? land.nextClearBit(start) : land.nextSetBit(start);
      int end = next < 0 ? pixels : next;
      runs.add(end - start);
      start = end;
    }
    return runs.build().toArray();
  }

  /** For each pixel of another graticule, by row and column: whether it overlaps any land. */
  boolean[][] overlaps(int otherRows) {
    boolean[][] overlaps = new boolean[otherRows][2 * otherRows];
    int columns = 2 * rows;
    for (int start = land.nextSetBit(0); start >= 0; ) {
      int end = land.nextClearBit(start);
      for (int row = start / columns; row * columns < end; row++) {
        int west = Math.max(0, start - row * columns) * otherRows / rows;
        int east = (Math.min(columns, end - row * columns) * otherRows - 1) / rows;
        for (int r = row * otherRows / rows; r * rows < (row + 1) * otherRows; r++) {
          Arrays.fill(overlaps[r], west, east + 1, true);
        }
      }
      start = land.nextSetBit(end);
    }
    return overlaps;
  }

  boolean sameAs(LandRaster other) {
    return rows == other.rows && land.equals(other.land);
  }
}
