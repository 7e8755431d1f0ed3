package dev.whittle.draw;

import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.table.Extent;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a layer's columns as maps, one above another, each with a title and a colour bar. */
public final class MapImage {
  private static final int MAP_WIDTH = 1200;
  private static final int LEFT = 70;
  private static final int RIGHT = 120;
  private static final int TOP = 46;
  private static final int BOTTOM = 54;
  private static final int BAR_WIDTH = 20;

  /** One map: the layer's column that it shows, its title, and its colours. */
  public record Panel(int column, String title, ColorScale.Palette palette) {}

  private final Projection projection;
  private final Set<Backdrop.Blank> blanks;
  private final BufferedImage image;
  private final Graphics2D pen;
  private boolean hasFonts = true;

  private MapImage(Projection projection, int panels, Set<Backdrop.Blank> blanks) {
    this.projection = projection;
    this.blanks = blanks;
    this.image =
        new BufferedImage(
            LEFT + Math.max(projection.width, 500) + RIGHT,
            panels * (TOP + projection.height + BOTTOM),
            BufferedImage.TYPE_INT_RGB);
    this.pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, image.getWidth(), image.getHeight());
  }

  /** Writes a PNG with these panels. */
  public static void write(Layer layer, List<Panel> panels, OutputStream out, Progress progress)
      throws IOException {
    MapImage map =
        new MapImage(Projection.of(layer.extent(), MAP_WIDTH), panels.size(), layer.blanks());
    map.pen.translate(LEFT, TOP);
    for (Panel panel : panels) {
      int column = panel.column();
      ColorScale scale = ColorScale.spanning(panel.palette(), layer.values(column));
      map.drawPanel(layer, column, panel.title(), scale);
      map.pen.translate(0, TOP + map.projection.height + BOTTOM);
      if (!map.hasFonts) {
        progress.warn(
            "Java found no fonts, so the map has no labels; install fontconfig for them. Panel %d"
                + " shows %s, from %.4g to %.4g.",
            panels.indexOf(panel) + 1, panel.title(), scale.low(), scale.high());
      }
    }
    map.pen.dispose();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(map.image, "png", stream);
    }
  }

  private void drawPanel(Layer layer, int column, String title, ColorScale scale) {
    BufferedImage map =
        new BufferedImage(projection.width, projection.height, BufferedImage.TYPE_INT_RGB);
    Graphics2D paper = map.createGraphics();
    paper.fillRect(0, 0, projection.width, projection.height);
    paper.dispose();
    layer.paint(map, projection, column, scale);
    pen.drawImage(map, 0, 0, null);
    drawGraticule();
    text(title, 0, -20, 0, 20);
    drawBar(scale);
    drawKey();
    layer.legend().filter(any -> !projection.extent.isGlobal()).ifPresent(this::drawScale);
  }

  /**
   * A round distance of up to a fifth of the map's width, true at its middle, and some words after
   * it.
   */
  private void drawScale(String words) {
    double latitude = (projection.extent.south() + projection.extent.north()) / 2;
    double metresPerPixel =
        Math.toRadians(Earth.RADIUS_METRES)
            * Math.cos(Math.toRadians(latitude))
            / projection.pixelsPerDegree(latitude);
    double most = metresPerPixel * Math.max(projection.width, 500) / 5;
    double decade = Math.pow(10, Math.floor(Math.log10(most)));
    double metres = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    int length = (int) Math.round(metres / metresPerPixel);
    int y = projection.height + 38;
    pen.setColor(Color.DARK_GRAY);
    pen.fillRect(0, y - 2, length, 4);
    text(
        String.format(
            Locale.ROOT,
            metres >= 1000 ? "%,.0f km     %s" : "%,.0f m     %s",
            metres >= 1000 ? metres / 1000 : metres,
            words),
        length + 8,
        y,
        0,
        13);
  }

  /** A swatch for each kind of cell that has no value. */
  private void drawKey() {
    int left = 0;
    int top = projection.height + 32;
    for (Backdrop.Blank blank : new TreeSet<>(blanks)) {
      for (int pixel = 0; pixel < 22 * 13; pixel++) {
        pen.setColor(new Color(blank.rgb(pixel % 22, pixel / 22)));
        pen.fillRect(left + pixel % 22, top + pixel / 22, 1, 1);
      }
      pen.setColor(Color.GRAY);
      pen.drawRect(left, top, 22, 13);
      text(blank.words(), left + 29, top + 7, 0, 13);
      left += 50 + 7 * blank.words().length();
    }
  }

  private void drawGraticule() {
    Extent extent = projection.extent;
    for (BigDecimal tick : degrees(extent.south(), extent.north(), projection.height / 100 + 1)) {
      double latitude = tick.doubleValue();
      double half = projection.pixelsPerDegree(latitude) * (extent.east() - extent.west()) / 2;
      Path2D line = new Path2D.Double();
      line.moveTo(projection.width / 2.0 - half, projection.y(latitude));
      line.lineTo(projection.width / 2.0 + half, projection.y(latitude));
      faint(line);
      text(
          hemisphere(tick, "N", "S"),
          projection.width / 2.0 - half - 10,
          projection.y(latitude),
          1,
          13);
    }
    for (BigDecimal tick : degrees(extent.west(), extent.east(), projection.width / 170 + 1)) {
      double offset = tick.doubleValue() - projection.centre();
      Path2D line = new Path2D.Double();
      line.moveTo(projection.width / 2.0 + offset * projection.pixelsPerDegree(extent.north()), 0);
      for (int y = 1; y <= projection.height; y++) {
        line.lineTo(
            projection.width / 2.0 + offset * projection.pixelsPerDegree(projection.latitude(y)),
            y);
      }
      faint(line);
      BigDecimal wrapped =
          tick.subtract(BigDecimal.valueOf(360 * (long) Math.rint(tick.doubleValue() / 360)));
      text(
          hemisphere(wrapped, "E", "W"),
          line.getCurrentPoint().getX(),
          projection.height + 14,
          0.5,
          13);
    }
  }

  private List<BigDecimal> degrees(double from, double to, int count) {
    if (!projection.extent.isGlobal()) {
      return Ticks.within(from, to, count);
    }
    int step = (int) (to - from) / 6;
    return IntStream.rangeClosed(-2, 2).mapToObj(k -> BigDecimal.valueOf((long) k * step)).toList();
  }

  private static String hemisphere(BigDecimal degrees, String positive, String negative) {
    return Ticks.label(degrees.abs())
        + "°"
        + (degrees.signum() == 0 ? "" : degrees.signum() > 0 ? positive : negative);
  }

  private void faint(Path2D line) {
    pen.setColor(new Color(0x40808080, true));
    pen.draw(line);
  }

  private void drawBar(ColorScale scale) {
    int left = projection.width + 24;
    int height = projection.height;
    for (int y = 0; y < height; y++) {
      pen.setColor(new Color(scale.palette().rgb(1 - (y + 0.5) / height)));
      pen.fillRect(left, y, BAR_WIDTH, 1);
    }
    for (BigDecimal tick : Ticks.within(scale.low(), scale.high(), height / 90 + 2)) {
      int y = (int) (height * (1 - scale.fraction(tick.doubleValue())));
      pen.setColor(Color.DARK_GRAY);
      pen.drawLine(left + BAR_WIDTH, y, left + BAR_WIDTH + 4, y);
      text(Ticks.label(tick), left + BAR_WIDTH + 8, y, 0, 14);
    }
  }

  /** Text that is centred on y, with a fraction of its width to the left of x. */
  private void text(String text, double x, double y, double anchor, int size) {
    try {
      if (hasFonts) {
        pen.setColor(Color.DARK_GRAY);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, size));
        pen.drawString(
            text,
            (float) (x - anchor * pen.getFontMetrics().stringWidth(text)),
            (float) (y + 0.36 * size));
      }
    } catch (LinkageError | InternalError | RuntimeException e) {
      // Server images of Java often come without fonts, and each fails in its own way.
      hasFonts = false;
    }
  }
}
