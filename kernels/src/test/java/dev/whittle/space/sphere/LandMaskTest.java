package dev.whittle.space.sphere;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.space.Barrier;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LandMaskTest {
  static double[] vector(double lon, double lat) {
    Points unit = new UnitVectors().embed(new Points(2, new double[] {lon, lat}));
    return new double[] {unit.get(0, 0), unit.get(0, 1), unit.get(0, 2)};
  }

  static double[] any(Random random) {
    return unit(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  private static double[] unit(double x, double y, double z) {
    double length = Math.sqrt(x * x + y * y + z * z);
    return new double[] {x / length, y / length, z / length};
  }

  private static double[] near(double[] p, double spread, Random random) {
    double[] d = any(random);
    return unit(p[0] + spread * d[0], p[1] + spread * d[1], p[2] + spread * d[2]);
  }

  /** Half of these lie near a pole or the date line. */
  private static double[] awkward(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> near(vector(0, random.nextBoolean() ? 90 : -90), random.nextDouble(0.2), random);
      case 1 -> near(vector(180, random.nextDouble(-90, 90)), 0.02, random);
      default -> any(random);
    };
  }

  private static double chord(double[] a, double[] b) {
    return Math.sqrt(
        Math.pow(a[0] - b[0], 2) + Math.pow(a[1] - b[1], 2) + Math.pow(a[2] - b[2], 2));
  }

  /** A synthetic globe: continents, and single pixels of land in the sea and of sea in the land. */
  private static LandMask synthetic(int rows, double specks) {
    Random random = new Random(rows);
    return LandMask.of(
        rows,
        (lon, lat) ->
            (Math.sin(Math.toRadians(3 * lon + rows)) * Math.sin(Math.toRadians(5 * lat)) < 0.7)
                == (random.nextDouble() >= specks));
  }

  private static boolean isSea(LandMask mask, double[] p) {
    return mask.isSea(
        Math.toDegrees(Math.atan2(p[1], p[0])),
        Math.toDegrees(Math.atan2(p[2], Math.hypot(p[0], p[1]))));
  }

  /** Looks at equally spaced places along the arc. */
  private static boolean walk(LandMask mask, double[] a, double[] b, double stepsPerPixel) {
    double angle = 2 * Math.asin(chord(a, b) / 2);
    int steps = 1 + (int) (stepsPerPixel * Math.toDegrees(angle) / mask.resolution());
    StringBuilder seen = new StringBuilder(" ");
    for (int i = 0; i <= steps; i++) {
      double s = Math.sin(angle * (steps - i) / steps);
      double t = Math.sin(angle * i / steps);
      double[] p = unit(s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2]);
      char here = isSea(mask, p) ? 's' : 'l';
      if (seen.charAt(seen.length() - 1) != here) {
        seen.append(here);
      }
    }
    return seen.indexOf("sls") >= 0;
  }

  @ParameterizedTest
  @CsvSource({"7, 0.2, 3", "45, 0.02, 3", "180, 0.01, 1", "777, 0.0002, 3", "5400, 0, 0.3"})
  void sightAgreesWithAFineWalk(int rows, double specks, double longest) {
    LandMask mask = rows == 5400 ? LandMask.bundled() : synthetic(rows, specks);
    Random random = new Random(1);
    int blocked = 0;
    for (int i = 0; i < 2000; i++) {
      double[] a = awkward(random);
      double[] b = near(a, longest * Math.pow(random.nextDouble(0.05, 1), 2), random);
      boolean separated = mask.blocksSight(a, 0, b, 0);
      // A walk can miss the corner of a pixel, but it never sees what is not there.
      assertThat(separated)
          .as("from %s to %s", Arrays.toString(a), Arrays.toString(b))
          .isEqualTo(walk(mask, a, b, 5) || (separated && walk(mask, a, b, 5000)))
          .isEqualTo(mask.blocksSight(b, 0, a, 0));
      blocked += separated ? 1 : 0;
    }
    assertThat(blocked).isBetween(100, 1900);
  }

  @Test
  void aDiagonalWallOfSinglePixelsHasNoHoles() {
    LandMask mask = LandMask.of(180, (lon, lat) -> lon != lat);
    Random random = new Random(2);
    for (int i = 0; i < 5000; i++) {
      double along = random.nextInt(-80, 80) + (i % 2) * random.nextDouble();
      assertThat(mask.blocksSight(vector(along - 2, along + 2), 0, vector(along + 2, along - 2), 0))
          .isTrue();
    }
  }

  @Test
  void landAtEitherEndDoesNotCount() {
    LandMask mask = LandMask.of(180, (lon, lat) -> Math.abs(Math.abs(lon) - 10) > 2);
    assertThat(mask.blocksSight(vector(-10, 0), 0, vector(0, 1), 0)).isFalse();
    assertThat(mask.blocksSight(vector(-10, 0), 0, vector(10, 1), 0)).isFalse();
    assertThat(mask.blocksSight(vector(-11, 0), 0, vector(-9, 1), 0)).isFalse();
    assertThat(mask.blocksSight(vector(-10, 0), 0, vector(15, 1), 0)).isTrue();
  }

  @Test
  void aMeridianOnTheCoastStaysOnOneSide() {
    for (int west = -180; west < 180; west += 15) {
      int coast = west;
      LandMask mask = LandMask.of(36, (lon, lat) -> lon > coast && lon < coast + 15);
      for (int lat = -80; lat < 50; lat += 5) {
        assertThat(mask.holds(vector(coast, lat), 0)).isFalse();
        assertThat(mask.isSea(coast + 720, lat)).isTrue();
        assertThat(mask.blocksSight(vector(coast, lat), 0, vector(coast, lat + 35), 0)).isFalse();
      }
    }
  }

  @Test
  void arcsPassOverAndEndAtThePoles() {
    LandMask mask = LandMask.of(180, (lon, lat) -> lat < 89 && Math.abs(lat + 87.5) > 0.1);
    assertThat(mask.blocksSight(vector(20, 85), 0, vector(200, 85), 0)).isTrue();
    assertThat(mask.blocksSight(vector(20, 85), 0, vector(110, 85), 0)).isFalse();
    assertThat(mask.blocksSight(vector(20, 85), 0, vector(0, 90), 0)).isFalse();
    assertThat(mask.blocksSight(vector(20, -85), 0, vector(0, -90), 0)).isTrue();
    assertThat(mask.blocksSight(vector(20, -88.5), 0, vector(200, -88.5), 0)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-16, 1e-13, 1e-11, 1e-8, 1e-4})
  void pointsMayCoincideOrBeAntipodal(double error) {
    LandMask belt = LandMask.of(180, (lon, lat) -> Math.abs(lat) > 1);
    LandMask ocean = LandMask.of(180, (lon, lat) -> true);
    Random random = new Random(3);
    for (int i = 0; i < 200; i++) {
      double[] a = vector(random.nextDouble(360), i == 0 ? 90 : random.nextDouble(2, 90));
      double[] opposite = near(new double[] {-a[0], -a[1], -a[2]}, error, random);
      assertThat(belt.blocksSight(a, 0, near(a, error, random), 0)).isFalse();
      assertThat(belt.blocksSight(a, 0, opposite, 0)).isTrue();
      assertThat(ocean.blocksSight(a, 0, opposite, 0)).isFalse();
    }
  }

  @Test
  void readsAndWritesOnlyItsOwnCoordinates() {
    LandMask mask = LandMask.of(180, (lon, lat) -> Math.abs(lon) > 1);
    double[] timed = new double[12];
    Arrays.fill(timed, 7);
    for (int i = 0; i < 3; i++) {
      System.arraycopy(vector(5 * i - 4.5, 0.5), 0, timed, 4 * i, 3);
    }
    assertThat(mask.blocksSight(timed, 8, timed, 0)).isTrue();
    assertThat(mask.clearance(timed, 8)).isPositive();
    assertThat(mask.holds(timed, 4)).isTrue();
    assertThat(mask.moveOut(timed, 4)).isTrue();
    assertThat(Arrays.copyOfRange(timed, 4, 7)).containsExactly(vector(1.25, 0.5), within(1e-5));
    assertThat(List.of(timed[3], timed[7])).containsOnly(7.0);
  }

  /** In each pixel of sea or of land, a lattice of places that keeps some way from its edges. */
  private static List<double[]> lattice(LandMask mask, boolean sea, double inset) {
    List<double[]> places = new ArrayList<>();
    double side = mask.resolution();
    for (double lat = side / 2 - 90; lat < 90; lat += side) {
      for (double lon = side / 2 - 180; lon < 180; lon += side) {
        for (int i = 0; i < 9 && mask.isSea(lon, lat) == sea; i++) {
          double step = (0.5 - inset) * side;
          int east = i % 3 - 1;
          int north = i / 3 - 1;
          places.add(vector(lon + east * step, lat + north * step));
        }
      }
    }
    return places;
  }

  private static double distance(double[] point, List<double[]> places) {
    return places.stream().mapToDouble(place -> chord(point, place)).min().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"45, 0.02", "270, 0.002", "777, 0.0002"})
  void clearanceIsALowerBoundAndNotFarBelow(int rows, double share) {
    Random random = new Random(4);
    LandMask mask = LandMask.of(rows, (lon, lat) -> random.nextDouble() > share);
    List<double[]> land = lattice(mask, false, 1e-6);
    double cell = Math.PI / Math.min(540, 2 * rows);
    for (int i = 0; i < 3000; i++) {
      double[] point = i % 3 == 0 ? land.get(random.nextInt(land.size())) : awkward(random);
      double distance = mask.holds(point, 0) ? 0 : distance(point, land);
      assertThat(mask.clearance(point, 0))
          .isBetween(Math.max(0, Math.min(0.15, distance - 4 * cell)), distance);
    }
  }

  @Test
  void moveOutFindsTheNearestSeaWithinTwoPixels() {
    Random random = new Random(5);
    LandMask mask = LandMask.of(90, (lon, lat) -> random.nextDouble() < 0.03);
    List<double[]> sea = lattice(mask, true, 0.25);
    double pixel = Math.toRadians(mask.resolution());
    int moved = 0;
    for (int i = 0; i < 2000; i++) {
      double[] start = awkward(random);
      double[] point = start.clone();
      assertThat(mask.moveOut(point, 0)).isEqualTo(isSea(mask, point));
      if (isSea(mask, start)) {
        assertThat(point).isEqualTo(start);
      } else if (isSea(mask, point)) {
        assertThat(chord(start, point))
            .isLessThan(Math.min(2.25 * pixel, distance(start, sea) + 1e-8));
        moved++;
      } else {
        assertThat(point).isEqualTo(start);
        assertThat(distance(start, sea)).isGreaterThan(2.24 * pixel);
      }
    }
    assertThat(moved).isBetween(200, 1800);
  }

  static byte[] serialise(LandMask mask) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(mask);
    }
    return bytes.toByteArray();
  }

  static LandMask deserialise(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (LandMask) in.readObject();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1})
  void survivesStorageAndSerialisation(double share) throws IOException, ClassNotFoundException {
    Random random = new Random(6);
    LandMask mask = LandMask.of(18, (lon, lat) -> random.nextDouble() >= share);
    NamedArrays arrays = new NamedArrays();
    assertThat(LandMask.isStoredIn(arrays)).isFalse();
    mask.store(arrays);
    assertThat(LandMask.isStoredIn(arrays)).isTrue();
    for (LandMask copy : List.of(LandMask.restore(arrays), deserialise(serialise(mask)))) {
      for (int lon = -175; lon < 180; lon += 10) {
        for (int lat = -85; lat < 90; lat += 10) {
          assertThat(copy.isSea(lon, lat)).isEqualTo(mask.isSea(lon, lat));
        }
      }
    }
  }

  @Test
  void theStoredFormIsRunsFromTheSouthWest() {
    NamedArrays arrays = new NamedArrays();
    LandMask.of(2, (lon, lat) -> lat > 0 || lon > -90).store(arrays);
    assertThat(arrays.names()).containsExactly("barrier.rows", "barrier.runs");
    assertThat(arrays.get("barrier.rows")).containsExactly(2);
    assertThat(arrays.get("barrier.runs")).containsExactly(0, 1, 7);
  }

  @ParameterizedTest
  @CsvSource({"2, 3, 4", "2, 9, -1", "2, 3.5, 4.5", "2, NaN, 8", "1, 1, 1", "1e6, 1e12, 1e12"})
  void refusesDamagedArrays(double rows, double sea, double land) {
    NamedArrays arrays = new NamedArrays();
    arrays.put("barrier.rows", rows);
    arrays.put("barrier.runs", sea, land);
    assertThatThrownBy(() -> LandMask.restore(arrays))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void refusesAnAbsurdSizeOrPlace() {
    assertThatThrownBy(() -> LandMask.of(50_000, (lon, lat) -> true))
        .hasMessageContaining("not 50,000");
    assertThatThrownBy(() -> LandMask.of(2, (lon, lat) -> true).isSea(0, 91))
        .hasMessageContaining("not on the sphere");
  }

  @ParameterizedTest
  @ValueSource(ints = {180, 777, 1801})
  void aWallSeparatesExceptNearItsEnd(int rows) {
    Random random = new Random(rows);
    for (double east : new double[] {20, 180}) {
      LandMask mask =
          LandMask.of(
              rows,
              (lon, lat) ->
                  lat > 30 || Math.abs(Math.IEEEremainder(lon - east, 360)) > 180.0 / rows);
      for (int i = 0; i < 200; i++) {
        double half = random.nextDouble(2, 6);
        double below = random.nextDouble(0.1, 8) * half;
        double[] a = vector(east - half, 30 - below);
        double[] b = vector(east + half, 30 - below);
        boolean separated = mask.from(a, 0).hides(b, 0);
        assertThat(mask.from(b, 0).hides(a, 0)).isEqualTo(separated);
        if (below < half || below > 4 * half) {
          assertThat(separated).isEqualTo(below > half);
        }
      }
    }
  }

  @Test
  void aLagoonIsShutInAndAnInlandSeaIsNot() {
    LandMask mask =
        LandMask.of(
            1800,
            (lon, lat) ->
                lon < 0 || Math.hypot(lon - 1, lat) < 0.3 || Math.hypot(lon - 20, lat) < 3);
    assertThat(mask.from(vector(1, 0), 0)).isSameAs(Barrier.View.OPEN);
    assertThat(mask.from(vector(1.4, 0), 0)).isSameAs(Barrier.View.OPEN);
    assertThat(mask.from(vector(22.9, 0), 0)).isNotSameAs(Barrier.View.OPEN);
    assertThat(mask.from(vector(-0.1, 0), 0)).isNotSameAs(Barrier.View.OPEN);
  }
}
