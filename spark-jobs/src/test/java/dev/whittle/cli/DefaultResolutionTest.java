package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a fit chooses unasked, and how it fares away from its data. */
class DefaultResolutionTest {
  @TempDir Path folder;

  /** Synthetic temperatures from 280 to 290 K in a patch of 5°, with a sharp front. */
  private Path patch() {
    Random random = new Random(1);
    double[] longitudes = random.doubles(400, 0, 5).toArray();
    double[] latitudes = random.doubles(400, 0, 5).toArray();
    return Run.csv(
        folder.resolve("patch.csv"),
        "lon,lat,value",
        longitudes,
        latitudes,
        IntStream.range(0, 400)
            .mapToDouble(
                i ->
                    285
                        + 5 * Math.tanh(3 * (longitudes[i] - 2.5) + Math.sin(2 * latitudes[i]))
                        + 0.1 * random.nextGaussian())
            .toArray());
  }

  @Test
  void aRegionalFitStaysNearItsDataEverywhere() {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    assertThat(Run.ok("fit --input %s --value value --output %s", patch(), model).err())
        .contains("Using --resolution full, because");
    assertThat(
            Run.ok("predict --model %s --grid 0.5 --region -10,15,-10,15 --output %s", model, out)
                .err())
        .doesNotContain("warning");
    assertThat(Arrays.stream(Run.column(out, "mean"))).allMatch(mean -> mean > 277 && mean < 293);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet", "nc", "png", "geojson"})
  void aReducedRankModelWarnsWhereItCannotBeTrusted(String format) {
    Path model = folder.resolve("model");
    assertThat(Run.ok("fit --degree 20 --input %s --value value --output %s", patch(), model).err())
        .contains("Using --resolution spectral, because --degree is given");
    assertThat(
            Run.ok(
                    "predict --model %s --grid 10 --output %s",
                    model, folder.resolve("far." + format))
                .err())
        .contains("cannot be trusted");
    assertThat(
            Run.ok(
                    "predict --model %s --grid 1 --region 1,4,1,4 --output %s",
                    model, folder.resolve("near." + format))
                .err())
        .doesNotContain("cannot be trusted");
  }

  /** Data on a clique say little of a long dead end, whose prior variance is far above theirs. */
  @ParameterizedTest
  @CsvSource({"50, false", "49, true"})
  void aGraphIsTruncatedOnlyIfItLacksAnEigenpair(int rank, boolean warns) {
    StringBuilder edges = new StringBuilder("source,target\n");
    for (int node = 1; node < 50; node++) {
      for (int other = node < 20 ? 0 : node - 1; other < node; other++) {
        edges.append(other).append(',').append(node).append('\n');
      }
    }
    Path rows =
        Run.csv(
            folder.resolve("clique.csv"),
            "node,value",
            IntStream.range(0, 20).asDoubleStream().toArray(),
            new Random(1).doubles(20).toArray());
    Path model = folder.resolve("model");
    Path out = folder.resolve("all.csv");
    Run.ok(
        "fit --graph %s --input %s --rank %s --nu 1 --lengthscale 3 --noise 0.001 --output %s",
        Run.text(folder.resolve("edges.csv"), edges.toString()), rows, rank, model);

    String messages = Run.ok("predict --model %s --all --output %s", model, out).err();

    assertThat(Run.column(out, "sd")[49]).isGreaterThan(1);
    assertThat(messages.contains("cannot be trusted")).isEqualTo(warns);
  }

  @Test
  void aStoredBarrierKeepsTheCaribbeanOutOfThePacific() {
    Path rows =
        Run.text(
            folder.resolve("seas.csv"),
            "lon,lat,value\n"
                + "-80,9.6,3\n"
                + "-79.5,9.9,3\n"
                + "-80.5,9.4,3\n"
                + "-79,6.5,0\n"
                + "-79.5,6,0\n"
                + "-78.5,6,0\n");
    Path gulf = Run.text(folder.resolve("gulf.csv"), "lon,lat\n-79.3,8.6\n");
    double[] means = new double[2];
    for (int k = 0; k < 2; k++) {
      Path model = folder.resolve("model" + k);
      Path out = folder.resolve(k + ".csv");
      Run.ok(
          "fit --input %s --value value --mean zero --nu 1.5 --lengthscale 500km --variance 4"
              + " --noise 0.01 --output %s"
              + (k == 1 ? " --barrier land" : ""),
          rows,
          model);
      Run.ok("predict --model %s --input %s --output %s", model, gulf, out);
      means[k] = Run.column(out, "mean")[0];
    }
    assertThat(means[0]).isGreaterThan(1.5);
    assertThat(means[1]).isCloseTo(0, within(0.3));
  }
}
