package dev.whittle.draw;

import dev.whittle.distributed.Collected;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.RoadClass;
import dev.whittle.table.Extent;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Values on the sites of a road network. Roads are wider the more important their class, and those
 * lie on top. The two directions of a road lie side by side, each on its right. A road between two
 * nodes with values shades from one to the other. Roads without values are grey, and the nodes
 * among them are dots.
 *
 * @param sites for each column, the value at each site
 * @param sensors the sites that have observations
 */
public record NetworkLayer(Network network, float[][] sites, int[] sensors) implements Layer {
  private static final int PAPER = 0xf3f3f1;
  private static final Color UNKNOWN = new Color(0xc4c4c4);
  private static final Color OUTLINE = new Color(0x606060);

  /** The widths of the classes from the motorway down, as multiples of the usual one. */
  private static final float[] WIDTHS = {2.2f, 2f, 1.7f, 1.35f, 1.1f, 0.8f, 0.7f, 0.6f, 0.5f, 1f};

  /** The coastlines are too rough for a map of fewer degrees across than this. */
  private static final double CITY = 2;

  /** More sensors than this, or than half the sites, would hide the roads. */
  private static final int MOST_SENSORS = 2000;

  /**
   * One line to draw, in pixels.
   *
   * @param first the site at its start
   * @param last the site at its end
   */
  private record Road(List<Point2D> points, float width, int first, int last) {}

  /** Collects the rows that have an index and every number. */
  public static NetworkLayer collect(
      Network network, Dataset<Row> table, Column index, List<String> columns, int[] sensors) {
    double[][] numbers = Collected.forMap(table, List.of(index), columns);
    float[][] sites = new float[columns.size()][network.count()];
    for (int k = 0; k < sites.length; k++) {
      Arrays.fill(sites[k], Float.NaN);
      for (int i = 0; i < numbers[0].length; i++) {
        sites[k][(int) numbers[0][i]] = (float) numbers[k + 1][i];
      }
    }
    return new NetworkLayer(
        network,
        sites,
        sensors.length > Math.min(MOST_SENSORS, network.count() / 2) ? new int[0] : sensors);
  }

  @Override
  public Extent extent() {
    Graph roads = network.roads();
    List<double[]> lines =
        Stream.concat(
                IntStream.range(0, roads.nodeCount())
                    .filter(node -> !Double.isNaN(roads.lon(node)))
                    .mapToObj(node -> new double[] {roads.lon(node), roads.lat(node)}),
                IntStream.range(0, roads.segmentCount())
                    .boxed()
                    .flatMap(segment -> roads.shapes(segment).stream()))
            .toList();
    IntFunction<double[]> along =
        axis ->
            lines.stream()
                .flatMapToDouble(
                    line ->
                        IntStream.range(0, line.length / 2).mapToDouble(k -> line[2 * k + axis]))
                .toArray();
    return Extent.around(along.apply(0), along.apply(1));
  }

  @Override
  public float[] values(int column) {
    return sites[column];
  }

  @Override
  public Optional<String> legend() {
    return Optional.of(
        Stream.of(
                sensors.length > 0 ? "Dots mark the data." : "",
                network.isDirected() ? "Each direction is on its right." : "")
            .filter(words -> !words.isEmpty())
            .collect(Collectors.joining(" ")));
  }

  @Override
  public void paint(BufferedImage image, Projection projection, int column, ColorScale scale) {
    projection.paintPixels(image, (longitude, latitude, x, y) -> PAPER);
    if (hasCoasts(projection.extent)) {
      new Backdrop(projection).paintCoasts(image);
    }
    float[] values = sites[column];
    long known = known(values);
    boolean dots = isSparse(values);
    float usual =
        (float) Math.max(0.6, Math.min(3.5, 100 / Math.sqrt(network.roads().segmentCount() + 1)));
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    BitSet covered = new BitSet();
    for (List<Road> level : roads(projection, usual).values()) {
      // Under coloured roads this is an outline, which keeps pale colours visible.
      for (Road road : level) {
        boolean blank = dots || Float.isNaN(values[road.first] + values[road.last]);
        if (blank || usual > 1) {
          draw(
              pen,
              road,
              dots ? road.width / 2 : road.width + 0.6f,
              along -> blank ? UNKNOWN : OUTLINE);
        }
      }
      for (Road road : level) {
        double start = values[road.first];
        double end = values[road.last];
        if (!dots && !Double.isNaN(start + end)) {
          draw(pen, road, road.width, along -> new Color(scale.rgb(start + along * (end - start))));
          covered.set(road.first);
          covered.set(road.last);
        }
      }
    }
    double radius = dots ? Math.max(1, Math.min(6, 120 / Math.sqrt((double) known))) : usual;
    IntStream.range(0, network.onNodes() ? values.length : 0)
        .filter(node -> !covered.get(node) && !Float.isNaN(values[node]))
        .forEach(
            node ->
                dot(pen, projection, node, radius, new Color(scale.rgb(values[node])), OUTLINE));
    Arrays.stream(sensors)
        .forEach(
            site ->
                dot(
                    pen,
                    projection,
                    site,
                    Math.max(1.4, Math.min(3, 40 / Math.sqrt(sensors.length))),
                    Color.BLACK,
                    Color.WHITE));
    pen.dispose();
  }

  /** Whether a map of roads is wide enough to show the coasts. */
  public static boolean hasCoasts(Extent extent) {
    return Math.max(extent.east() - extent.west(), extent.north() - extent.south()) > CITY;
  }

  private static long known(float[] values) {
    return IntStream.range(0, values.length).filter(i -> !Float.isNaN(values[i])).count();
  }

  /** Whether too few nodes have values to shade the roads between them. */
  private boolean isSparse(float[] values) {
    return network.onNodes() && known(values) < 0.9 * values.length;
  }

  @Override
  public Set<Backdrop.Blank> blanks() {
    return Set.of();
  }

  @Override
  public List<Mark> marks() {
    List<Mark> marks = new ArrayList<>(courses());
    BitSet joined = new BitSet();
    marks.stream()
        .filter(road -> !Float.isNaN(sites[0][road.first()] + sites[0][road.last()]))
        .forEach(
            road -> {
              joined.set(road.first());
              joined.set(road.last());
            });
    IntStream.range(0, network.onNodes() ? network.count() : 0)
        .filter(node -> !joined.get(node) && !Float.isNaN(sites[0][node]))
        .forEach(node -> marks.add(new Mark(network.position(node), 1, false, node, node)));
    Arrays.stream(sensors)
        .forEach(site -> marks.add(new Mark(network.position(site), 0.5f, false, -1, -1)));
    return marks.stream().filter(mark -> !Double.isNaN(mark.course()[0])).toList();
  }

  /** The roads, from the narrowest. An undirected road is there once. */
  private List<Mark> courses() {
    Links links = network.roads().links();
    List<Mark> roads = new ArrayList<>();
    for (int link = 0; link < links.count(); link++) {
      double[] course = network.roads().course(link);
      boolean beside = network.isDirected() && links.opposite(link) != Links.NONE;
      if (course.length > 0 && (beside || links.opposite(link) < link)) {
        float width = WIDTHS[RoadClass.of(network.attributes().highway(link)).rank()];
        roads.add(
            new Mark(
                course,
                network.isDirected() ? 0.6f * width : width,
                beside,
                network.siteOf(link, true),
                network.siteOf(link, false)));
      }
    }
    roads.sort(Comparator.comparing(Mark::width));
    return roads;
  }

  /** The same in pixels, by their width. */
  private SortedMap<Float, List<Road>> roads(Projection projection, float usual) {
    SortedMap<Float, List<Road>> roads = new TreeMap<>();
    for (Mark mark : courses()) {
      float width = usual * mark.width();
      List<Point2D> points =
          IntStream.range(0, mark.course().length / 2)
              .mapToObj(k -> projection.place(mark.course()[2 * k], mark.course()[2 * k + 1]))
              .toList();
      roads
          .computeIfAbsent(width, unused -> new ArrayList<>())
          .add(
              new Road(
                  mark.isBeside() ? shifted(points, width / 2) : points,
                  width,
                  mark.first(),
                  mark.last()));
    }
    return roads;
  }

  /** A line that lies some pixels to the right of another. Pixels count downward. */
  private static List<Point2D> shifted(List<Point2D> points, double pixels) {
    return IntStream.range(0, points.size())
        .<Point2D>mapToObj(
            k -> {
              Point2D before = points.get(Math.max(0, k - 1));
              Point2D after = points.get(Math.min(points.size() - 1, k + 1));
              double scale = pixels / Math.max(1e-9, before.distance(after));
              return new Point2D.Double(
                  points.get(k).getX() - scale * (after.getY() - before.getY()),
                  points.get(k).getY() + scale * (after.getX() - before.getX()));
            })
        .toList();
  }

  private void dot(
      Graphics2D pen, Projection projection, int site, double radius, Color fill, Color edge) {
    double[] position = network.position(site);
    if (!Double.isNaN(position[0])) {
      Point2D at = projection.place(position[0], position[1]);
      Ellipse2D dot =
          new Ellipse2D.Double(at.getX() - radius, at.getY() - radius, 2 * radius, 2 * radius);
      pen.setColor(fill);
      pen.fill(dot);
      pen.setStroke(stroke((float) Math.max(0.4, radius / 4)));
      pen.setColor(edge);
      pen.draw(dot);
    }
  }

  private static BasicStroke stroke(float width) {
    return new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  /** Draws in pieces of a few pixels, coloured by how far along the road each lies. */
  private static void draw(Graphics2D pen, Road road, float width, DoubleFunction<Color> color) {
    List<Point2D> points = road.points;
    double length =
        IntStream.range(1, points.size())
            .mapToDouble(k -> points.get(k).distance(points.get(k - 1)))
            .sum();
    pen.setStroke(stroke(width));
    double done = 0;
    for (int k = 1; k < points.size(); k++) {
      Point2D from = points.get(k - 1);
      Point2D to = points.get(k);
      int pieces = road.first == road.last ? 1 : 1 + (int) Math.min(200, from.distance(to) / 6);
      for (int piece = 0; piece < pieces; piece++) {
        pen.setColor(
            color.apply(
                length > 0 ? (done + from.distance(to) * (piece + 0.5) / pieces) / length : 0.5));
        pen.draw(
            new Line2D.Double(
                between(from, to, (double) piece / pieces),
                between(from, to, (piece + 1.0) / pieces)));
      }
      done += from.distance(to);
    }
  }

  private static Point2D between(Point2D from, Point2D to, double fraction) {
    return new Point2D.Double(
        from.getX() + fraction * (to.getX() - from.getX()),
        from.getY() + fraction * (to.getY() - from.getY()));
  }
}
