package dev.whittle.cli;

import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.JDKRandomGenerator;

/** Synthetic rows of one smooth field on the globe, seen in several ways. */
final class Waves {
  static final String HEADER = "lon,lat,truth,value,wild,ice,count,hours,zone,east,north";

  private Waves() {}

  static Path write(Path file, int count, long seed) {
    Random random = new Random(seed);
    JDKRandomGenerator counts = new JDKRandomGenerator((int) seed);
    Points points = Sphere.earth().randomPoints(count, random);
    StringBuilder text = new StringBuilder(HEADER).append('\n');
    for (int i = 0; i < count; i++) {
      double lon = Math.toRadians(points.get(i, 0));
      double lat = Math.toRadians(points.get(i, 1));
      double truth = 2 * Math.sin(2 * lon) * Math.pow(Math.cos(lat), 2) + 1.5 * Math.sin(lat);
      double value = 280 + truth + 0.3 * random.nextGaussian();
      double hours = 0.5 + 4 * random.nextDouble();
      double blurred = truth + 0.5 * random.nextGaussian();
      double east = 4 * Math.cos(2 * lon) * Math.cos(lat);
      double north = 1.5 * Math.cos(lat) - 2 * Math.sin(2 * lon) * Math.sin(2 * lat);
      Stream<Object> cells =
          Stream.of(
              points.get(i, 0),
              points.get(i, 1),
              truth,
              value,
              value + (i % 10 == 0 ? 10 + 30 * random.nextDouble() : 0),
              random.nextDouble() < 1 / (1 + Math.exp(-truth)) ? "yes" : "no",
              new PoissonDistribution(counts, hours * Math.exp(truth), 1e-12, 1000).sample(),
              hours,
              blurred < -0.7 ? "Cold.1" : blurred < 0.7 ? "=mild" : "cold 1",
              (east + 0.1 * random.nextGaussian()) / Sphere.EARTH_RADIUS_KM,
              (north + 0.1 * random.nextGaussian()) / Sphere.EARTH_RADIUS_KM);
      text.append(cells.map(String::valueOf).collect(Collectors.joining(","))).append('\n');
    }
    return Run.text(file, text.toString());
  }

  static double rms(double[] actual, IntToDoubleFunction expected) {
    return Math.sqrt(
        IntStream.range(0, actual.length)
            .mapToDouble(i -> Math.pow(actual[i] - expected.applyAsDouble(i), 2))
            .average()
            .orElseThrow());
  }
}
