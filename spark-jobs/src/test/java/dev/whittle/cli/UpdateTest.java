package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates and streams equal one fit of all the rows. */
class UpdateTest {
  private static final String FIXED = " --nu 1 --lengthscale 0.6 --variance 4 --noise 0.1";

  @TempDir Path folder;

  /**
   * Synthetic rows with errors, at places and at the nodes of a ring. Each part has its own level.
   */
  private Path part(Path directory, int number) throws IOException {
    Random random = new Random(number);
    int rows = 60;
    return Run.csv(
        Files.createDirectories(directory).resolve("part " + number + ".csv"),
        "lon,lat,node,value,e",
        random.doubles(rows, 0, 360).toArray(),
        random.doubles(rows, -90, 90).toArray(),
        random.ints(rows, 0, 20).asDoubleStream().toArray(),
        random.doubles(rows, 280 + number, 284 + number).toArray(),
        random.doubles(rows, 0.5, 2).toArray());
  }

  private double[] predictions(Path model) throws IOException {
    Path out = folder.resolve("out.csv");
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        model, part(folder.resolve("targets"), 9), out);
    return DoubleStream.concat(
            Arrays.stream(Run.column(out, "mean")), Arrays.stream(Run.column(out, "sd")))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--degree 6",
        "--resolution full --cells 100 --stationary",
        "--graph RING",
        "--graph RING --resolution full"
      })
  void halfAndHalfEqualOneFit(String space) throws IOException {
    String edges =
        IntStream.range(0, 20)
            .mapToObj(i -> i + "," + (i + 1) % 20)
            .collect(Collectors.joining("\n", "source,target\n", "\n"));
    String fit =
        "fit --input %s --value value --error e --output %s "
            + space.replace("RING", Run.text(folder.resolve("ring.csv"), edges).toString())
            + FIXED;
    Path rows = folder.resolve("rows");
    Run.ok(fit, part(rows, 1), folder.resolve("half"));
    JsonNode updated =
        Run.ok(
                "update --model %s --input %s --output %s",
                folder.resolve("half"), part(rows, 2), folder.resolve("both"))
            .json();
    JsonNode whole = Run.ok(fit, rows, folder.resolve("whole")).json();

    // The sparse field keeps its weights as floats.
    double tolerance = space.contains("--cells") ? 1e-5 : 1e-8;
    assertThat(updated.get("rows").asInt()).isEqualTo(120);
    assertThat(updated.get("logMarginalLikelihood").asDouble())
        .isCloseTo(whole.get("logMarginalLikelihood").asDouble(), within(tolerance));
    assertThat(predictions(folder.resolve("both")))
        .containsExactly(predictions(folder.resolve("whole")), within(tolerance));
  }

  @Test
  void forgettingWeighsOldRowsDownAndRelearningEqualsLearning() throws IOException {
    Path rows = folder.resolve("rows");
    Path old = folder.resolve("old");
    String fit = "fit --degree 4 --input %s --value value --output %s";
    Run.ok(fit + FIXED, part(rows, 1), old);
    Run.ok(
        "update --model %s --input %s --forget 0.75 --output %s",
        old, part(rows, 2), folder.resolve("faded"));
    Path weighted = folder.resolve("weighted.parquet");
    Fixtures.spark()
        .read()
        .option("header", true)
        .csv(rows.toString())
        .selectExpr("lon", "lat", "value", "IF(input_file_name() LIKE '%1.csv', 2D, 1D) AS e")
        .write()
        .parquet(weighted.toString());
    Run.ok(fit + " --error e" + FIXED, weighted, folder.resolve("weighted"));
    assertThat(predictions(folder.resolve("faded")))
        .containsExactly(predictions(folder.resolve("weighted")), within(1e-8));

    Run.ok(fit + " --overwrite", part(rows, 1), old);
    JsonNode relearnt =
        Run.ok(
                "update --model %s --input %s --relearn --output %s",
                old, part(rows, 2), folder.resolve("relearnt"))
            .json();
    assertThat(relearnt.get("noise").asDouble())
        .isCloseTo(
            Run.ok(fit, rows, folder.resolve("learnt")).json().get("noise").asDouble(),
            withinPercentage(0.01));
    Run.of("update --model %s --input %s --overwrite --output %s", old, rows, old)
        .assertRefused("replace the input");
  }

  @Test
  void aStreamCountsEachFileOnceWhereverItWasCutShort() throws IOException {
    Path all = folder.resolve("all");
    Path watched = folder.resolve("watched");
    Path start = folder.resolve("start");
    Path live = folder.resolve("live");
    String fit = "fit --degree 4 --input %s --value value --output %s" + FIXED;
    String stream = "stream --once --batch-files 1 --model %s --input %s --output %s";
    Run.ok(fit, part(all, 0), start);
    part(watched, 1);
    part(watched, 2);
    assertThat(Run.ok(stream, start, watched, live).json().get("rows").asInt()).isEqualTo(180);

    // As if it died after saving the model, and before telling the checkpoint.
    Files.delete(folder.resolve("live.checkpoint/commits/1"));
    Files.deleteIfExists(folder.resolve("live.checkpoint/commits/.1.crc"));
    // And this one dies before saving, and is mended.
    Path bad = Run.text(watched.resolve("part 3.csv"), "lon,lat,value\n0,95,1\n");
    Run.of(stream, start, watched, live).assertRefused("part 3.csv", "95");
    assertThat(part(watched, 3)).isEqualTo(bad);
    Files.setLastModifiedTime(part(watched, 4), FileTime.fromMillis(1_000_000_000_000L));
    Run.text(watched.resolve("cloudy.csv"), "lon,lat,value\n0,0,NaN\n");
    assertThat(Run.ok(stream, start, watched, live).json().get("rows").asInt()).isEqualTo(300);

    for (int number = 1; number <= 4; number++) {
      part(all, number);
    }
    Run.ok(fit, all, folder.resolve("batch"));
    assertThat(predictions(live))
        .containsExactly(predictions(folder.resolve("batch")), within(1e-8));
    Run.of(stream + " --checkpoint %s", start, watched, live, folder.resolve("fresh"))
        .assertRefused("count twice");
    Run.of(
            stream + " --checkpoint %s",
            start,
            watched,
            folder.resolve("other"),
            folder.resolve("live.checkpoint"))
        .assertRefused("has seen files");
  }
}
