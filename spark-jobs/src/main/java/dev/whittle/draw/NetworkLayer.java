package dev.whittle.draw;

import dev.whittle.domain.Network;
import dev.whittle.graph.Graph;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Values on the nodes or segments of a road network. A road between two nodes with values shades
 * from one to the other. Roads without values are grey, and the nodes among them are dots.
 *
 * @param sites for each column, the value at each node or segment
 */
public record NetworkLayer(Network network, float[][] sites) implements Layer {
  private static final int PAPER = 0xf3f3f1;
  private static final Color UNKNOWN = new Color(0xc4c4c4);
  private static final Color OUTLINE = new Color(0x707070);

  /** Collects the rows that have an index and every number. */
  public static NetworkLayer collect(
      Network network, Dataset<Row> table, Column index, List<String> columns) {
    double[][] numbers = Collected.forMap(table, List.of(index), columns);
    Graph roads = network.roads();
    float[][] sites =
        new float[columns.size()][network.onSegments() ? roads.segmentCount() : roads.nodeCount()];
    for (int k = 0; k < sites.length; k++) {
      Arrays.fill(sites[k], Float.NaN);
      for (int i = 0; i < numbers[0].length; i++) {
        sites[k][(int) numbers[0][i]] = (float) numbers[k + 1][i];
      }
    }
    return new NetworkLayer(network, sites);
  }

  @Override
  public Extent extent() {
    Graph roads = network.roads();
    int[] placed =
        IntStream.range(0, roads.nodeCount()).filter(n -> !Double.isNaN(roads.lon(n))).toArray();
    return Extent.around(
        Arrays.stream(placed).mapToDouble(roads::lon).toArray(),
        Arrays.stream(placed).mapToDouble(roads::lat).toArray());
  }

  @Override
  public float[] values(int column) {
    return sites[column];
  }

  @Override
  public void paint(BufferedImage image, Projection projection, int column, ColorScale scale) {
    projection.paintPixels(image, (longitude, latitude) -> PAPER);
    Graph roads = network.roads();
    float[] values = sites[column];
    long known = IntStream.range(0, values.length).filter(i -> !Float.isNaN(values[i])).count();
    boolean dots = !network.onSegments() && known < 0.9 * values.length;
    float width = (float) Math.max(0.6, Math.min(3.5, 150 / Math.sqrt(roads.segmentCount() + 1)));
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    if (known < values.length || width > 1) {
      // Under coloured roads this is an outline, which keeps pale colours visible.
      pen.setStroke(stroke(dots ? width / 2 : width + 0.8f));
      for (int segment = 0; segment < roads.segmentCount(); segment++) {
        Color color =
            dots || Double.isNaN(start(values, segment) + end(values, segment)) ? UNKNOWN : OUTLINE;
        draw(pen, projection, segment, along -> color);
      }
    }
    pen.setStroke(stroke(width));
    boolean[] covered = new boolean[roads.nodeCount()];
    for (int segment = 0; segment < roads.segmentCount() && !dots; segment++) {
      double start = start(values, segment);
      double end = end(values, segment);
      if (!Double.isNaN(start + end)) {
        draw(
            pen, projection, segment, along -> new Color(scale.rgb(start + along * (end - start))));
        covered[roads.source(segment)] = true;
        covered[roads.target(segment)] = true;
      }
    }
    double radius = dots ? Math.max(1, Math.min(6, 120 / Math.sqrt((double) known))) : width;
    pen.setStroke(stroke((float) radius / 6));
    for (int node = 0; node < values.length && !network.onSegments(); node++) {
      if (!covered[node] && !Double.isNaN(values[node] + roads.lon(node))) {
        Point2D at = projection.place(roads.lon(node), roads.lat(node));
        Ellipse2D dot =
            new Ellipse2D.Double(at.getX() - radius, at.getY() - radius, 2 * radius, 2 * radius);
        pen.setColor(new Color(scale.rgb(values[node])));
        pen.fill(dot);
        pen.setColor(OUTLINE);
        pen.draw(dot);
      }
    }
    pen.dispose();
  }

  private double start(float[] values, int segment) {
    return values[network.onSegments() ? segment : network.roads().source(segment)];
  }

  private double end(float[] values, int segment) {
    return values[network.onSegments() ? segment : network.roads().target(segment)];
  }

  private static BasicStroke stroke(float width) {
    return new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  /** Draws in pieces of a few pixels, coloured by how far each is from the source to the target. */
  private void draw(
      Graphics2D pen, Projection projection, int segment, DoubleFunction<Color> color) {
    Graph roads = network.roads();
    Point2D source =
        projection.place(roads.lon(roads.source(segment)), roads.lat(roads.source(segment)));
    Point2D target =
        projection.place(roads.lon(roads.target(segment)), roads.lat(roads.target(segment)));
    for (double[] shape : roads.shapes(segment)) {
      for (int at = 2; at < shape.length; at += 2) {
        Point2D from = projection.place(shape[at - 2], shape[at - 1]);
        Point2D to = projection.place(shape[at], shape[at + 1]);
        int pieces = 1 + (int) Math.min(200, from.distance(to) / 6);
        for (int piece = 0; piece < pieces; piece++) {
          Point2D middle = between(from, to, (piece + 0.5) / pieces);
          double along =
              middle.distance(source) / (middle.distance(source) + middle.distance(target));
          pen.setColor(color.apply(Double.isNaN(along) ? 0.5 : along));
          pen.draw(
              new Line2D.Double(
                  between(from, to, (double) piece / pieces),
                  between(from, to, (piece + 1.0) / pieces)));
        }
      }
    }
  }

  private static Point2D between(Point2D from, Point2D to, double fraction) {
    return new Point2D.Double(
        from.getX() + fraction * (to.getX() - from.getX()),
        from.getY() + fraction * (to.getY() - from.getY()));
  }
}
