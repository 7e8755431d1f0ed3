package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a synthetic field in a region across the date line, under a name that is HTML. */
class ReportTest {
  private static final String NAME = "<img id=planted src=x>'&lt;";

  @TempDir static Path folder;
  private static Path report;
  private static Path model;
  private static Path data;

  @BeforeAll
  static void write() {
    Random random = new Random(1);
    double[] lon = random.doubles(300, 160, 200).toArray();
    double[] lat = random.doubles(300, -10, 20).toArray();
    double[] value =
        Arrays.stream(lat).map(y -> Math.sin(y / 8) + 0.1 * random.nextGaussian()).toArray();
    data = Run.csv(folder.resolve("data.csv"), "lon,lat," + NAME, lon, lat, value);
    model = folder.resolve("model");
    report = folder.resolve("report.html");
    Run.ok(
        "fit --input %s --value %s --degree 12 --nu 2 --lengthscale 0.3 --variance 1 --noise 0.01"
            + " --output %s",
        data, NAME, model);
    Run.ok("report --model %s --input %s --output %s", model, data, report);
  }

  @Test
  void isSelfContainedAndKeepsNamesAsText() throws IOException {
    String page = Run.page(report);
    assertThat(page)
        .contains(
            "<h1>&lt;img id=planted src=x&gt;&#39;&amp;lt;</h1>",
            "Calibration",
            "Spectrum",
            "Kernel",
            "data.csv")
        .doesNotContain("<img id", "href=", "url(", "http:", "https:")
        .doesNotContainPattern("d='[^']*(NaN|Infinity)");
    assertThat(page).contains("default-src 'none'");
  }

  @Test
  void showsTheRegionAndTheScoresOfEvaluate() throws IOException {
    double rmse =
        Run.ok("evaluate --model %s --input %s", model, data).json().get("rmse").asDouble();
    assertThat(Run.page(report))
        .contains(String.format(Locale.ROOT, "RMSE</dt><dd><b>%.3g</b>", rmse));
  }
}
