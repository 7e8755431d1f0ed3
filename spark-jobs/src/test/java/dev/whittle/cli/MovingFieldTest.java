package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Slow;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sparse field that is moved forward in time. The data are synthetic. */
class MovingFieldTest {
  private static final String SETTING = "spark.whittle.cellsPerTile";
  private static final String FIT =
      "fit --input %s --time day --resolution full --nu 1.5 --lengthscale 300km --variance 1"
          + " --timescale 30 --noise 0.01 --neighbours 12 --output %s";

  @TempDir Path folder;

  @BeforeEach
  void allowFewCells() {
    Fixtures.spark().conf().set(SETTING, 1000);
  }

  @AfterEach
  void allowTheUsual() {
    Fixtures.spark().conf().unset(SETTING);
  }

  private static double wave(double lon, double lat, double day) {
    return Math.sin(lon / 2 + day / 20) * Math.cos(lat / 2);
  }

  /** Ten days of scattered rows. Only the first stretch has any east of 10 degrees. */
  private Path stretch(int number, int count) {
    Random random = new Random(number);
    double[] lon = random.doubles(count, 0, number == 0 ? 20 : 10).toArray();
    double[] lat = random.doubles(count, 0, 10).toArray();
    double[] day = random.doubles(count, 10 * number, 10 * number + 10).toArray();
    return Run.csv(
        folder.resolve(number + ".csv"),
        "lon,lat,day,value",
        lon,
        lat,
        day,
        IntStream.range(0, count)
            .mapToDouble(i -> wave(lon[i], lat[i], day[i]) + 0.1 * random.nextGaussian())
            .toArray());
  }

  private Path predicted(Path model, String targets) {
    Path out = Path.of(model + ".csv");
    Run.ok(
        "predict --model %s --input %s --output %s --overwrite",
        model, Run.text(folder.resolve("targets.csv"), targets), out);
    return out;
  }

  /** The larger first fit has its cells on the executors. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 2400})
  @Slow
  void itStopsGrowingAndStillKnowsThePresentAndWhatItSawOnlyOnce(int first) {
    Path model = folder.resolve("0");
    Path whole = model;
    Run.ok(FIT, stretch(0, first), model);
    for (int k = 1; k <= 2; k++) {
      Path rows = stretch(k, 400);
      Run update =
          Run.ok("update --model %s --input %s --output %s", model, rows, folder.resolve("" + k));
      assertThat(update.err()).contains("leaves out 400 of its", "--keep-history");
      assertThat(update.json().get("rows").asDouble()).isCloseTo(first, within(0.01));
      Run all =
          Run.ok(
              "update --keep-history --model %s --input %s --output %s",
              whole, rows, folder.resolve("whole" + k));
      assertThat(all.json().get("rows").asInt()).isEqualTo(first + 400 * k);
      model = folder.resolve("" + k);
      whole = folder.resolve("whole" + k);
    }
    String targets = "lon,lat,day\n5,5,30\n2,8,40\n16,5,10\n16,5,30\n5,5,2\n";
    Path thin = predicted(model, targets);
    Path full = predicted(whole, targets);
    double[] sds = Run.column(thin, "sd");
    for (int i = 0; i < sds.length; i++) {
      assertThat(Run.column(thin, "mean")[i])
          .isCloseTo(Run.column(full, "mean")[i], within(2 * sds[i]));
      assertThat(sds[i] / Run.column(full, "sd")[i])
          .as("target %d", i)
          .isBetween(0.9, i == sds.length - 1 ? 8 : 1.3);
    }
  }

  @Test
  void aCycleThatIsNotLookedForIsSaidSo() {
    Path rows =
        Run.text(
            folder.resolve("dated.csv"),
            IntStream.range(0, 60)
                .mapToObj(
                    k ->
                        k % 7
                            + ","
                            + k % 5
                            + ","
                            + Instant.EPOCH.plusSeconds(3600L * k)
                            + ","
                            + Math.sin(k))
                .collect(Collectors.joining("\n", "lon,lat,day,value\n", "\n")));
    String line =
        "fit --input %s --time day --nu 1.5 --noise 0.1 --neighbours 8 --overwrite --output %s";
    Path model = folder.resolve("model");
    assertThat(Run.ok(line, rows, model).err())
        .contains("no cycle was looked for, because --neighbours is given");
    assertThat(Run.ok(line + " --cycle none", rows, model).err()).doesNotContain("no cycle");
  }
}
