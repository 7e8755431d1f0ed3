package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models over time, through the commands. The data are synthetic. */
class TimeTest {
  /** A whole kernel, so that nothing is learnt. */
  private static final String KERNEL =
      " --nu 1 --lengthscale 2 --variance 1 --noise 0.1 --timescale 0.05 --parameter"
          + " lasting.variance=25";

  private static final String DAILY =
      KERNEL + " --cycle 1d --parameter cycle1.variance=100 --parameter cycle1.time.lengthscale=1h";

  @TempDir Path folder;
  private final Random random = new Random(1);
  private Path edges;
  private Path model;

  @BeforeEach
  void drawTheRoads() {
    edges = Run.text(folder.resolve("edges.csv"), "source,target\n1,2\n2,3\n2,4\n");
    model = folder.resolve("model");
  }

  /** A speed with a jam at 7 and 8 o'clock. */
  private double speed(int node, int hour) {
    return 55
        + 2 * node
        - (hour % 24 == 7 || hour % 24 == 8 ? 40 : 0)
        + 0.3 * random.nextGaussian();
  }

  /** A table with a column for each node, over some hours. */
  private Path wide(
      String name, int from, int to, IntFunction<String> time, IntUnaryOperator clock) {
    return Run.text(
        folder.resolve(name),
        IntStream.range(from, to)
            .mapToObj(
                hour ->
                    time.apply(hour)
                        + IntStream.rangeClosed(1, 4)
                            .mapToObj(node -> "," + speed(node, clock.applyAsInt(hour)))
                            .collect(Collectors.joining()))
            .collect(Collectors.joining("\n", "when,1,2,3,4\n", "\n")));
  }

  private Path dated(String name, int from, int to) {
    return wide(
        name,
        from,
        to,
        hour -> Instant.parse("2024-01-01T00:00:00Z").plusSeconds(3600L * hour).toString(),
        hour -> hour);
  }

  private Path predict(String targets) {
    Path out = folder.resolve("out.csv");
    Run.ok(
        "predict --model %s --input %s --output %s --overwrite",
        model, Run.text(folder.resolve("targets.csv"), targets), out);
    return out;
  }

  @Test
  void aDailyCycleIsFoundUnaskedAndForecastsAnyDay() throws IOException {
    Run fit =
        Run.ok(
            "fit --graph %s --input %s --time when --nu 1 --output %s",
            edges, dated("week.csv", 0, 168), model);

    assertThat(fit.json().at("/parts/cycles").toString()).isEqualTo("[1.0]");
    assertThat(fit.err()).contains("168 steps").doesNotContain("warning");
    Path out = predict("node,when\n1,2024-01-03T07:00\n1,2025-06-01T08:00\n1,2025-06-01T12:00\n");
    assertThat(Run.column(out, "mean")).containsExactly(new double[] {17, 17, 57}, within(1.0));

    Path page = folder.resolve("report.html");
    Run.ok("report --model %s --output %s", model, page);
    assertThat(Run.page(page))
        .contains("The series at node", "class='band'", "A cycle there")
        .doesNotContain("NaN");
  }

  @Test
  void targetsAtManySitesKeepTheirOrder() {
    int sites = 1200;
    double[] nodes = IntStream.range(0, sites).asDoubleStream().toArray();
    Path road =
        Run.csv(
            folder.resolve("road.csv"),
            "source,target",
            nodes,
            Arrays.stream(nodes).map(node -> node + 1).toArray());
    int[] cells = IntStream.range(0, 3 * sites).map(k -> 7 * k % (3 * sites)).toArray();
    double[] values = random.doubles(cells.length).toArray();
    Path rows =
        Run.csv(
            folder.resolve("rows.csv"),
            "node,when,value",
            Arrays.stream(cells).mapToDouble(cell -> cell / 3).toArray(),
            Arrays.stream(cells).mapToDouble(cell -> cell % 3).toArray(),
            values);
    Path out = folder.resolve("out.csv");

    Run.ok(
        "fit --graph %s --input %s --time when --stationary --output %s"
            + KERNEL.replace("noise 0.1", "noise 1e-6"),
        road,
        rows,
        model);
    Run.ok("predict --model %s --input %s --output %s", model, rows, out);

    assertThat(Run.column(out, "mean")).containsExactly(values, within(1e-3));
  }

  @Test
  void aCycleFollowsTheLocalClockAcrossAChangeOfOffset() {
    ZonedDateTime start = ZonedDateTime.parse("2024-03-06T00:00-08:00[America/Los_Angeles]");
    Path rows =
        wide(
            "local.csv",
            0,
            24 * 7,
            hour -> start.plusHours(hour).toOffsetDateTime().toString(),
            hour -> start.plusHours(hour).getHour());
    Run.ok("fit --graph %s --input %s --time when --output %s" + DAILY, edges, rows, model);

    Path out =
        predict(
            "node,when\n"
                + "1,2024-04-01T07:00-07:00\n"
                + "1,2024-04-01T14:00Z\n"
                + "1,2024-04-01T09:00-07:00\n"
                + "1,2024-12-01T08:00-08:00\n");

    assertThat(Run.column(out, "mean")).containsExactly(new double[] {17, 17, 57, 17}, within(2.0));
  }

  @Test
  @Slow
  void rollingForecastsAreScoredBesidePersistence() {
    Run.ok(
        "fit --graph %s --input %s --time when --output %s" + DAILY,
        edges,
        dated("early.csv", 0, 101),
        model);

    JsonNode ahead =
        Run.ok("evaluate --model %s --input %s --ahead 2h,1h", model, dated("all.csv", 0, 108))
            .json()
            .get("ahead");

    // The origins are 5, 7 and 9 o'clock, so two of the three forecasts of two hours cross an edge
    // of the jam.
    assertThat(ahead.findValuesAsText("horizon")).containsExactly("1h", "2h");
    assertThat(ahead.findValuesAsText("origins")).containsExactly("3", "3");
    assertThat(ahead.get(0).get("persistenceRmse").asDouble()).isLessThan(1);
    assertThat(ahead.get(1).get("persistenceRmse").asDouble())
        .isCloseTo(40 * Math.sqrt(2.0 / 3), within(1.0));
    assertThat(ahead.get(1).get("rmse").asDouble()).isLessThan(2);
    Run.of("evaluate --model %s --input %s --ahead 1h", model, folder.resolve("early.csv"))
        .assertRefused("after the model's last");
    assertThat(
            Run.ok("evaluate --model %s --input %s --folds 2", model, folder.resolve("early.csv"))
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(404);
  }

  @Test
  void updatesMoveAModelForwardAndItStopsGrowing() {
    Run.ok(
        "fit --graph %s --input %s --time when --output %s" + DAILY,
        edges,
        dated("0.csv", 0, 240),
        model);
    Run last = null;
    for (int k = 1; k <= 3; k++) {
      Path next = folder.resolve("model-" + k);
      last =
          Run.ok(
              "update --model %s --input %s --output %s",
              model, dated(k + ".csv", 240 * k, 240 * k + 240), next);
      model = next;
    }

    assertThat(last.json().get("rows").asInt()).isEqualTo(4 * 960);
    assertThat(last.err()).contains("keeps its latest 2,000 cells", "96 averages");
    assertThat(Run.column(predict("node,when\n1,2024-03-01T07:00\n"), "mean")[0])
        .isCloseTo(17, within(1.0));
  }

  @Test
  void aStreamMovesASumOfPartsForward() throws IOException {
    Run.ok(
        "fit --graph %s --input %s --time when --output %s" + DAILY,
        edges,
        dated("0.csv", 0, 48),
        model);
    Path watched = Files.createDirectory(folder.resolve("watched"));
    dated("watched/1.csv", 48, 96);
    dated("watched/2.csv", 96, 144);
    Path live = folder.resolve("live");
    Run stream =
        Run.ok(
            "stream --once --batch-files 1 --model %s --input %s --output %s",
            model, watched, live);
    assertThat(stream.json().get("rows").asInt()).isEqualTo(4 * 144);
    model = live;
    assertThat(Run.column(predict("node,when\n1,2024-01-09T07:00\n"), "mean")[0])
        .isCloseTo(17, within(1.0));
  }

  @Test
  void replicatesShareOnlyWhatLasts() {
    Path rows =
        Run.text(
            folder.resolve("days.csv"),
            "node,day,value\n"
                + IntStream.range(0, 80)
                    .mapToObj(
                        k ->
                            (1 + k % 4)
                                + ",day "
                                + k / 4
                                + ","
                                + (10 * (k % 4) + (k / 4 == 3 ? 4 : 0)))
                    .collect(Collectors.joining("\n")));
    Run.ok(
        "fit --graph %s --input %s --replicates day --output %s --nu 1 --lengthscale 2 --variance 1"
            + " --noise 0.01 --parameter lasting.variance=400",
        edges, rows, model);

    Path named = predict("node,day\n2,day 3\n2,day 4\n2,tomorrow\n");
    assertThat(Run.column(named, "mean")).containsExactly(new double[] {14, 10, 10.2}, within(0.1));
    double[] sds = Run.column(named, "sd");
    assertThat(sds[2]).isGreaterThan(5 * sds[1]);
    assertThat(Run.column(predict("node\n2\n"), "sd")[0]).isCloseTo(sds[2], within(1e-9));
  }

  @Test
  void aWideTableLosesNoColumnSilently() {
    Path rows =
        Run.text(folder.resolve("wide.csv"), "step,1,2,9,weather\n0,60,61,30,dry\n1,55,,31,wet\n");
    Run fit =
        Run.ok(
            "fit --graph %s --input %s --time step --value speed --output %s" + KERNEL,
            edges,
            rows,
            model);

    assertThat(fit.json().get("rows").asInt()).isEqualTo(5);
    assertThat(fit.err()).contains("not used: weather", "such as 9");
    assertThat(Run.column(predict("node,step\n9,1\n"), "mean")[0]).isCloseTo(31, within(0.5));
    Run.of(
            "fit --graph %s --input %s --time step --cycle 1d --output %s",
            edges, rows, folder.resolve("other"))
        .assertRefused("--cycle 1d", "plain numbers");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--rank 4", "--resolution spectral --nu inf", "--time-rank 24"})
  void aBasisInTimeWarnsAndNeverExplodes(String basis) {
    Path rows = wide("hours.csv", 0, 105, Integer::toString, hour -> hour);
    Run fit =
        Run.ok(
            "fit --graph %s --input %s --time when --laplacian unnormalized --output %s " + basis,
            edges,
            rows,
            model);

    assertThat(fit.err()).contains("functions of time cannot draw");
    assertThat(fit.json().get("variance").asDouble()).isLessThan(25 * 160);
    Path out = predict("node,when\n1,106\n1,112\n1,117\n1,5000\n1,-40\n");
    assertThat(Arrays.stream(Run.column(out, "mean")).boxed())
        .allMatch(mean -> mean > 0 && mean < 75);
    assertThat(Run.column(out, "sd_total")[3]).isBetween(8.0, 20.0);
  }

  @Test
  void theEvidenceChoosesWhetherTheVarianceFollowsTheDegree() {
    // The weights change along one road, but every stretch varies as much, which D − W cannot have.
    StringBuilder graph = new StringBuilder("source,target,weight\n");
    StringBuilder rows = new StringBuilder("node,value\n");
    double level = 0;
    for (int node = 0; node < 200; node++) {
      graph
          .append(node)
          .append(',')
          .append(node + 1)
          .append(node / 50 % 2 == 0 ? ",100\n" : ",0.01\n");
      level = 0.9 * level + random.nextGaussian();
      rows.append(node).append(',').append(level).append('\n');
    }
    String line = "fit --graph %s --input %s --output %s --overwrite ";
    Object[] files = {
      Run.text(edges, graph.toString()),
      Run.text(folder.resolve("rows.csv"), rows.toString()),
      model
    };

    assertThat(Run.ok(line, files).err()).contains("Using --laplacian normalized");
    assertThat(Run.ok("inspect %s", model).json().at("/graph/laplacian").asText())
        .isEqualTo("normalized");
    Run.ok(line + "--nu 1", files);
    assertThat(Run.ok("inspect %s", model).json().at("/graph/laplacian").asText())
        .isEqualTo("unnormalized");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--mesh mesh.obj --node node",
        "--graph edges.csv --likelihood student-t",
        "--graph edges.csv --likelihood poisson --steps 6"
      })
  void theSumOfPartsServesOtherSpacesLikelihoodsAndCommands(String options) {
    Path frozen = Path.of("src/test/resources/frozen");
    String[] words = options.split(" ", 3);
    Path rows =
        Run.text(
            folder.resolve("counts.csv"),
            IntStream.range(0, 60)
                .mapToObj(
                    k -> (1 + k % 3) + "," + k / 3 + "," + (20 + 10 * (k % 3) + random.nextInt(3)))
                .collect(Collectors.joining("\n", "node,day,value\n", "\n")));
    Run fit =
        Run.ok(
            "fit %s %s --input %s --time day --nu 1 --output %s " + words[2],
            words[0],
            frozen.resolve(words[1]),
            rows,
            model);

    assertThat(fit.json().has("parts")).isTrue();
    assertThat(Run.column(predict("node,day\n1,5.5\n3,400\n"), "mean"))
        .containsExactly(new double[] {21, 41}, within(3.0));
    Path targets = folder.resolve("targets.csv");
    Run.ok("sample --model %s --input %s --output %s", model, targets, folder.resolve("draw.csv"));
    assertThat(Run.column(folder.resolve("draw.csv"), "sample_1"))
        .containsExactly(new double[] {21, 41}, within(10.0));
    Run.ok(
        "suggest --model %s --input %s --count 1 --output %s",
        model, targets, folder.resolve("next.csv"));
    assertThat(Run.column(folder.resolve("next.csv"), "day")).containsExactly(400);
  }
}
