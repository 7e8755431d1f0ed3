package dev.whittle.draw;

import dev.whittle.table.Extent;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;

/** The land of a map, and the looks of whatever is not a value. */
public final class Backdrop {
  /** What a map shows where it shows no value. None of the colours is on a scale. */
  public enum Blank {
    LAND("land", 0xd8d0bf),
    NO_DATA("no data", 0xedf0f3),
    UNRELIABLE("unreliable", 0xfbe3ec);

    private final String words;
    private final int rgb;

    Blank(String words, int rgb) {
      this.words = words;
      this.rgb = rgb;
    }

    public String words() {
      return words;
    }

    public int rgb() {
      return rgb;
    }

    /**
     * Its colour at a pixel. Unreliable cells are hatched, so that they stand out without colour
     * too.
     */
    int rgb(int x, int y) {
      return this == UNRELIABLE && (x + y) % 7 == 0 ? 0xd98aa6 : rgb;
    }
  }

  private final Path2D land = new Path2D.Double(Path2D.WIND_EVEN_ODD);
  private final Path2D coast = new Path2D.Double();
  private final Shape outline;

  Backdrop(Projection projection) {
    Extent extent = projection.extent;
    outline =
        trace(
            projection,
            new Path2D.Double(),
            new double[] {
              extent.west(),
              extent.south(),
              extent.east(),
              extent.south(),
              extent.east(),
              extent.north(),
              extent.west(),
              extent.north(),
              extent.west(),
              extent.south()
            },
            true);
    for (double[] ring :
        Coasts.within(extent, 0.6 * (extent.north() - extent.south()) / projection.height)) {
      trace(projection, land, ring, true);
      trace(projection, coast, ring, false);
    }
  }

  /** Adds a line to a path, in pieces of a degree of latitude, since meridians may bend. */
  private static Path2D trace(Projection projection, Path2D path, double[] line, boolean withCuts) {
    for (int k = 0; k < line.length; k += 2) {
      boolean joins =
          k > 0
              && (withCuts
                  || !Coasts.isOnCut(line[k - 2], line[k - 1])
                  || !Coasts.isOnCut(line[k], line[k + 1]));
      int pieces = joins ? 1 + (int) Math.abs(line[k + 1] - line[k - 1]) : 0;
      for (int left = pieces - 1; left >= 0; left--) {
        double back = (double) left / pieces;
        Point2D at =
            projection.unwrapped(
                line[k] + back * (line[k - 2] - line[k]),
                line[k + 1] + back * (line[k - 1] - line[k + 1]));
        path.lineTo(at.getX(), at.getY());
      }
      if (!joins) {
        Point2D at = projection.unwrapped(line[k], line[k + 1]);
        path.moveTo(at.getX(), at.getY());
      }
    }
    return path;
  }

  /** Paints the land over whatever is there. */
  void paintLand(BufferedImage image) {
    Graphics2D pen = pen(image);
    pen.setColor(new Color(Blank.LAND.rgb));
    pen.fill(land);
    pen.dispose();
  }

  /** Draws the coasts, dark on light so that they show on any colour. */
  void paintCoasts(BufferedImage image) {
    Graphics2D pen = pen(image);
    pen.setStroke(new BasicStroke(1.4f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    pen.setColor(new Color(0x50ffffff, true));
    pen.draw(coast);
    pen.setStroke(new BasicStroke(0.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    pen.setColor(new Color(0x55504a));
    pen.draw(coast);
    pen.dispose();
  }

  private Graphics2D pen(BufferedImage image) {
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    pen.setClip(outline);
    return pen;
  }
}
