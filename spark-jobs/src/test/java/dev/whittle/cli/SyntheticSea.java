package dev.whittle.cli;

import dev.whittle.Fixtures;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Synthetic observations of a sea whose temperature is known, in a box of degrees. */
public record SyntheticSea(DoubleBinaryOperator truth, Extent box) {
  public static final String HEADER = "lon,lat,sst,err,platform";
  public static final Map<String, Double> BIASES =
      Map.of("satellite", -0.2, "buoy", 0.0, "ship", 0.4);

  /** The satellite's pixels are this many degrees wide. */
  private static final double PIXEL = 0.25;

  /** A smooth random field of variance 1, whose correlation falls to 0.6 over some degrees. */
  public static DoubleBinaryOperator waves(double degrees, long seed) {
    Random random = new Random(seed * 7919 + 1);
    double[][] waves = new double[200][];
    Arrays.setAll(
        waves,
        k ->
            new double[] {
              random.nextGaussian() / degrees,
              random.nextGaussian() / degrees,
              2 * Math.PI * random.nextDouble()
            });
    return (lon, lat) ->
        Arrays.stream(waves)
                .mapToDouble(wave -> Math.cos(wave[0] * lon + wave[1] * lat + wave[2]))
                .sum()
            / Math.sqrt(waves.length / 2.0);
  }

  /**
   * A gradient with eddies of two sizes, which drift east by a tenth of a degree a day and turn
   * over in about two months.
   */
  public static DoubleBinaryOperator moving(double day, long seed) {
    DoubleBinaryOperator[] parts = {waves(4, seed), waves(1, seed + 1), waves(1, seed + 2)};
    return (lon, lat) ->
        295
            - 0.3 * lat
            + 1.5 * parts[0].applyAsDouble(lon - day / 10, lat)
            + 0.7
                * (Math.cos(day / 10) * parts[1].applyAsDouble(lon - day / 10, lat)
                    + Math.sin(day / 10) * parts[2].applyAsDouble(lon - day / 10, lat));
  }

  private static String row(double lon, double lat, double value, double error, String platform) {
    return String.format(
        Locale.ROOT,
        "%.4f,%.4f,%.3f,%s,%s",
        lon,
        lat,
        value + BIASES.get(platform),
        error,
        platform);
  }

  /** The sea cells, each as longitude and latitude. */
  private Stream<double[]> pixels() {
    Grid grid = box.grid(PIXEL);
    return IntStream.range(0, (int) grid.cells())
        .mapToObj(
            cell ->
                new double[] {
                  grid.longitude(cell % grid.columns()), grid.latitude(cell / grid.columns())
                })
        .filter(place -> !Double.isNaN(truth.applyAsDouble(place[0], place[1])));
  }

  private static Predicate<double[]> clouds(long seed) {
    DoubleBinaryOperator cloud = waves(2, seed + 100);
    return place -> cloud.applyAsDouble(place[0], place[1]) > 0.25;
  }

  /**
   * A satellite with two fifths under cloud, an independent error of 0.15 and a correlated one of
   * 0.3. It states their sum.
   */
  public List<String> satellite(long seed) {
    Random random = new Random(seed);
    DoubleBinaryOperator error = waves(1, seed + 200);
    return pixels()
        .filter(clouds(seed).negate())
        .map(
            at ->
                row(
                    at[0],
                    at[1],
                    truth.applyAsDouble(at[0], at[1])
                        + 0.3 * error.applyAsDouble(at[0], at[1])
                        + 0.15 * random.nextGaussian(),
                    0.335,
                    "satellite"))
        .toList();
  }

  /** Buoys with an error of 0.2, or ships with one of 0.8, of which 3% are 4 to 10 off. */
  public List<String> scattered(String platform, int count, long seed) {
    Random random = new Random(seed * 31 + platform.hashCode());
    boolean ship = platform.equals("ship");
    double error = ship ? 0.8 : 0.2;
    return Stream.generate(
            () ->
                new double[] {
                  random.nextDouble(box.west(), box.east()),
                  random.nextDouble(box.south(), box.north())
                })
        .filter(at -> !Double.isNaN(truth.applyAsDouble(at[0], at[1])))
        .limit(count)
        .map(
            at ->
                row(
                    at[0],
                    at[1],
                    truth.applyAsDouble(at[0], at[1])
                        + error * random.nextGaussian()
                        + (ship && random.nextDouble() < 0.03
                            ? random.nextDouble(4, 10) * (random.nextBoolean() ? 1 : -1)
                            : 0),
                    error,
                    platform))
        .toList();
  }

  /** Whether a row is further from the truth than any ordinary error takes it. */
  public boolean isGross(String row) {
    double[] cells = Stream.of(row.split(",")).limit(3).mapToDouble(Double::parseDouble).toArray();
    return Math.abs(cells[2] - truth.applyAsDouble(cells[0], cells[1])) > 3.5;
  }

  /** Writes the truth at each pixel, and whether the satellite of some seed misses it. */
  public Path writeTruth(Path file, long seed) {
    Predicate<double[]> cloudy = clouds(seed);
    return write(
        file,
        "lon,lat,truth,gap",
        pixels()
            .map(
                at ->
                    at[0]
                        + ","
                        + at[1]
                        + ","
                        + truth.applyAsDouble(at[0], at[1])
                        + ","
                        + (cloudy.test(at) ? 1 : 0))
            .toList());
  }

  /** Writes a field over the box and a margin as NetCDF, in °C. */
  public Path writeGuess(Path file, DoubleBinaryOperator kelvin) throws IOException {
    GridAxes axes = GridAxes.of(box.widened(2).grid(PIXEL));
    int width = axes.lons().length;
    double[] values =
        IntStream.range(0, (int) axes.cells())
            .mapToDouble(
                cell ->
                    kelvin.applyAsDouble(axes.lons()[cell % width], axes.lats()[cell / width])
                        - 273.15)
            .toArray();
    try (OutputStream out = Files.newOutputStream(file)) {
      new NetcdfGrid(axes.lons(), axes.lats())
          .variable(
              "sst", ValueType.DOUBLE, NetcdfGrid.texts("units", "degC"), Fixtures.cells(values))
          .write(out);
    }
    return file;
  }

  public static Path write(Path file, String header, List<String> rows) {
    return Run.text(file, header + "\n" + String.join("\n", rows) + "\n");
  }

  /**
   * How a prediction at {@link #writeTruth} fares: its RMSE, and the share that its 95% intervals
   * cover.
   */
  public record Skill(double rmse, double coverage) {
    /** The skill in the gaps, or else among the data. */
    public static Skill of(Path predicted, boolean inGaps) {
      double[] truth = Run.column(predicted, "truth");
      double[] mean = Run.column(predicted, "mean");
      double[] sd = Run.column(predicted, "sd");
      double[] gap = Run.column(predicted, "gap");
      int[] rows = IntStream.range(0, gap.length).filter(i -> (gap[i] == 1) == inGaps).toArray();
      return new Skill(
          Math.sqrt(
              Arrays.stream(rows)
                  .mapToDouble(i -> Math.pow(mean[i] - truth[i], 2))
                  .average()
                  .orElseThrow()),
          Arrays.stream(rows)
              .mapToDouble(i -> Math.abs(mean[i] - truth[i]) < 1.96 * sd[i] ? 1 : 0)
              .average()
              .orElseThrow());
    }
  }
}
