package dev.whittle.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Progress;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.cli.Run;
import dev.whittle.cli.SyntheticSea;
import dev.whittle.job.source.FirstGuesses;
import dev.whittle.option.Options;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.table.Extent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;

/** The daily analysis of sea-surface temperature. */
final class SeaBenchmarks {
  private static final String FIT =
      "fit --input @train.csv --value sst --units K --error err --platform platform --overwrite ";

  private SeaBenchmarks() {}

  /**
   * Synthetic platforms on a real field. Takes its NetCDF file, one of another year, and perhaps a
   * seed and W,E,S,N.
   */
  static void blend(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    long seed = arguments.size() > 2 ? Long.parseLong(arguments.get(2)) : 1;
    double[] box =
        Arrays.stream((arguments.size() > 3 ? arguments.get(3) : "-70,-30,20,50").split(","))
            .mapToDouble(Double::parseDouble)
            .toArray();
    FirstGuess field =
        FirstGuesses.open(
                spark,
                Options.NONE.with(BlendOptions.FIRST_GUESS, arguments.get(0)),
                null,
                Progress.SILENT)
            .guess();
    // The guess has a variance wherever it was filled in, as on land.
    SyntheticSea sea =
        new SyntheticSea(
            (lon, lat) -> field.variance(lon, lat) > 0 ? Double.NaN : field.value(lon, lat),
            Extent.between(box[0], box[1], box[2], box[3]));
    List<String> pixels = new ArrayList<>(sea.satellite(seed));
    Collections.shuffle(pixels, new Random(seed));
    Commands commands = new Commands(scratch);
    commands.write(
        "train.csv",
        SyntheticSea.HEADER,
        Stream.of(
                pixels.subList(1000, pixels.size()),
                sea.scattered("buoy", 1000, seed),
                sea.scattered("ship", 3000, seed))
            .flatMap(List::stream)
            .toList());
    commands.write("satellite.csv", SyntheticSea.HEADER, pixels.subList(0, 1000));
    commands.write("buoy.csv", SyntheticSea.HEADER, sea.scattered("buoy", 2000, -seed));
    commands.write(
        "ship.csv",
        SyntheticSea.HEADER,
        sea.scattered("ship", 2000, -seed).stream().filter(row -> !sea.isGross(row)).toList());
    sea.writeTruth(scratch.resolve("truth.csv"), seed);
    DoubleBinaryOperator error = SyntheticSea.waves(1.5, seed + 300);
    sea.writeGuess(
        scratch.resolve("good.nc"),
        (lon, lat) -> field.value(lon, lat) + 0.3 * error.applyAsDouble(lon, lat));
    for (String guess :
        List.of("", "--first-guess @good.nc", "--first-guess " + arguments.get(1))) {
      long start = System.nanoTime();
      JsonNode model = commands.run(FIT + "--output @model %s", guess);
      Benchmarks.print(
          "%s: fit in %.0f s, trust %s",
          guess.isEmpty() ? "no guess" : guess,
          (System.nanoTime() - start) / 1e9,
          model.at("/blend/trust"));
      for (JsonNode platform : model.get("platforms")) {
        String name = platform.get("name").asText();
        Benchmarks.print(
            "  %-9s bias off by %+.3f, error %.2f, %d set aside, coverage %.1f%%",
            name,
            platform.get("bias").asDouble() - SyntheticSea.BIASES.get(name),
            platform.get("errorSd").asDouble(),
            platform.get("rejected").asLong(),
            100
                * commands
                    .run("evaluate --model @model --input @%s.csv", name)
                    .get("coverage95")
                    .asDouble());
      }
      Benchmarks.print(
          "  field: in gaps %s, in the clear %s",
          show(skill(commands, "model", true)),
          show(SyntheticSea.Skill.of(scratch.resolve("out.csv"), false)));
    }
  }

  private static SyntheticSea.Skill skill(Commands commands, String model, boolean inGaps)
      throws Exception {
    commands.run("predict --model @%s --input @truth.csv --output @out.csv --overwrite", model);
    return SyntheticSea.Skill.of(commands.folder().resolve("out.csv"), inGaps);
  }

  private static String show(SyntheticSea.Skill skill) {
    return String.format(Locale.ROOT, "RMSE %.3f, %.1f%%", skill.rmse(), 100 * skill.coverage());
  }

  /**
   * Each day from the last day's model, beside a fit of that day alone, on a synthetic moving
   * field. Takes the number of days.
   */
  static void cycles(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    int days = arguments.isEmpty() ? 30 : Integer.parseInt(arguments.get(0));
    double[][] sums = new double[4][2];
    for (int day = 1; day <= days; day++) {
      SyntheticSea sea =
          new SyntheticSea(SyntheticSea.moving(day, 1), Extent.between(-45, -33, 20, 30));
      commands.write(
          "train.csv",
          SyntheticSea.HEADER,
          Stream.concat(
                  sea.satellite(1000L * day).stream(), sea.scattered("buoy", 60, day).stream())
              .toList());
      sea.writeTruth(scratch.resolve("truth.csv"), 1000L * day);
      commands.run(FIT + "--output @alone");
      long start = System.nanoTime();
      commands.run(
          FIT + "--output @day%d %s", day, day == 1 ? "" : "--first-guess @day" + (day - 1));
      double seconds = (System.nanoTime() - start) / 1e9;
      List<SyntheticSea.Skill> skills =
          List.of(
              skill(commands, "day" + day, true),
              SyntheticSea.Skill.of(scratch.resolve("out.csv"), false),
              skill(commands, "alone", true),
              SyntheticSea.Skill.of(scratch.resolve("out.csv"), false));
      for (int k = 0; k < sums.length; k++) {
        sums[k][0] += Math.pow(skills.get(k).rmse(), 2) / days;
        sums[k][1] += skills.get(k).coverage() / days;
      }
      Benchmarks.print(
          "day %2d: %.1f s, %,d kB; gaps and clear: %s",
          day,
          seconds,
          FileUtils.sizeOfDirectory(scratch.resolve("day" + day).toFile()) / 1000,
          skills.stream().map(SeaBenchmarks::show).toList());
    }
    Benchmarks.print(
        "all days, cycled and then alone: %s",
        Arrays.stream(sums)
            .map(sum -> show(new SyntheticSea.Skill(Math.sqrt(sum[0]), sum[1])))
            .toList());
  }

  /**
   * Holds out boxes of 10° in some months of a monthly grid, and compares each one's mean. Takes
   * the NetCDF file.
   */
  static void boxes(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    String box = "floor(lon/10)+100*floor(lat/10)";
    int covered = 0;
    int count = 0;
    for (int month = 0; month < 100; month += 25) {
      String held = "pmod(floor(lon/10)+2*floor(lat/10),5)=" + month / 25;
      commands.run(
          "convert --input %s --select time=%d --where %s --output @held.csv --overwrite",
          arguments.get(0), month, held);
      commands.run(
          "fit --input %s --select time=%d --where not(%s) --output @model --overwrite",
          arguments.get(0), month, held);
      commands.run(
          "aggregate --model @model --input %s --select time=%d --where (%s)and(isnotnull(sst))"
              + " --by %s --output @means.csv --overwrite",
          arguments.get(0), month, held, box);
      Map<Double, double[]> truth = new HashMap<>();
      double[][] cells =
          Stream.of("lon", "lat", "value")
              .map(name -> Run.column(scratch.resolve("held.csv"), name))
              .toArray(double[][]::new);
      for (int i = 0; i < cells[0].length; i++) {
        double[] sums =
            truth.computeIfAbsent(
                Math.floor(cells[0][i] / 10) + 100 * Math.floor(cells[1][i] / 10),
                first -> new double[2]);
        sums[0] += Math.cos(Math.toRadians(cells[1][i]));
        sums[1] += Math.cos(Math.toRadians(cells[1][i])) * cells[2][i];
      }
      double[][] means =
          Stream.of("group", "mean", "sd")
              .map(name -> Run.column(scratch.resolve("means.csv"), name))
              .toArray(double[][]::new);
      for (int g = 0; g < means[0].length; g++, count++) {
        double[] sums = truth.get(means[0][g]);
        covered += Math.abs(means[1][g] - sums[1] / sums[0]) < 1.96 * means[2][g] ? 1 : 0;
      }
      Benchmarks.print(
          "after month %d, 95%% intervals cover %d of %d boxes", month, covered, count);
    }
  }
}
