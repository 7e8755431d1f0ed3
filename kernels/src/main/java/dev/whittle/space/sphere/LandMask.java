package dev.whittle.space.sphere;

import dev.whittle.BadInputException;
import dev.whittle.space.Barrier;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Earth's land, as a raster of longitude and latitude, and as a barrier between unit vectors
 * (cos lat cos lon, cos lat sin lon, sin lat).
 *
 * <p>Land separates two points if it lies on the arc between them, and no short {@linkplain
 * Waterways way round} joins them. {@link #clearance} is 0 within about 40 to 100 km of land, or
 * more for a mask coarser than 2/3°, and is never above 1,020 km. Sea is close by within 50 km, or
 * two pixels if that is more.
 *
 * <p>It is immutable and safe to share between threads. It crosses JVMs by Java serialisation, not
 * by Kryo.
 */
public final class LandMask implements Barrier {
  private static final long serialVersionUID = 1L;
  private static final String ROWS = "barrier.rows";
  private static final String RUNS = "barrier.runs";

  /** Tells sea from land. */
  @FunctionalInterface
  public interface Sea {
    /** Whether a place is sea. Both are in degrees, and the longitude is within ±180. */
    boolean contains(double longitude, double latitude);
  }

  private final transient boolean bundled;
  private final transient LandRaster raster;
  private final transient Graticule pixels;
  private final transient Clearances clearances;
  private final transient LineOfSight sight;
  private final transient NearestSea nearestSea;
  private transient @Nullable Waterways waterways;

  private LandMask(LandRaster raster, boolean bundled) {
    this.bundled = bundled;
    this.raster = raster;
    pixels = new Graticule(raster.rows());
    clearances = new Clearances(raster);
    sight = new LineOfSight(raster, pixels, clearances);
    nearestSea = new NearestSea(raster, pixels);
  }

  /**
   * Natural Earth's 1:10m land at 1/30°. The Caspian and Antarctica's ice shelves are sea. Lakes,
   * the Great Lakes among them, are land. It is loaded once, and serialised as a reference.
   */
  public static LandMask bundled() {
    return BundledMask.MASK;
  }

  /**
   * Samples a function at the centre of each pixel.
   *
   * @param rows the pixels from pole to pole, so that each spans 180 / rows degrees both ways
   * @throws BadInputException unless there are 2 to 21,600 rows
   */
  public static LandMask of(int rows, Sea sea) {
    return new LandMask(LandRaster.sample(rows, sea), false);
  }

  /** Whether some arrays hold a mask. */
  public static boolean isStoredIn(NamedArrays arrays) {
    return arrays.has(ROWS);
  }

  /**
   * The mask that {@link #store} kept. If that equals the bundled mask, it is the bundled mask.
   *
   * @throws BadInputException if the arrays are missing or damaged
   */
  public static LandMask restore(NamedArrays arrays) {
    double[] size = arrays.get(ROWS);
    double[] runs = arrays.get(RUNS);
    int rows = size.length == 1 ? (int) size[0] : 0;
    if (rows < LandRaster.MIN_ROWS
        || rows > LandRaster.MAX_ROWS
        || !Arrays.stream(runs).allMatch(run -> run >= 0 && run == Math.rint(run))
        || Arrays.stream(runs).sum() != 2.0 * rows * rows) {
      throw new BadInputException(
          "The model is damaged: array '%s' does not fit '%s'. Fit it again.", RUNS, ROWS);
    }
    LandRaster raster =
        LandRaster.ofRuns(rows, Arrays.stream(runs).mapToInt(run -> (int) run).toArray());
    return raster.sameAs(BundledRaster.RASTER) ? bundled() : new LandMask(raster, false);
  }

  /**
   * Keeps the raster itself, even of the bundled mask, which a later release may change. {@code
   * barrier.rows} is the number of rows. {@code barrier.runs} has the lengths of the runs of sea
   * and land in turn, going east from 180°W in rows that go north from the South Pole.
   */
  public void store(NamedArrays arrays) {
    arrays.put(ROWS, raster.rows());
    arrays.putInts(RUNS, raster.runs());
  }

  /** The side of a pixel, in degrees. */
  public double resolution() {
    return 180.0 / raster.rows();
  }

  /**
   * Whether a place, in degrees, is sea. Longitudes may be in any range. A place on the edge of two
   * pixels belongs to the northern or eastern one.
   *
   * @throws BadInputException if the place is not on the sphere
   */
  public boolean isSea(double longitude, double latitude) {
    Sphere.check(longitude, latitude);
    return !raster.isLand(pixels.rowOfDegrees(latitude), pixels.columnOfDegrees(longitude));
  }

  @Override
  public boolean holds(double[] points, int at) {
    return raster.isLand(pixels.row(points[at + 2]), pixels.column(points[at], points[at + 1]));
  }

  @Override
  public double clearance(double[] points, int at) {
    return clearances.at(points[at], points[at + 1], points[at + 2]);
  }

  @Override
  public View from(double[] points, int at) {
    double[] here = afloat(points, at);
    if (clearance(here, 0) == 0 && (holds(here, 0) || waterways().isInPocket(here))) {
      return View.OPEN;
    }
    return (others, other) -> {
      double[] there = afloat(others, other);
      return blocksSight(here, 0, there, 0) && !waterways().join(here, there);
    };
  }

  @Override
  public boolean isInland(double[] points, int at) {
    return holds(afloat(points, at), 0);
  }

  /** Whether the arc between two points runs from sea over land to sea. */
  boolean blocksSight(double[] a, int atA, double[] b, int atB) {
    return sight.blocked(a[atA], a[atA + 1], a[atA + 2], b[atB], b[atB + 1], b[atB + 2]);
  }

  /** A copy of a point, at the nearest sea if that is close by. */
  private double[] afloat(double[] points, int at) {
    double[] point = Arrays.copyOfRange(points, at, at + 3);
    moveOut(point, 0);
    return point;
  }

  /** They take a second to find, and a mask for output never needs them. */
  private synchronized Waterways waterways() {
    if (waterways == null) {
      waterways = new Waterways(raster, pixels);
    }
    return waterways;
  }

  /** Moves a point on land to the nearest sea, in place, and tells whether it is then at sea. */
  boolean moveOut(double[] points, int at) {
    return !holds(points, at) || nearestSea.move(points, at);
  }

  private Object writeReplace() {
    return bundled ? new BundledMask() : new Runs(raster.rows(), raster.runs());
  }

  /** The serial form of any mask but the bundled one. */
  private record Runs(int rows, int[] runs) implements Serializable {
    private Object readResolve() {
      return new LandMask(LandRaster.ofRuns(rows, runs), false);
    }
  }

  /** Loads the bundled mask on first use, and is its serial form. */
  private record BundledMask() implements Serializable {
    static final LandMask MASK = new LandMask(BundledRaster.RASTER, true);

    private Object readResolve() {
      return MASK;
    }
  }

  /** Loads the bundled raster alone, which is all that a comparison needs. */
  private static final class BundledRaster {
    static final LandRaster RASTER = LandRaster.ofResource("land-mask.bin");
  }
}
