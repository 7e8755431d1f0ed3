package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Slow;
import dev.whittle.io.JsonFile;
import dev.whittle.table.Extent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Platforms and first guesses, on a synthetic sea whose truth is known. */
class BlendTest {
  private static final Extent BOX = Extent.between(-45, -33, 20, 30);
  private static final SyntheticSea SEA = new SyntheticSea(field(0), BOX);
  private static final String FIT =
      "fit --input %s --value sst --units K --error err --platform platform --overwrite --output"
          + " %s";

  @TempDir static Path folder;
  private static Path train;
  private static Path truth;
  private static Path model;
  private static Run fit;
  private static List<String> heldOut;

  @BeforeAll
  static void fitWithoutAGuess() {
    List<String> pixels = new ArrayList<>(SEA.satellite(2));
    Collections.shuffle(pixels, new Random(1));
    heldOut = List.copyOf(pixels.subList(0, 250));
    train =
        table(
            "train.csv",
            Stream.of(
                    pixels.subList(250, pixels.size()),
                    SEA.scattered("buoy", 150, 1),
                    SEA.scattered("ship", 400, 1))
                .flatMap(List::stream)
                .toList());
    truth = SEA.writeTruth(folder.resolve("truth.csv"), 2);
    model = folder.resolve("model");
    fit = Run.ok(FIT + " --rejected %s", train, model, folder.resolve("rejected.csv"));
  }

  /** The moving field, with lasting detail that no one day's rows can draw under cloud. */
  private static DoubleBinaryOperator field(int day) {
    DoubleBinaryOperator moving = SyntheticSea.moving(day, 1);
    DoubleBinaryOperator detail = SyntheticSea.waves(0.6, 20);
    return (lon, lat) -> moving.applyAsDouble(lon, lat) + 0.5 * detail.applyAsDouble(lon, lat);
  }

  private static Path table(String name, List<String> rows) {
    return SyntheticSea.write(folder.resolve(name), SyntheticSea.HEADER, rows);
  }

  private static Path out() {
    return folder.resolve("out.csv");
  }

  private static SyntheticSea.Skill skill(Path of, Path targets, boolean inGaps) {
    Run.ok("predict --model %s --input %s --overwrite --output %s", of, targets, out());
    return SyntheticSea.Skill.of(out(), inGaps);
  }

  private static JsonNode platform(JsonNode described, String name) {
    return JsonFile.elements(described.get("platforms"))
        .filter(own -> own.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void eachPlatformGetsItsBiasAndItsError() {
    JsonNode json = fit.json();
    assertThat(json.at("/blend/reference").asText()).isEqualTo("buoy");
    SyntheticSea.BIASES.forEach(
        (name, bias) ->
            assertThat(platform(json, name).get("bias").asDouble())
                .as(name)
                .isCloseTo(bias, within(0.12)));
    assertThat(platform(json, "ship").get("errorSd").asDouble()).isCloseTo(0.8, within(0.1));
    assertThat(platform(json, "satellite").get("independentSd").asDouble())
        .isCloseTo(0.15, within(0.03));
    assertThat(platform(json, "satellite").get("correlatedSd").asDouble())
        .isCloseTo(0.3, within(0.07));
    assertThat(platform(json, "buoy").get("correlatedSd").asDouble()).isZero();
    assertThat(Run.ok("inspect %s", model).json()).isEqualTo(json);
  }

  @Test
  void intervalsCoverEachPlatformAndTheField() {
    for (List<String> rows :
        List.of(heldOut, SEA.scattered("buoy", 600, 5), SEA.scattered("ship", 600, 5))) {
      assertThat(
              Run.ok("evaluate --model %s --input %s", model, table("test.csv", rows))
                  .json()
                  .get("coverage95")
                  .asDouble())
          .as(rows.get(0))
          .isBetween(0.89, 0.985);
    }
    assertThat(skill(model, truth, true).coverage()).isGreaterThan(0.9);
    SyntheticSea.Skill clear = SyntheticSea.Skill.of(out(), false);
    assertThat(clear.coverage()).isGreaterThan(0.9);
    assertThat(clear.rmse()).as("buoys take off part of the satellite's 0.3").isLessThan(0.24);
  }

  @Test
  void grossErrorsAreSetAsideAndWritten() throws IOException {
    Path rejected = folder.resolve("rejected.csv");
    Function<Path, Long> gross =
        file -> {
          double[] lons = Run.column(file, "lon");
          double[] lats = Run.column(file, "lat");
          double[] values = Run.column(file, "sst");
          return IntStream.range(0, lons.length)
              .filter(i -> Math.abs(values[i] - SEA.truth().applyAsDouble(lons[i], lats[i])) > 5)
              .count();
        };
    assertThat(gross.apply(rejected)).isEqualTo(gross.apply(train)).isPositive();
    assertThat(Run.column(rejected, "check_sds")).hasSizeLessThan(25);
    assertThat(Files.readString(rejected)).contains("outlier");
    assertThat(fit.err()).contains("warning: The check sets aside");
  }

  @Test
  @Slow
  void laterRowsNameTheirPlatformAndAreChecked() {
    Path next = folder.resolve("next");
    List<String> rows = new ArrayList<>(SEA.scattered("buoy", 100, 9));
    rows.add("-40,25,350,0.2,buoy");
    JsonNode json =
        Run.ok("update --model %s --input %s --output %s", model, table("more.csv", rows), next)
            .json();
    assertThat(platform(json, "buoy").get("rejected").asLong())
        .isGreaterThan(platform(fit.json(), "buoy").get("rejected").asLong());
    assertThat(skill(next, truth, true).rmse()).isLessThan(skill(model, truth, true).rmse());
    Run.of("update --model %s --input %s --value truth --overwrite --output %s", model, truth, next)
        .assertRefused("--platform", "ship");
  }

  @Test
  @Slow
  void aGoodGuessHelpsAndAPoorOneDoesNoHarm() throws IOException {
    double alone = skill(model, truth, true).rmse();
    Path guessed = folder.resolve("guessed");
    DoubleBinaryOperator error = SyntheticSea.waves(2, 7);
    Run.ok(
        FIT + " --first-guess %s",
        train,
        guessed,
        SEA.writeGuess(
            folder.resolve("good.nc"),
            (lon, lat) ->
                SEA.truth().applyAsDouble(lon, lat) + 0.2 * error.applyAsDouble(lon, lat)));
    assertThat(skill(guessed, truth, true).rmse()).isLessThan(0.8 * alone);

    // The guess is part of the mean, so it is part of the gradient and of each draw.
    Path pair = Run.text(folder.resolve("pair.csv"), "lon,lat\n-40.03,25.02\n-40.03,25.04\n");
    Run.ok(
        "predict --model %s --input %s --gradient --overwrite --output %s", guessed, pair, out());
    double[] means = Run.column(out(), "mean");
    assertThat(Run.column(out(), "gradient_north")[0])
        .isCloseTo((means[1] - means[0]) / 2.224, within(0.001));
    double sd = Run.column(out(), "sd")[0];
    Run.ok(
        "sample --model %s --input %s --count 200 --overwrite --output %s", guessed, pair, out());
    assertThat(
            Waves.rms(
                    IntStream.rangeClosed(1, 200)
                        .mapToDouble(k -> Run.column(out(), "sample_" + k)[0])
                        .toArray(),
                    k -> means[0])
                / sd)
        .isCloseTo(1, within(0.2));

    JsonNode json =
        Run.ok(
                FIT + " --first-guess %s",
                train,
                guessed,
                SEA.writeGuess(folder.resolve("poor.nc"), SyntheticSea.moving(0, 50)))
            .json();
    assertThat(json.at("/blend/trust/0").asDouble()).isLessThan(0.3);
    assertThat(skill(guessed, truth, true).rmse()).isLessThan(1.05 * alone);
  }

  @Test
  @Slow
  void daysThatStartFromTheLastStayHonestWhereNothingWasEverSeen() {
    Path last = model;
    long[] sizes = new long[3];
    Path targets = truth;
    for (int day = 1; day <= sizes.length; day++) {
      SyntheticSea sea = new SyntheticSea(field(day), BOX);
      Path today = folder.resolve("day" + day);
      Run.ok(
          FIT + " --first-guess %s",
          table(
              "day.csv",
              Stream.concat(
                      sea.satellite(1000L * day).stream(), sea.scattered("buoy", 40, day).stream())
                  .toList()),
          today,
          last);
      sizes[day - 1] = FileUtils.sizeOfDirectory(today.toFile());
      targets = sea.writeTruth(folder.resolve("today.csv"), 1000L * day);
      last = today;
    }
    assertThat((double) sizes[2]).isLessThan(1.5 * sizes[0]);
    SyntheticSea.Skill cycled = skill(last, targets, true);
    Run.ok(FIT, folder.resolve("day.csv"), folder.resolve("alone"));
    assertThat(cycled.rmse())
        .isLessThan(0.8 * skill(folder.resolve("alone"), targets, true).rmse());
    assertThat(cycled.coverage()).isGreaterThan(0.88);
    Path beyond =
        new SyntheticSea(field(sizes.length), Extent.between(-32, -24, 20, 30))
            .writeTruth(folder.resolve("beyond.csv"), 2);
    skill(model, beyond, true);
    double[] first = Run.column(out(), "sd");
    skill(last, beyond, true);
    double[] now = Run.column(out(), "sd");
    assertThat(Waves.rms(now, i -> 0) / Waves.rms(first, i -> 0))
        .as("the days add nothing there")
        .isBetween(0.85, 1.5);
  }

  @Test
  @Slow
  void statedErrorsThatAreNotIndependentStayInSdButRelativeWeightsDoNot() {
    List<String> smooth =
        SEA.satellite(2).stream().limit(500).map(row -> row.replace("0.335", "2")).toList();
    Path alone = folder.resolve("one");
    String fitAlone = "fit --input %s --value sst --error err --overwrite --output %s";
    Path among = table("among.csv", smooth.subList(100, 101));
    assertThat(Run.ok(fitAlone, table("smooth.csv", smooth), alone).err())
        .contains("relative weights", "--units");
    Run.ok("predict --model %s --input %s --overwrite --output %s", alone, among, out());
    double mean = Run.column(out(), "mean")[0];
    assertThat(Run.column(out(), "sd")[0]).isLessThan(0.15);
    Run.ok(fitAlone + " --units K", folder.resolve("smooth.csv"), alone);
    Run.ok("predict --model %s --input %s --overwrite --output %s", alone, among, out());
    assertThat(Run.column(out(), "mean")[0]).isCloseTo(mean, within(1e-9));
    assertThat(Run.column(out(), "sd")[0]).isCloseTo(2, within(0.05));
    Path later = table("later.csv", smooth.stream().map(row -> row.substring(1)).toList());
    Run.ok(
        "update --model %s --input %s --overwrite --output %s",
        alone, later, folder.resolve("two"));
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        folder.resolve("two"), later, out());
    assertThat(Run.column(out(), "sd")[100])
        .as("under a later swath elsewhere")
        .isCloseTo(2, within(0.05));
    // The error is shared, so averaging over a degree takes little off it.
    Run.ok(
        "aggregate --model %s --input %s --overwrite --output %s",
        alone, table("few.csv", smooth.subList(100, 103)), out());
    assertThat(Run.column(out(), "sd")[0]).isBetween(1.5, 2.0);
  }

  @Test
  void theAnalysisIsAGhrsstFile() throws IOException {
    Path file = folder.resolve("l4.nc");
    String grid = " --grid 1 --region -20,-9,20,29";
    Run.ok(
        "predict --model %s --format ghrsst --times 2019-08-21T12:00 --attribute"
            + " institution=Nowhere --output %s"
            + grid,
        model,
        file);
    Run.ok("predict --model %s --mask land --overwrite --output %s" + grid, model, out());
    Path read = folder.resolve("read.csv");
    Run.ok("convert --input %s --time time --error analysis_error --output %s", file, read);
    assertThat(Run.column(read, "lon"))
        .containsExactly(Run.column(out(), "lon"))
        .hasSizeBetween(10, 98);
    assertThat(Run.column(read, "value"))
        .containsExactly(Run.column(out(), "mean"), within(0.0051));
    assertThat(Run.column(read, "error")).containsExactly(Run.column(out(), "sd"), within(0.0051));
    assertThat(Files.readString(read)).contains("2019-08-21T12:00:00Z");
    Run.ok("convert --input %s --value mask --where mask=2 --overwrite --output %s", file, read);
    assertThat(Run.column(read, "value")).hasSize(99 - Run.column(out(), "lon").length);
    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
        .contains("Nowhere", "gds_version_id", "sea_ice_fraction");
    Run.of("predict --model %s --format ghrsst --overwrite --output %s" + grid, model, file)
        .assertRefused("--times");
  }

  @Test
  void theReportGivesThePlatformsAndEveryLengthInKilometres() throws IOException {
    Path page = folder.resolve("report.html");
    Run.ok("report --model %s --region -45,-33,20,20.5 --output %s", model, page);
    JsonNode json = fit.json();
    double whole =
        Math.sqrt(json.get("variance").asDouble() + json.get("large.variance").asDouble());
    assertThat(Run.page(page))
        .contains(
            "<th>satellite</th><td>"
                + String.format(
                    Locale.ROOT, "%,d", platform(json, "satellite").get("rows").asLong()),
            String.format(Locale.ROOT, "<dt>prior sd</dt><dd><b>%.3g</b> K", whole))
        .containsPattern("large north lengthscale</dt><dd><b>[\\d,.]+</b> km");
  }

  @Test
  void aModelWithAnOffsetIsDrawnFromAGridOfIt() throws IOException {
    Path guess = SEA.writeGuess(folder.resolve("offset.nc"), SEA.truth());
    Path offset = folder.resolve("offset");
    Path rows =
        Run.text(
            folder.resolve("offset.csv"), "lon,lat,value,guess\n-40,25,291,290\n-39,24,281,280\n");
    Run.ok(
        "fit --input %s --offset guess --units K --variance 1 --noise 1 --lengthscale 1 --nu 1"
            + " --output %s",
        rows, offset);
    for (String targets :
        List.of(
            "--input " + guess + " --offset sst",
            "--grid 0.25 --region -45,-44,20,21 --first-guess " + guess)) {
      Run.ok(
          "predict --model %s --overwrite --output %s " + targets,
          offset,
          folder.resolve("drawn.nc"));
      Run.ok("convert --input %s --overwrite --output %s", folder.resolve("drawn.nc"), out());
      assertThat(Run.column(out(), "value")[5])
          .isCloseTo(
              1
                  + SEA.truth()
                      .applyAsDouble(Run.column(out(), "lon")[5], Run.column(out(), "lat")[5]),
              within(1e-6));
    }
  }

  /**
   * Where platforms disagree, a kernel that is learnt from both takes that for roughness, and the
   * noise for nothing.
   */
  @Test
  @Slow
  void aFewRowsStillShowTheirNoise() {
    SyntheticSea sea =
        new SyntheticSea(SyntheticSea.moving(0, 6), Extent.between(-134, -130, 42, 46));
    JsonNode json =
        Run.ok(
                FIT,
                table(
                    "small.csv",
                    Stream.concat(sea.satellite(6).stream(), sea.scattered("buoy", 30, 0).stream())
                        .toList()),
                folder.resolve("small"))
            .json();
    assertThat(platform(json, "satellite").get("independentSd").asDouble())
        .isCloseTo(0.15, within(0.04));
  }

  @Test
  @Slow
  void twoSatellitesWithNoYardstickShareTheirDisagreement() {
    SyntheticSea sea =
        new SyntheticSea(SyntheticSea.moving(0, 6), Extent.between(-140, -132, 40, 46));
    Path rows =
        table(
            "pair.csv",
            Stream.concat(
                    sea.satellite(6).stream(),
                    sea.satellite(7).stream().map(row -> row.replace("satellite", "second")))
                .toList());
    JsonNode json =
        Run.ok(
                "fit --input %s --value sst --platform platform --output %s",
                rows, folder.resolve("pair"))
            .json();
    for (String name : List.of("satellite", "second")) {
      assertThat(platform(json, name).get("correlatedSd").asDouble()).as(name).isBetween(0.12, 0.5);
    }
  }
}
