package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import dev.whittle.registry.Spaces;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.sql.SparkSession;

/** Suggested sites against random ones. Each takes the number of seeds as its last argument. */
final class SuggestBenchmarks {
  private SuggestBenchmarks() {}

  /** One seed's error with suggested sites, and then with random ones. */
  private interface Trial {
    double[] run(int seed) throws Exception;
  }

  private static void compare(List<String> rest, String error, Trial trial) throws Exception {
    int seeds = rest.isEmpty() ? 20 : Integer.parseInt(rest.get(0));
    double[] suggested = new double[seeds];
    double[] random = new double[seeds];
    for (int seed = 0; seed < seeds; seed++) {
      double[] both = trial.run(seed);
      suggested[seed] = both[0];
      random[seed] = both[1];
      print("seed %d: %.4f suggested, %.4f random", seed, both[0], both[1]);
    }
    double difference = StatUtils.meanDifference(suggested, random);
    print(
        "mean %s: %.4f suggested, %.4f random. The difference has a standard error of %.4f."
            + " Suggested wins %d of %d.",
        error,
        StatUtils.mean(suggested),
        StatUtils.mean(random),
        Math.sqrt(StatUtils.varianceDifference(suggested, random, difference) / seeds),
        IntStream.range(0, seeds).filter(seed -> suggested[seed] < random[seed]).count(),
        seeds);
  }

  /**
   * Fits the first rows, and adds some of the candidates. Each model learns again, and is scored on
   * rows that neither could choose.
   */
  private static double[] addSites(
      Commands commands,
      String options,
      String header,
      List<String> rows,
      int first,
      int added,
      int scored)
      throws Exception {
    commands.write("first.csv", header, rows.subList(0, first));
    commands.write("candidates.csv", header, rows.subList(first, rows.size() - scored));
    commands.write("random.csv", header, rows.subList(first, first + added));
    commands.write("test.csv", header, rows.subList(rows.size() - scored, rows.size()));
    commands.run("fit --input @first.csv --overwrite --output @model %s", options);
    commands.run(
        "suggest --model @model --input @candidates.csv --count %d --overwrite --output"
            + " @suggested.csv",
        added);
    double[] errors = new double[2];
    for (int k = 0; k < 2; k++) {
      commands.run(
          "update --model @model --input @%s.csv --relearn --overwrite --output @more",
          k == 0 ? "suggested" : "random");
      errors[k] = commands.run("evaluate --model @more --input @test.csv").get("rmse").asDouble();
    }
    return errors;
  }

  /** {@code sensors EDGES SPEEDS}: 50 random sensors and 40 more, scored on 75 others. */
  static void sensors(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    compare(
        arguments.subList(2, arguments.size()),
        "RMSE",
        seed -> {
          List<String> rows = Commands.rows(Path.of(arguments.get(1)));
          Collections.shuffle(rows, new Random(seed));
          return addSites(
              new Commands(scratch),
              "--value speed --graph " + arguments.get(0),
              "node,speed",
              rows,
              50,
              40,
              75);
        });
  }

  /** {@code buoys TABLE}: 100 random rows of lon, lat and a value, and 100 more of 2,000. */
  static void buoys(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    List<String> rows = Commands.rows(Path.of(arguments.get(0)));
    compare(
        arguments.subList(1, arguments.size()),
        "RMSE",
        seed -> {
          Collections.shuffle(rows, new Random(seed));
          return addSites(
              new Commands(scratch),
              "--degree 31",
              "lon,lat,value",
              rows.subList(0, 7100),
              100,
              100,
              5000);
        });
  }

  /**
   * {@code optimise CRITERION}: seeks the top of five random bumps on S³, from 12 random points and
   * three batches of 6, against 30 random points.
   */
  static void optimise(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    Space sphere = Spaces.parse("sphere:3");
    compare(
        arguments.subList(1, arguments.size()),
        "regret",
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          Points peaks = sphere.randomPoints(5, random);
          List<double[]> tried = rows(sphere.randomPoints(30, random));
          List<double[]> seen = new ArrayList<>(tried.subList(0, 12));
          for (int round = 0; round < 3; round++) {
            commands.write(
                "seen.csv", "x1,x2,x3,x4,value", seen.stream().map(x -> line(x, peaks)).toList());
            commands.run(
                "fit --space sphere:3 --degree 10 --nu 2.5 --input @seen.csv --overwrite --output"
                    + " @model");
            commands.run(
                "suggest --model @model --random 5000 --criterion %s --count 6 --seed %d"
                    + " --overwrite --output @next.csv",
                arguments.get(0), random.nextInt());
            commands
                .read("next.csv")
                .forEach(
                    row ->
                        seen.add(
                            Stream.of(row.split(","))
                                .limit(4)
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
          }
          ToDoubleFunction<List<double[]>> best =
              points -> points.stream().mapToDouble(x -> bumps(x, peaks)).max().orElseThrow();
          double top = best.applyAsDouble(rows(sphere.randomPoints(500_000, random)));
          return new double[] {top - best.applyAsDouble(seen), top - best.applyAsDouble(tried)};
        });
  }

  private static List<double[]> rows(Points points) {
    return IntStream.range(0, points.count())
        .mapToObj(i -> points.select(i).coordinates())
        .toList();
  }

  private static String line(double[] point, Points peaks) {
    return DoubleStream.concat(Arrays.stream(point), DoubleStream.of(bumps(point, peaks)))
        .mapToObj(Double::toString)
        .collect(Collectors.joining(","));
  }

  /** Bumps of height 1, 0.85 and so on, each about half a radian wide. */
  private static double bumps(double[] point, Points peaks) {
    double sum = 0;
    for (int k = 0; k < peaks.count(); k++) {
      double cosine = 0;
      for (int c = 0; c < point.length; c++) {
        cosine += point[c] * peaks.get(k, c);
      }
      sum += (1 - 0.15 * k) * Math.exp(4 * (cosine - 1));
    }
    return sum;
  }
}
