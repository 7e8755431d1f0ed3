package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on bad input: status 2, one message, and nothing lost. */
class BadInputTest {
  private static final String FIT = "fit --degree 2 --input %s --value v --output %s";
  private static final String GOOD = "lon,lat,v\n0,0,1\n50,10,2\n100,-40,4\n";

  @TempDir Path folder;

  private Path file(String contents) {
    return Run.text(folder.resolve("rows.csv"), contents);
  }

  private Path model() {
    return folder.resolve("model");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,95,3 | 'lat' | 95",
        "1,5,warm | 'v' | warm",
        "-999,5,3 | 'lon' | -999",
        "1,5,9.97e36 | 'v' | --fill"
      },
      quoteCharacter = '"')
  void anImpossibleRowStopsTheJobUnlessSkipped(String row, String column, String value) {
    Path rows = file(GOOD + row + "\n7,7,NA\n8,8,\n");
    Run.of(FIT, rows, model()).assertRefused("rows.csv", column, value, "--skip-invalid");
    assertThat(folder.toFile().list()).containsExactly("rows.csv");

    Run skipped = Run.ok(FIT + " --skip-invalid", rows, model());
    assertThat(skipped.err()).contains("2 row(s) with a missing value", "1 invalid row");
    assertThat(skipped.json().get("rows").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--nu 0 | --nu", "--nu many | many", "--noise 0 | --noise", "--variance -1 | --variance",
        "--lengthscale 5miles | 5miles", "--degree 9 | --degree", "--rank 10 | disagree",
            "--lat y | lon, lat, v",
        "--space klein | klein", "--where nothing>1 | nothing", "--where v>9 | no usable rows",
            "--mean linear | linear",
        "--covariates c --set c=1 | 'c'", "--error lat | standard deviation", "--bogus | --bogus"
      },
      quoteCharacter = '"')
  void aBadOptionIsNamed(String option, String phrase) {
    Run.of(FIT + " " + option, file(GOOD), model()).assertRefused(phrase);
  }

  @Test
  void aFillValueIsPointedOut() {
    Path rows = file(GOOD + "3,3,-999\n");
    assertThat(Run.ok(FIT, rows, model()).err()).contains("--fill -999");
    assertThat(Run.ok(FIT + " --fill -999 --overwrite", rows, model()).json().get("rows").asInt())
        .isEqualTo(3);
  }

  @Test
  void degenerateDataGetAnAnswerOrTheirCause() {
    Run.of(FIT, file("lon,lat,v\n0,90,5\n"), model()).assertRefused("only observation");
    Run.of(FIT, file("lon,lat,v\n0,90,5\n3,3,5\n"), model())
        .assertRefused("Every observation equals 5");
    Run.of(FIT, file("lon,lat,v\n"), model()).assertRefused("rows");
    assertThat(
            Run.ok(FIT, file("lon,lat,v\n1,1,5\n1,1,6\n361,1,7\n"), model())
                .json()
                .at("/trend/intercept")
                .asDouble())
        .isCloseTo(6, within(1e-6));
  }

  @Test
  void aJobTooLargeForMemoryIsRefusedBeforeTheRowsAreRead() {
    Run.of("fit --degree 400 --input %s --value v --output %s", file(GOOD + "1,95,3\n"), model())
        .assertRefused("GB", "--driver-memory", "--degree");
  }

  @Test
  void existingOutputSurvives() throws IOException {
    Path rows = file(GOOD);
    Run.ok(FIT, rows, model());
    String before = Run.ok("inspect %s", model()).out();
    Run.of(FIT, rows, model()).assertRefused("--overwrite");
    Run.of(FIT + " --overwrite", file(GOOD + "1,95,3\n"), model()).assertRefused("95");
    assertThat(Run.ok("inspect %s", model()).out()).isEqualTo(before);

    Path link = Files.createSymbolicLink(folder.resolve("link"), folder);
    Run.of(
            "predict --model %s --input %s --overwrite --output %s",
            model(), rows, link.resolve("rows.csv"))
        .assertRefused("replace the input");
    Run.text(model().resolve("notes.txt"), "mine");
    Run.of(FIT + " --overwrite", rows, model()).assertRefused("notes.txt", "did not write");
    Run.of(FIT, rows, rows.resolve("inside-a-file")).assertRefused("Cannot write");
    Run.of("predict --model %s --grid 30 --output %s", model(), folder.resolve("map.bmp"))
        .assertRefused(".png");
  }

  @Test
  void aReplacementThatWasCutShortIsUndone() throws IOException {
    Run.ok(FIT, file(GOOD), model());
    Files.move(model(), folder.resolve(".model.whittle-old"));
    assertThat(Run.ok("inspect %s", model()).json().get("rows").asInt()).isEqualTo(3);
  }

  @Test
  void aNewerOrDamagedModelIsRefused() throws IOException {
    Run.ok(FIT, file(GOOD), model());
    Path arrays = model().resolve("arrays.parquet");
    Files.deleteIfExists(model().resolve(".arrays.parquet.crc"));
    byte[] whole = Files.readAllBytes(arrays);
    byte[] flipped = whole.clone();
    flipped[whole.length / 3] ^= 1;
    for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, whole.length / 2), new byte[0])) {
      Files.write(arrays, damaged);
      Run.of("inspect %s", model()).assertRefused("arrays.parquet", "damaged");
    }
    Path json = model().resolve("model.json");
    Run.text(
        json,
        Files.readString(json).replaceFirst("\"formatVersion\": \\d+", "\"formatVersion\": 99"));
    Run.of("inspect %s", model()).assertRefused("version 99");
    Run.text(json, "{\"format\": ");
    Run.of("inspect %s", model()).assertRefused("model.json");
    Run.of("inspect %s", folder).assertRefused("not a whittle model");
  }

  @Test
  void missingOrDamagedFilesAreNamed() throws IOException {
    Run.of(FIT, folder.resolve("absent*.csv"), model()).assertRefused("absent*.csv");
    Run.of(FIT, Run.text(folder.resolve("cut.parquet"), "PAR1 and no more"), model())
        .assertRefused("cut.parquet");
  }

  @Test
  void aCommandInAnotherProgramsSparkThrowsAndLeavesItRunning() {
    SparkSession spark = Fixtures.spark();
    assertThatThrownBy(() -> Main.main(new String[] {"inspect", "no-such-model"}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no-such-model");
    assertThat(spark.sparkContext().isStopped()).isFalse();
  }
}
