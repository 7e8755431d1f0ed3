package dev.whittle.draw;

import dev.whittle.table.Extent;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * Natural Earth's 1:10m coastlines, as closed rings. A place is land if an odd number of them go
 * round it.
 */
public final class Coasts {
  /** The unit of the resource, whose format bin/make-land-mask gives. */
  private static final double STEPS_PER_DEGREE = 300;

  private static final List<double[]> RINGS = load();

  private Coasts() {}

  private static List<double[]> load() {
    try (InputStream in =
        new InflaterInputStream(
            Objects.requireNonNull(Coasts.class.getResourceAsStream("coasts.bin")))) {
      IntBuffer steps = ByteBuffer.wrap(in.readAllBytes()).asIntBuffer();
      List<double[]> rings = new ArrayList<>();
      while (steps.hasRemaining()) {
        double[] ring = new double[2 * steps.get()];
        int[] at = new int[2];
        for (int k = 0; k < ring.length; k++) {
          at[k % 2] += steps.get();
          ring[k] = at[k % 2] / STEPS_PER_DEGREE;
        }
        rings.add(ring);
      }
      return rings;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The rings that show in a box, as longitudes and latitudes in turn, with longitudes in the box's
   * own range. What lies far outside it is pressed flat against a frame around it.
   *
   * @param detail the size in degrees below which bends and islands are left out
   */
  public static List<double[]> within(Extent box, double detail) {
    // The frame is far enough away that no edge of a ring reaches from beyond it into the box.
    Extent frame = new Extent(box.west() - 1, box.east() + 1, box.south() - 1, box.north() + 1);
    List<double[]> shown = new ArrayList<>();
    for (double[] ring : RINGS) {
      DoubleSummaryStatistics lons =
          IntStream.range(0, ring.length / 2).mapToDouble(i -> ring[2 * i]).summaryStatistics();
      for (int turn = (int) Math.ceil((box.west() - lons.getMax()) / 360);
          lons.getMin() + 360 * turn < box.east();
          turn++) {
        double[] kept = pressed(ring, 360.0 * turn, frame, detail);
        if (kept.length >= 6) {
          shown.add(kept);
        }
      }
    }
    return shown;
  }

  /**
   * Whether a point is on the antimeridian or at the South Pole, where land is cut open to lie
   * flat. An edge between two such points is no coast.
   */
  static boolean isOnCut(double lon, double lat) {
    return Math.abs(Math.IEEEremainder(lon, 360)) == 180 || lat == -90;
  }

  private static double[] pressed(double[] ring, double shift, Extent frame, double detail) {
    double[] kept = new double[ring.length];
    int count = 0;
    for (int k = 0; k < ring.length; k += 2) {
      double lon = Math.max(frame.west(), Math.min(frame.east(), ring[k] + shift));
      double lat = Math.max(frame.south(), Math.min(frame.north(), ring[k + 1]));
      if (count >= 4
          && ((lon == kept[count - 2]
                  && lon == kept[count - 4]
                  && (lon == frame.west() || lon == frame.east()))
              || (lat == kept[count - 1]
                  && lat == kept[count - 3]
                  && (lat == frame.south() || lat == frame.north())))) {
        // Along one side of the frame, only the ends matter.
        count -= 2;
      } else if (count > 0
          && Math.abs(lon - kept[count - 2]) < detail
          && Math.abs(lat - kept[count - 1]) < detail
          && k + 2 < ring.length
          && !isOnCut(ring[k], ring[k + 1])) {
        continue;
      }
      kept[count++] = lon;
      kept[count++] = lat;
    }
    return Arrays.copyOf(kept, count);
  }
}
