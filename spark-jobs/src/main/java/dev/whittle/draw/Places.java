package dev.whittle.draw;

import dev.whittle.distributed.Collected;
import dev.whittle.table.Extent;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Scattered places and their values, on the driver. They are drawn as dots.
 *
 * @param values an array for each column
 */
public record Places(double[] longitudes, double[] latitudes, float[][] values) implements Layer {
  /** Collects the rows that have every number. */
  public static Places collect(Dataset<Row> table, List<Column> lonLat, List<String> columns) {
    double[][] numbers = Collected.forMap(table, lonLat, columns);
    float[][] values = new float[columns.size()][numbers[0].length];
    for (int k = 0; k < values.length; k++) {
      for (int i = 0; i < values[k].length; i++) {
        values[k][i] = (float) numbers[2 + k][i];
      }
    }
    return new Places(numbers[0], numbers[1], values);
  }

  int count() {
    return longitudes.length;
  }

  @Override
  public Extent extent() {
    return Extent.around(longitudes, latitudes);
  }

  @Override
  public float[] values(int column) {
    return values[column];
  }

  @Override
  public void paint(BufferedImage image, Projection projection, int column, ColorScale scale) {
    Backdrop backdrop = new Backdrop(projection);
    projection.paintPixels(image, (longitude, latitude, x, y) -> Backdrop.Blank.NO_DATA.rgb());
    backdrop.paintLand(image);
    backdrop.paintCoasts(image);
    double radius =
        Math.max(
            0.9,
            Math.min(5, 0.4 * Math.sqrt((double) image.getWidth() * image.getHeight() / count())));
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    for (int i = 0; i < count(); i++) {
      Point2D at = projection.place(longitudes[i], latitudes[i]);
      pen.setColor(new Color(scale.rgb(values[column][i])));
      pen.fill(
          new Ellipse2D.Double(at.getX() - radius, at.getY() - radius, 2 * radius, 2 * radius));
    }
    pen.dispose();
  }

  @Override
  public Set<Backdrop.Blank> blanks() {
    return Set.of();
  }

  @Override
  public List<Mark> marks() {
    return IntStream.range(0, count())
        .mapToObj(i -> new Mark(new double[] {longitudes[i], latitudes[i]}, 1, false, i, i))
        .toList();
  }
}
