package dev.whittle.draw;

import dev.whittle.table.Extent;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;

/** Places longitudes and latitudes on pixels. Every parallel is one row, on which x is linear. */
public abstract class Projection {
  final Extent extent;
  final int width;
  final int height;

  private Projection(Extent extent, int width, int height) {
    this.extent = extent;
    this.width = width;
    this.height = height;
  }

  /** Equal Earth for the globe, and for a region a plate carrée that is true at its middle. */
  static Projection of(Extent extent, int width) {
    if (extent.isGlobal()) {
      return new EqualEarth(width);
    }
    double across =
        (extent.east() - extent.west())
            * Math.cos(Math.toRadians((extent.south() + extent.north()) / 2));
    double aspect = (extent.north() - extent.south()) / across;
    double tallest = 0.75 * width;
    int fitted = (int) Math.max(1, Math.min(width, tallest / aspect));
    return new PlateCarree(extent, fitted, (int) Math.max(1, fitted * aspect));
  }

  /** The latitude at a height in pixels from the top. */
  abstract double latitude(double y);

  abstract double y(double latitude);

  /** The pixels in one degree of longitude. */
  abstract double pixelsPerDegree(double latitude);

  final double centre() {
    return (extent.west() + extent.east()) / 2;
  }

  final Point2D place(double longitude, double latitude) {
    return unwrapped(centre() + Math.IEEEremainder(longitude - centre(), 360), latitude);
  }

  /** The same for a longitude that is to be taken as it is, even beyond the map's edge. */
  final Point2D unwrapped(double longitude, double latitude) {
    return new Point2D.Double(
        width / 2.0 + (longitude - centre()) * pixelsPerDegree(latitude), y(latitude));
  }

  /** Calls a painter for each pixel that is on the map. */
  final void paintPixels(BufferedImage image, PixelPainter painter) {
    for (int y = 0; y < height; y++) {
      double latitude = latitude(y + 0.5);
      double scale = pixelsPerDegree(latitude);
      for (int x = 0; x < width; x++) {
        double offset = (x + 0.5 - width / 2.0) / scale;
        if (Math.abs(offset) <= 180) {
          image.setRGB(x, y, painter.rgb(centre() + offset, latitude, x, y));
        }
      }
    }
  }

  /** The colour of a place, which is at some pixel. */
  interface PixelPainter {
    int rgb(double longitude, double latitude, int x, int y);
  }

  private static final class PlateCarree extends Projection {
    PlateCarree(Extent extent, int width, int height) {
      super(extent, width, height);
    }

    @Override
    double latitude(double y) {
      return extent.north() - y / height * (extent.north() - extent.south());
    }

    @Override
    double y(double latitude) {
      return (extent.north() - latitude) / (extent.north() - extent.south()) * height;
    }

    @Override
    double pixelsPerDegree(double latitude) {
      return width / (extent.east() - extent.west());
    }
  }

  /** The equal-area projection of Šavrič, Patterson and Jenny (2018), with sin θ = √3/2 sin φ. */
  private static final class EqualEarth extends Projection {
    private static final double[] A = {1.340264, -0.081106, 0.000893, 0.003796};
    private static final double SINE = Math.sqrt(3) / 2;
    private static final double HALF_WIDTH = Math.PI / (SINE * A[0]);
    private static final double HALF_HEIGHT = rise(Math.PI / 3);

    EqualEarth(int width) {
      super(new Extent(-180, 180, -90, 90), width, (int) (width * HALF_HEIGHT / HALF_WIDTH));
    }

    private static double rise(double t) {
      return t * (A[0] + A[1] * t * t + Math.pow(t, 6) * (A[2] + A[3] * t * t));
    }

    private static double slope(double t) {
      return A[0] + 3 * A[1] * t * t + Math.pow(t, 6) * (7 * A[2] + 9 * A[3] * t * t);
    }

    private static double theta(double latitude) {
      return Math.asin(SINE * Math.sin(Math.toRadians(latitude)));
    }

    @Override
    double latitude(double y) {
      double wanted = (1 - 2 * y / height) * HALF_HEIGHT;
      double t = wanted / A[0];
      for (int step = 0; step < 6; step++) {
        t -= (rise(t) - wanted) / slope(t);
      }
      return Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, Math.sin(t) / SINE))));
    }

    @Override
    double y(double latitude) {
      return height / 2.0 * (1 - rise(theta(latitude)) / HALF_HEIGHT);
    }

    @Override
    double pixelsPerDegree(double latitude) {
      double t = theta(latitude);
      return width / 360.0 * Math.cos(t) * A[0] / slope(t);
    }
  }
}
