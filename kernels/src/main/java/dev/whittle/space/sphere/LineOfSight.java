package dev.whittle.space.sphere;

/**
 * Follows great-circle arcs over a raster, to see whether they run from sea over land to sea. It
 * leaps over open water, and near land it visits every pixel that the arc passes through. It
 * allocates nothing, which is why vectors travel as three doubles.
 */
final class LineOfSight {
  // The stages of a walk. An even stage waits for sea, and an odd one for land.
  private static final int START = 0;
  private static final int SEA = 1;
  private static final int SEA_LAND = 2;
  private static final int SEA_LAND_SEA = 3;

  /** Below this sine of their angle, two points count as coincident or antipodal. */
  private static final double PARALLEL = 1e-12;

  private final LandRaster raster;
  private final Graticule pixels;
  private final Clearances clearances;

  /** A leap costs about as much as visiting the pixels along this chord. */
  private final double shortestLeap;

  /** How far to go pixel by pixel before trying to leap again. */
  private final double stride;

  LineOfSight(LandRaster raster, Graticule pixels, Clearances clearances) {
    this.raster = raster;
    this.pixels = pixels;
    this.clearances = clearances;
    shortestLeap = 4 * pixels.pixel();
    stride = Math.min(0.25, 32 * pixels.pixel());
  }

  /** Whether land lies between two unit vectors. Antipodes are joined over the North Pole. */
  boolean blocked(double ax, double ay, double az, double bx, double by, double bz) {
    // Always starting from the same end makes even the rounding symmetric.
    boolean ordered = az != bz ? az < bz : ay != by ? ay < by : ax <= bx;
    return ordered ? follow(ax, ay, az, bx, by, bz) : follow(bx, by, bz, ax, ay, az);
  }

  private boolean follow(double x, double y, double z, double bx, double by, double bz) {
    double clear = clearances.at(x, y, z);
    double remaining = square(bx - x, by - y, bz - z);
    if (remaining <= clear * clear) {
      return false;
    }
    // The arc's axis is a × b, which a × (b ∓ a) gives without cancellation.
    double sign = remaining > 2 ? 1 : -1;
    double nx = y * (bz + sign * z) - z * (by + sign * y);
    double ny = z * (bx + sign * x) - x * (bz + sign * z);
    double nz = x * (by + sign * y) - y * (bx + sign * x);
    if (!(square(nx, ny, nz) > PARALLEL * PARALLEL)) {
      if (sign < 0) {
        return false;
      }
      nx = y;
      ny = x == 0 && y == 0 ? -1 : -x;
      nz = 0;
    }
    double unit = 1 / Math.sqrt(square(nx, ny, nz));
    // If the arc ends at sea, the first land after sea settles the matter.
    int goal = raster.isLand(pixels.row(bz), pixels.column(bx, by)) ? SEA_LAND_SEA : SEA_LAND;
    int stage = START;
    while (true) {
      boolean leaps = clear >= shortestLeap || remaining <= clear * clear;
      double step = leaps ? clear : stride;
      if (remaining <= step * step) {
        return (leaps ? next(stage, false) : trace(stage, goal, x, y, z, bx, by, bz)) >= goal;
      }
      // This turns by atan(step), so it neither leaves the clear water nor passes the end.
      double scale = 1 / Math.sqrt(1 + step * step);
      double qx = scale * (x + step * unit * (ny * z - nz * y));
      double qy = scale * (y + step * unit * (nz * x - nx * z));
      double qz = scale * (z + step * unit * (nx * y - ny * x));
      stage = leaps ? next(stage, false) : trace(stage, goal, x, y, z, qx, qy, qz);
      if (stage >= goal) {
        return true;
      }
      x = qx;
      y = qy;
      z = qz;
      clear = clearances.at(x, y, z);
      remaining = square(bx - x, by - y, bz - z);
    }
  }

  /** The stage after the pixels of a short arc from p to q, or as soon as it reaches the goal. */
  private int trace(
      int stage, int goal, double px, double py, double pz, double qx, double qy, double qz) {
    int row = pixels.row(pz);
    int column = pixels.column(px, py);
    int lastColumn = pixels.column(qx, qy);
    int columns = pixels.columns();
    int toEast = lastColumn - column + (lastColumn < column ? columns : 0);
    boolean eastward = 2 * toEast == columns ? px * qy > py * qx : 2 * toEast < columns;
    stage = next(stage, raster.isLand(row, column));
    while (column != lastColumn && stage < goal) {
      int east = column + 1 == columns ? 0 : column + 1;
      double cosine = pixels.cosine(eastward ? east : column);
      double sine = pixels.sine(eastward ? east : column);
      // The arc leaves the column at the mean of p and q, each weighted by the other's distance
      // from the plane of the column's edge. There, tan(latitude) = height / radius.
      double ofP = Math.abs(qy * cosine - qx * sine);
      double ofQ = Math.abs(py * cosine - px * sine);
      double height = ofP * pz + ofQ * qz;
      double radius = Math.abs((ofP * px + ofQ * qx) * cosine + (ofP * py + ofQ * qy) * sine);
      while (row + 1 < pixels.rows() && height > radius * pixels.slope(row + 1)) {
        stage = next(stage, raster.isLand(++row, column));
      }
      while (row > 0 && height < radius * pixels.slope(row)) {
        stage = next(stage, raster.isLand(--row, column));
      }
      column = eastward ? east : (column == 0 ? columns : column) - 1;
      stage = next(stage, raster.isLand(row, column));
    }
    for (int lastRow = pixels.row(qz); row != lastRow && stage < goal; ) {
      row += row < lastRow ? 1 : -1;
      stage = next(stage, raster.isLand(row, column));
    }
    return stage;
  }

  private static int next(int stage, boolean land) {
    return land == (stage % 2 == SEA) ? stage + 1 : stage;
  }

  private static double square(double x, double y, double z) {
    return x * x + y * y + z * z;
  }
}
