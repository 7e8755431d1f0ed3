package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.var_pop;

import dev.whittle.Progress;
import dev.whittle.graph.road.Network;
import dev.whittle.io.Failures;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tells when the two directions of roads have data that one value cannot serve. */
final class DirectionCheck {
  /**
   * Two directions clearly differ if their means are this share of their average apart, and of the
   * values' sd, and so many standard errors.
   */
  private static final double OF_AVERAGE = 0.4;

  private static final double OF_SD = 0.5;
  private static final double ERRORS = 3;

  /** The least share of the roads with data in both directions that must differ. */
  private static final double LEAST_SHARE = 0.1;

  private record Sample(long count, double mean, double variance) {}

  private DirectionCheck() {}

  static void run(
      Network network, Dataset<Row> table, Column link, Column values, Progress progress) {
    Dataset<Row> rows =
        table
            .select(link.as("link"), values.as("value"))
            .filter(
                col("link")
                    .between(0, Integer.MAX_VALUE)
                    .and(col("value").between(-Double.MAX_VALUE, Double.MAX_VALUE)));
    Map<Integer, Sample> samples = new HashMap<>();
    Failures.unwrapping(
            () ->
                rows.groupBy("link")
                    .agg(count("value"), avg("value"), var_pop("value"))
                    .collectAsList())
        .forEach(
            row ->
                samples.put(
                    (int) row.getDouble(0),
                    new Sample(row.getLong(1), row.getDouble(2), row.getDouble(3))));
    double total = samples.values().stream().mapToDouble(Sample::count).sum();
    double mean =
        samples.values().stream().mapToDouble(sample -> sample.count * sample.mean).sum() / total;
    double within =
        samples.values().stream().mapToDouble(sample -> sample.count * sample.variance).sum();
    double sd =
        Math.sqrt(
            (within
                    + samples.values().stream()
                        .mapToDouble(sample -> sample.count * Math.pow(sample.mean - mean, 2))
                        .sum())
                / total);
    double noise = within / Math.max(1, total - samples.size());
    int roads = 0;
    int differing = 0;
    for (Map.Entry<Integer, Sample> entry : samples.entrySet()) {
      int opposite = network.roads().links().opposite(entry.getKey());
      Sample a = entry.getValue();
      Sample b = samples.get(opposite);
      if (b != null && opposite > entry.getKey()) {
        double bar =
            Math.max(
                Math.max(OF_AVERAGE * Math.abs(a.mean + b.mean) / 2, OF_SD * sd),
                ERRORS * Math.sqrt(noise / a.count + noise / b.count));
        roads++;
        differing += Math.abs(a.mean - b.mean) > bar ? 1 : 0;
      }
    }
    if (differing > 0 && differing >= LEAST_SHARE * roads) {
      progress.warn(
          "The two directions clearly differ on %,d of the %,d roads that have data in both, but"
              + " this model gives them one value. Give --directed to keep them apart.",
          differing, roads);
    }
  }
}
