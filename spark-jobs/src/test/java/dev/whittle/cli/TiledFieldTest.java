package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Full resolution with its cells on the executors, against the same rows on the driver. */
class TiledFieldTest {
  private static final String SETTING = "spark.whittle.cellsPerTile";
  private static final String FIT =
      "fit --input %s --value value --output %s --nu 1.5 --lengthscale 300km --variance 1 --noise"
          + " 0.001 --neighbours 16";

  @TempDir static Path folder;
  private static Path rows;
  private static Path targets;
  private static Path tiled;
  private static String log;

  private static double wave(double longitude, double latitude) {
    return Math.sin(2 * longitude) * Math.cos(1.5 * latitude);
  }

  private static Path waves(String name, int count, long seed) {
    Random random = new Random(seed);
    double[] longitudes = random.doubles(count, 0, 12).toArray();
    double[] latitudes = random.doubles(count, 0, 12).toArray();
    return Run.csv(
        folder.resolve(name),
        "lon,lat,value",
        longitudes,
        latitudes,
        IntStream.range(0, count)
            .mapToDouble(i -> wave(longitudes[i], latitudes[i]) + 0.03 * random.nextGaussian())
            .toArray());
  }

  private static Run inTiles(String line, Object... arguments) {
    Fixtures.spark().conf().set(SETTING, 2000);
    try {
      return Run.ok(line, arguments);
    } finally {
      Fixtures.spark().conf().unset(SETTING);
    }
  }

  @BeforeAll
  static void fit() {
    rows = waves("rows.csv", 6000, 1);
    targets = waves("targets.csv", 300, 2);
    tiled = folder.resolve("tiled");
    log = inTiles(FIT, rows, tiled).err();
  }

  private static Path predicted(Path model) {
    Path out = Path.of(model + ".csv");
    Run.ok("predict --model %s --input %s --overwrite --output %s", model, targets, out);
    return out;
  }

  private static void assertAlike(Path model, Path expected) {
    Path first = predicted(model);
    Path second = predicted(expected);
    assertThat(Run.column(first, "mean")).containsExactly(Run.column(second, "mean"), within(0.02));
    assertThat(Run.column(first, "sd")).containsExactly(Run.column(second, "sd"), within(0.02));
  }

  @Test
  void losesNoDetailAndPredictsAsTheDriverDoes() {
    Path whole = folder.resolve("whole");
    Run.ok(FIT, rows, whole);
    assertThat(log).contains("in 4 tiles", "averaging lost nothing").doesNotContain("warning");
    assertThat(Run.column(predicted(tiled), "lon")).containsExactly(Run.column(targets, "lon"));
    assertAlike(tiled, whole);
  }

  @Test
  void isUpdatedFromItsStoredCells() throws IOException {
    Path more = waves("more.csv", 1000, 3);
    Path updated = folder.resolve("updated");
    Path both = folder.resolve("both");
    Run update = inTiles("update --model %s --input %s --output %s", tiled, more, updated);
    Run.ok(
        FIT,
        Run.text(
            folder.resolve("all.csv"),
            Files.readString(rows) + Files.readString(more).replace("lon,lat,value\n", "")),
        both);
    assertThat(update.err()).contains("in 4 tiles");
    assertThat(update.json().get("rows").asInt()).isEqualTo(7000);
    assertAlike(updated, both);
  }

  @Test
  void drawsScatterAboutTheMeanByTheSd() {
    Path out = folder.resolve("draws.csv");
    Run.ok("sample --model %s --input %s --count 1 --output %s", tiled, targets, out);
    Path predictions = predicted(tiled);
    double[] mean = Run.column(predictions, "mean");
    double[] sd = Run.column(predictions, "sd");
    double[] draw = Run.column(out, "sample_1");
    assertThat(
            IntStream.range(0, draw.length)
                .mapToDouble(i -> Math.pow((draw[i] - mean[i]) / sd[i], 2))
                .average()
                .orElseThrow())
        .isBetween(0.7, 1.3);
  }

  @Test
  void aLimitOnCellsSaysWhatItLoses() {
    assertThat(Run.ok(FIT + " --cells 200", rows, folder.resolve("coarse")).err())
        .contains("loses detail", "km wide", "Raise --cells");
  }

  /** An iterative solve stops at a tolerance, so it would show any change in how it starts. */
  @Test
  @Slow
  void theOrderInWhichTasksEndChangesNothing() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    waves("parts/a.csv", 1500, 5);
    waves("parts/b.csv", 1500, 6);
    double[][] means = new double[2][];
    for (int late : new int[] {0, 1}) {
      UDF1<Double, Boolean> dawdle =
          lon -> {
            Thread.sleep(TaskContext.getPartitionId() == late && lon < 0.2 ? 10 : 0);
            return true;
          };
      Fixtures.spark().udf().register("dawdle", dawdle, DataTypes.BooleanType);
      Path model = folder.resolve("late" + late);
      inTiles(FIT + " --where dawdle(double(lon))", parts, model);
      means[late] = Run.column(predicted(model), "mean");
    }
    assertThat(means[0]).containsExactly(means[1], within(1e-12));
  }
}
