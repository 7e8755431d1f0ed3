package dev.whittle.space.time;

import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** An embedding with time as one more coordinate. */
public record TimedEmbedding(Embedding space, Period period) implements Embedding {
  @Override
  public List<Coordinate> coordinates() {
    return Stream.concat(
            space.coordinates().stream(), Stream.of(new Coordinate(TIME, period.length())))
        .toList();
  }

  @Override
  public Points embed(Points points) {
    Points places = space.embed(Period.places(points));
    int width = places.dimension();
    double[] ambient = new double[points.count() * (width + 1)];
    for (int i = 0; i < points.count(); i++) {
      System.arraycopy(places.coordinates(), i * width, ambient, i * (width + 1), width);
      ambient[i * (width + 1) + width] = period.elapsed(points, i);
    }
    return new Points(width + 1, ambient);
  }

  @Override
  public int dimension() {
    return space.dimension() + 1;
  }

  @Override
  public void project(double[] points, int at) {
    space.project(points, at);
  }

  @Override
  public String describe(double fraction) {
    return space.describe(fraction)
        + String.format(Locale.ROOT, " and 1/%,.0f of the period", 1 / fraction);
  }
}
