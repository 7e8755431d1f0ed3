package dev.whittle.inference.local;

import dev.whittle.BadInputException;
import dev.whittle.space.Channels;
import dev.whittle.space.Embedding;
import dev.whittle.space.Mergeable;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Averages of observations in the cubes of a grid, with at most a fixed number of cubes occupied.
 *
 * <p>The grid starts a few millionths of the space wide, and doubles its cubes whenever too many
 * are occupied. It ends at the finest size that all the rows allow, however they were split or
 * ordered. Not thread-safe.
 */
public final class CellSketch implements Mergeable<CellSketch> {
  private static final long serialVersionUID = 1L;

  /** The finest grid has 2 to this power cubes along each coordinate's extent. */
  private static final int FINEST = 21;

  /** The side of the finest cubes. */
  public static final double FINEST_SIDE = 1.0 / (1 << FINEST);

  /** The bits of a sort key that hold a cell's number. The rest hold its hash. */
  private static final long INDEX = (1L << 27) - 1;

  /** The most cells that one sketch can number. */
  public static final int MOST_CELLS = 100_000_000;

  private final Embedding embedding;
  private final int dimension;
  private final int limit;
  private final double[] extents;
  private final transient Channels channels = new Channels(true);
  private @Nullable Totals totals;
  private int doublings;
  private int count;

  /** The numbers in each cell: Σ w·x for each coordinate x, and then Σ w·z for each channel z. */
  private int width;

  private int[] keys = new int[0];
  private double[] sums = new double[0];

  /** An open-addressed table of cell numbers plus one. */
  private int[] slots = new int[0];

  /** An empty sketch that will hold at most {@code limit} cells. */
  public CellSketch(Embedding embedding, int limit) {
    this.embedding = embedding;
    this.extents =
        embedding.coordinates().stream().mapToDouble(Embedding.Coordinate::extent).toArray();
    this.dimension = extents.length;

    // Cubes on either side of zero never merge.
    this.limit = Math.max(limit, 1 << dimension);
  }

  /** An empty sketch whose cubes start at some {@link #side}. */
  public CellSketch(Embedding embedding, int limit, double side) {
    this(embedding, limit);
    doublings = Math.getExponent(side) + FINEST;
  }

  /** Bits that look random, and are the same for all points in one cube of some {@link #side}. */
  public static long[] cubeHashes(Embedding embedding, double side, Points points) {
    double[] sides = embedding.coordinates().stream().mapToDouble(c -> side * c.extent()).toArray();
    double[] corners = new double[points.coordinates().length];
    Arrays.setAll(corners, k -> Math.floor(points.coordinates()[k] / sides[k % sides.length]));
    return IntStream.range(0, points.count())
        .mapToLong(new Points(sides.length, corners)::hash)
        .toArray();
  }

  /** The memory of a sketch that is full, while it grows for the last time. */
  public static double bytes(int limit, int dimension, int channels) {
    return 1.7 * limit * (12.0 * dimension + 8.0 * channels + 16);
  }

  /** Folds in a block of rows. */
  public CellSketch add(Observations block) {
    double[][] weighted = channels.add(block);
    totals = channels.totals().orElseThrow();
    add(embedding.embed(block.points()), weighted);
    return this;
  }

  private void add(Points points, double[][] weighted) {
    width = dimension + weighted.length;
    double[] perUnit = Arrays.stream(extents).map(extent -> (1 << FINEST) / extent).toArray();
    int[] key = new int[dimension];
    for (int i = 0; i < points.count(); i++) {
      while (!locate(points, i, perUnit, key)) {
        coarsen();
      }
      int at = width * cell(key);
      for (int a = 0; a < dimension; a++) {
        sums[at + a] += weighted[0][i] * points.get(i, a);
      }
      for (int c = 0; c < weighted.length; c++) {
        sums[at + dimension + c] += weighted[c][i];
      }
      coarsenIfFull();
    }
  }

  /** Writes a point's key, unless it lies too many cubes away, as a much later time may. */
  private boolean locate(Points points, int point, double[] perUnit, int[] key) {
    boolean fits = true;
    for (int a = 0; a < dimension; a++) {
      long cube = (long) Math.floor(points.get(point, a) * perUnit[a]) >> doublings;
      key[a] = (int) cube;
      fits &= key[a] == cube;
    }
    return fits;
  }

  /**
   * The sketch of rows with these totals, which gave some cells. An average lies in its own cube.
   */
  public static CellSketch of(
      Embedding embedding, int limit, CellTable cells, double side, Totals totals) {
    CellSketch sketch = new CellSketch(embedding, limit, side).add(cells, totals.shifts());
    sketch.totals = totals;
    return sketch;
  }

  /**
   * Folds in cells as if each were one row. Every table must have had the same shifts taken off,
   * and the sketch then takes no observations.
   */
  public CellSketch add(CellTable cells, double[] shifts) {
    double[][] weighted = new double[shifts.length][cells.count()];
    for (int c = 0; c < weighted.length; c++) {
      for (int i = 0; i < cells.count(); i++) {
        weighted[c][i] = cells.weights()[i] * cells.means().get(i, c);
      }
    }
    Totals added =
        new Totals(
            cells.count(),
            Arrays.stream(cells.weights()).map(Math::log).sum(),
            Arrays.stream(cells.weights()).map(weight -> 1 / weight).sum(),
            shifts,
            cells.moments());
    totals = totals == null ? added : totals.plus(added);
    add(cells.points(), weighted);
    return this;
  }

  /** Folds in another sketch, and returns this one, which then takes no more rows. */
  @Override
  public CellSketch plus(CellSketch other) {
    double[] shifts = totals().shifts();
    double[] otherShifts = other.totals().shifts();
    totals = totals().plus(other.totals());
    while (doublings < other.doublings) {
      coarsen();
    }
    int[] key = new int[dimension];
    for (int i = 0; i < other.count; i++) {
      for (int a = 0; a < dimension; a++) {
        key[a] = other.keys[i * dimension + a] >> (doublings - other.doublings);
      }
      int at = width * cell(key);
      double weight = other.sums[i * width + dimension];
      for (int k = 0; k < width; k++) {
        double shift = k < dimension ? 0 : otherShifts[k - dimension] - shifts[k - dimension];
        sums[at + k] += other.sums[i * width + k] + shift * weight;
      }
      coarsenIfFull();
    }
    return this;
  }

  @Override
  public CellSketch times(double share) {
    CellSketch scaled = new CellSketch(embedding, limit);
    scaled.totals = totals().times(share);
    scaled.doublings = doublings;
    scaled.count = count;
    scaled.width = width;
    scaled.keys = keys.clone();
    scaled.slots = slots.clone();
    scaled.sums = Arrays.stream(sums).map(sum -> share * sum).toArray();
    return scaled;
  }

  @Override
  public Totals totals() {
    if (totals == null) {
      throw new BadInputException("There are no observations to fit.");
    }
    return totals;
  }

  public int limit() {
    return limit;
  }

  public int count() {
    return count;
  }

  /** The side of a cube, as a fraction of each coordinate's extent. */
  public double side() {
    return Math.scalb(1.0, doublings - FINEST);
  }

  /** The cells' averages, in a random order that depends only on where they are. */
  public CellTable cells() {
    long[] order = new long[count];
    Arrays.setAll(order, i -> (hash(keys, i * dimension) & ~INDEX) | i);
    Arrays.sort(order);
    int channelCount = width - dimension;
    double[] coordinates = new double[count * dimension];
    double[] weights = new double[count];
    double[] means = new double[count * channelCount];
    for (int i = 0; i < count; i++) {
      int at = width * (int) (order[i] & INDEX);
      weights[i] = sums[at + dimension];
      for (int a = 0; a < dimension; a++) {
        coordinates[i * dimension + a] = snapped(sums[at + a] / weights[i], a);
      }
      for (int c = 0; c < channelCount; c++) {
        means[i * channelCount + c] = sums[at + dimension + c] / weights[i];
      }
    }
    return new CellTable(
        new Points(dimension, coordinates), weights, new Points(channelCount, means));
  }

  /**
   * Drops the rounding that depends on the order of the rows, since places decide the cells' order
   * and neighbours.
   */
  private double snapped(double coordinate, int axis) {
    double unit = Math.scalb(1.0, Math.getExponent(extents[axis]) - 36);
    return Math.rint(coordinate / unit) * unit;
  }

  /** The number of the cell with a key, which is made if it is new. */
  private int cell(int[] key) {
    if (count * dimension == keys.length) {
      grow();
    }
    int slot = find(key, 0);
    if (slots[slot] == 0) {
      System.arraycopy(key, 0, keys, count * dimension, dimension);
      Arrays.fill(sums, count * width, (count + 1) * width, 0);
      slots[slot] = ++count;
    }
    return slots[slot] - 1;
  }

  /** The slot that holds a key, or the free one where it belongs. */
  private int find(int[] source, int from) {
    int slot = (int) hash(source, from) & slots.length - 1;
    while (slots[slot] != 0
        && !Arrays.equals(
            keys,
            (slots[slot] - 1) * dimension,
            slots[slot] * dimension,
            source,
            from,
            from + dimension)) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }

  private long hash(int[] source, int from) {
    long hash = 0;
    for (int a = 0; a < dimension; a++) {
      hash = (hash + source[from + a] + 1) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 29;
    }
    hash *= 0xbf58476d1ce4e5b9L;
    return hash ^ hash >>> 32;
  }

  private void grow() {
    int capacity = (int) Math.min(limit + 1L, Math.max(1024, 2L * count));
    keys = Arrays.copyOf(keys, capacity * dimension);
    sums = Arrays.copyOf(sums, Math.multiplyExact(capacity, width));
    slots = new int[4 * Integer.highestOneBit(capacity - 1)];
    for (int i = 0; i < count; i++) {
      slots[find(keys, i * dimension)] = i + 1;
    }
  }

  private void coarsenIfFull() {
    while (count > limit) {
      coarsen();
    }
  }

  /** Doubles the cubes in place: a cell only ever moves toward the front. */
  private void coarsen() {
    doublings++;
    int before = count;
    count = 0;
    Arrays.fill(slots, 0);
    int[] key = new int[dimension];
    double[] moved = new double[width];
    for (int i = 0; i < before; i++) {
      for (int a = 0; a < dimension; a++) {
        key[a] = keys[i * dimension + a] >> 1;
      }
      System.arraycopy(sums, i * width, moved, 0, width);
      int at = width * cell(key);
      for (int k = 0; k < width; k++) {
        sums[at + k] += moved[k];
      }
    }
  }
}
