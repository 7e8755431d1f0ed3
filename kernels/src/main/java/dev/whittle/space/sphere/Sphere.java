package dev.whittle.space.sphere;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Setting;
import dev.whittle.space.Basis;
import dev.whittle.space.Directions;
import dev.whittle.space.Embedding;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The unit sphere. A point is (longitude, latitude) in degrees, with a latitude from −90 to 90; any
 * finite longitude wraps. Length scales are in radians. With d = 2 and the Legendre polynomials
 * P_l, level l has
 *
 * <pre>
 * λ_l = l (l + 1),    G_l(x, y) = (2l + 1) P_l(cos θ)
 * </pre>
 *
 * <p>where θ is the angle between x and y.
 */
@Api
public final class Sphere implements Space {
  private static final long serialVersionUID = 1L;

  /** The Earth's mean radius. Divide kilometres by it to get a length scale. */
  public static final double EARTH_RADIUS_KM = 6371.0088;

  private static final Sphere EARTH = new Sphere();
  private static final int DEFAULT_DEGREE = 63;
  private static final int DEFAULT_RANDOM_RANK = 4096;

  /** The number of harmonics must fit in an int. */
  private static final int MAX_DEGREE = 46_000;

  private Sphere() {}

  /** The sphere, with distances reported as on the Earth. */
  public static Sphere earth() {
    return EARTH;
  }

  /**
   * The (degree + 1)² real spherical harmonics of degree 0 to {@code degree}.
   *
   * @throws BadInputException unless the degree is from 0 to 46,000
   */
  public Basis harmonics(int degree) {
    return new Harmonics(checked(degree));
  }

  /**
   * Random-phase Gegenbauer features for degrees 0 to {@code degree}, which share the rank evenly.
   *
   * @throws BadInputException unless the degree is from 0 to 46,000, and the rank exceeds it
   */
  public Basis randomFeatures(int degree, int rank, long seed) {
    return new GegenbauerFeatures(checked(degree), rank, seed);
  }

  /** The sphere as unit vectors, for full resolution. */
  @Override
  public Optional<Embedding> embedding() {
    return Optional.of(new UnitVectors());
  }

  private static int checked(int degree) {
    if (degree < 0 || degree > MAX_DEGREE) {
      throw new BadInputException(
          "%s must be from 0 to %d, not %d.", Setting.DEGREE, MAX_DEGREE, degree);
    }
    return degree;
  }

  @Override
  public int coordinates() {
    return 2;
  }

  @Override
  public Levels levels(int count) {
    return new Degrees(count);
  }

  @Override
  public Basis basis(Truncation truncation) {
    Integer degree = truncation.degree();
    Integer rank = truncation.rank();
    if (truncation.features() == Truncation.Features.RANDOM) {
      return randomFeatures(
          Objects.requireNonNullElse(degree, DEFAULT_DEGREE),
          Objects.requireNonNullElse(rank, DEFAULT_RANDOM_RANK),
          truncation.seed());
    }
    if (rank == null) {
      return harmonics(Objects.requireNonNullElse(degree, DEFAULT_DEGREE));
    }
    if (degree != null && rank != (degree + 1L) * (degree + 1L)) {
      throw new BadInputException(
          "%s %d and %s %d disagree: harmonics number (degree + 1)². Give one of them,"
              + " or add %s random.",
          Setting.DEGREE, degree, Setting.RANK, rank, Setting.FEATURES);
    }
    // Whole degrees only: part of one would make the kernel depend on the choice of axes.
    return harmonics((int) Math.sqrt(rank) - 1);
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    double[] coordinates = new double[2 * count];
    for (int i = 0; i < count; i++) {
      coordinates[2 * i] = 360 * random.nextDouble() - 180;
      coordinates[2 * i + 1] = Math.toDegrees(Math.asin(2 * random.nextDouble() - 1));
    }
    return new Points(2, coordinates);
  }

  @Override
  public void check(Points points, int i) {
    check(points.get(i, 0), points.get(i, 1));
  }

  /** East and north. At a pole they are their limits along the point's meridian. */
  @Override
  public Optional<Directions> directions() {
    return Optional.of(new Directions(2, 2, Sphere::move));
  }

  private static void move(double[] point, int at, int direction, double distance) {
    double latitude = Math.toRadians(point[at + 1]) + (direction == 1 ? distance : 0);
    double east = direction == 0 ? distance : 0;
    // In axes turned so that the point starts on the prime meridian.
    double x = Math.cos(latitude) * Math.cos(east);
    double y = Math.sin(east);
    point[at] += Math.toDegrees(Math.atan2(y, x));
    point[at + 1] =
        Math.toDegrees(Math.atan2(Math.sin(latitude) * Math.cos(east), Math.hypot(x, y)));
  }

  /** Refuses a point that is not on the sphere. */
  static void check(double longitude, double latitude) {
    if (!(Math.abs(latitude) <= 90 && Double.isFinite(longitude))) {
      throw new BadInputException(
          "Longitude %s, latitude %s is not on the sphere.", longitude, latitude);
    }
  }

  /** The longitude of one of some unit vectors, in degrees. */
  @Internal
  public static double longitude(Points vectors, int point) {
    return Math.toDegrees(Math.atan2(vectors.get(point, 1), vectors.get(point, 0)));
  }

  /** Its latitude. */
  @Internal
  public static double latitude(Points vectors, int point) {
    return Math.toDegrees(
        Math.atan2(
            vectors.get(point, 2), Math.hypot(vectors.get(point, 0), vectors.get(point, 1))));
  }
}
