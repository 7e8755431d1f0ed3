package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Progress;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.option.Options;
import dev.whittle.progress.Meter;
import dev.whittle.store.ModelFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests share a running Spark, so their commands go the usual way, which is the oracle here. */
class FewTargetsTest {
  private static final String KERNEL = " --nu 1.5 --lengthscale 0.5 --variance 2";

  /** Text that a CSV file or a spreadsheet could take for something else. */
  private static final List<String> NOTES =
      List.of(
          "plain",
          "",
          "\"a,b\"",
          "\"say \"\"hi\"\"\"",
          "=1+1",
          "-5",
          "-x",
          "#12",
          "Zoë",
          "\"two\nlines\"",
          "a\\b",
          "'=guarded",
          "it's",
          "007",
          "NA");

  @TempDir static Path folder;

  @BeforeAll
  static void fitThePlainModel() {
    Run.text(folder.resolve("rows.csv"), rows(1));
    Run.ok(
        "fit --input %s --degree 6 --noise 0.1 --output %s" + KERNEL,
        folder.resolve("rows.csv"),
        folder.resolve("plain"));
  }

  private static String rows(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, 60)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "%s,%.4f,%.4f,2024-01-%02dT%02d:00,%.3f,%.3f,%s,%.3f,%1$s",
                    NOTES.get(i % NOTES.size()),
                    random.nextDouble(-180, 180),
                    random.nextDouble(-90, 90),
                    random.nextInt(1, 3),
                    random.nextInt(12),
                    random.nextDouble(),
                    random.nextDouble(),
                    List.of("=ice", "open sea", "land").get(i % 3),
                    random.nextGaussian()))
        .collect(Collectors.joining("\n", "note,lon,lat,time,x,y,kind,value,again\n", "\n"));
  }

  /** Whether the results were written, with no Spark to be had. */
  private static boolean tryWithoutSpark(
      String model, Path targets, Path output, List<String> messages) {
    try (Job job =
        new Job(text -> {}, (level, message) -> messages.add(message), new Meter(), false)) {
      FittedModel fitted =
          ModelFormat.read(
              () -> {
                throw new AssertionError("Spark was asked for");
              },
              job.hadoop(),
              job.model(folder.resolve(model).toString()),
              Progress.SILENT);
      return new FewTargets(fitted, Forecasts.USUAL, Options.NONE, job)
          .tryToWrite(job.inputFiles(targets.toString()), job.output(output.toString(), true));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--degree 6 --noise 0.1 --covariates x",
        "--resolution full --noise 0.1",
        "--resolution full --noise 0.1 --time time --timescale 1 --cycle none",
        "--space euclidean:2 --noise 0.1",
        "--degree 3 --value kind --likelihood categorical --steps 2"
      })
  void theFileIsTheOneThatSparkWritesByteForByte(String options) throws IOException {
    Run.ok(
        "fit --input %s --overwrite --output %s " + options + KERNEL,
        folder.resolve("rows.csv"),
        folder.resolve("model"));
    Path targets = Run.text(folder.resolve("targets.csv"), rows(2));
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        folder.resolve("model"), targets, folder.resolve("usual.csv"));

    assertThat(tryWithoutSpark("model", targets, folder.resolve("few.csv"), new ArrayList<>()))
        .isTrue();
    assertThat(Files.readString(folder.resolve("few.csv")))
        .isEqualTo(Files.readString(folder.resolve("usual.csv")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lon,lat\n10,20\n30,\n",
        "lon,lat\n10,20\n30,95\n",
        "lon,lat\n10,20\n30,north\n",
        "lon,lat,mean\n10,20,1\n",
        "lon;lat\n10,5;20,5\n",
        "lon (W),lat\n10,20\n",
        "lon_w,lat\n10,20\n",
        "lon (rad),lat (rad)\n1,1\n",
        "a,b\n10,20\n",
        "YY,MM,DD,hh,mm,lon,lat\n2024,1,1,0,0,10,20\n"
      })
  void whatNeedsAConversionOrAMessageIsLeftUntouched(String text) {
    List<String> messages = new ArrayList<>();
    Path output = folder.resolve("left.csv");

    assertThat(
            tryWithoutSpark("plain", Run.text(folder.resolve("odd.csv"), text), output, messages))
        .isFalse();
    assertThat(output).doesNotExist();
    assertThat(messages).isEmpty();
  }

  @Test
  void rowsKeepTheirOrderAcrossBlocks() {
    double[] longitudes = IntStream.range(0, 5000).mapToDouble(i -> i / 20.0).toArray();
    Path targets =
        Run.csv(folder.resolve("many.csv"), "lon,lat", longitudes, new double[longitudes.length]);

    assertThat(tryWithoutSpark("plain", targets, folder.resolve("all.csv"), new ArrayList<>()))
        .isTrue();
    assertThat(Run.column(folder.resolve("all.csv"), "lon")).containsExactly(longitudes);
  }
}
