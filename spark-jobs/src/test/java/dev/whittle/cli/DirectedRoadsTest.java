package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Directions, classes, ways and probes, through the commands. The data are synthetic. */
class DirectedRoadsTest {
  private static final String FIXED = " --nu 1 --lengthscale 3 --variance 900 --noise 1";

  @TempDir Path folder;

  private final Random random = new Random(1);

  private Path file(String name, String text) {
    return Run.text(folder.resolve(name), text);
  }

  private Path rows(String header, int count, IntFunction<String> row) {
    return file(
        "rows.csv",
        IntStream.range(0, count)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Run fit(Path graph, Path rows, String options) {
    return Run.ok(
        "fit --graph %s --input %s --value speed --overwrite --output %s " + options.strip(),
        graph,
        rows,
        folder.resolve("model"));
  }

  private Run predict(String targets, Object... arguments) {
    return Run.of(
        "predict --model %s --overwrite --output %s " + targets,
        Stream.concat(
                Stream.of(folder.resolve("model"), folder.resolve("out.csv")), Stream.of(arguments))
            .toArray());
  }

  private double[] predicted(String targets, String column) {
    assertThat(predict("--input %s", file("targets.csv", targets)).status()).isZero();
    return Run.column(folder.resolve("out.csv"), column);
  }

  private Path avenue() {
    return file(
        "edges.csv",
        IntStream.range(0, 30)
            .mapToObj(k -> k + "," + (k + 1))
            .collect(Collectors.joining("\n", "source,target\n", "\n")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--resolution full", "--rank 30", "--time hour --nu 1"})
  void aJamAndItsFreeOppositeStayApart(String options) {
    Path rows =
        rows(
            "source,target,hour,speed",
            180,
            k ->
                (k / 6 + k % 2)
                    + ","
                    + (k / 6 + 1 - k % 2)
                    + ","
                    + k % 3
                    + ","
                    + (15 + 50 * (k % 2) + random.nextGaussian()));
    assertThat(fit(avenue(), rows, options + " --directed").err())
        .doesNotContain("directions clearly differ");
    assertThat(predicted("source,target,hour\n4,5,1\n5,4,1\n", "mean"))
        .containsExactly(new double[] {15, 65}, within(1.5));
  }

  @Test
  void theCouplingOfDirectionsIsLearntAndOnlyAClearDifferenceIsWarnedOf() {
    IntFunction<String> ends = k -> (k / 2 + k % 2) + "," + (k / 2 + 1 - k % 2) + ",";
    double[] own = random.doubles(30, 30, 70).toArray();
    // The last road is seen in one direction only.
    Path alike =
        rows(
            "source,target,speed",
            59,
            k -> ends.apply(k) + (own[k / 2] + 0.3 * random.nextGaussian()));
    assertThat(fit(avenue(), alike, FIXED).err()).doesNotContain("directions clearly differ");
    fit(avenue(), alike, "--directed --nu 2");
    assertThat(predicted("source,target\n30,29\n", "mean")[0]).isCloseTo(own[29], within(3.0));
    Path apart =
        rows(
            "source,target,speed",
            59,
            k -> ends.apply(k) + (15 + 50 * (k % 2) + random.nextGaussian()));
    assertThat(fit(avenue(), apart, FIXED).err())
        .contains("directions clearly differ on 29 of the 29", "--directed");
    fit(avenue(), apart, "--directed --nu 2");
    assertThat(predicted("source,target\n30,29\n", "mean")[0]).isCloseTo(65, within(3.0));
  }

  /** The links of 0 ⇄ 1 ⇄ 2 in their order are 0→1, 1→0, 1→2 and 2→1. */
  @ParameterizedTest
  @ValueSource(strings = {"full", "spectral"})
  void equalsTheDenseGpOfItsTurns(String resolution) {
    fit(
        file("edges.csv", "source,target\n0,1\n1,2\n"),
        file("rows.csv", "source,target,speed\n0,1,10\n"),
        "--directed --opposite 0.25 --mean zero --nu 1 --lengthscale 2 --variance 4 --noise 1"
            + " --resolution "
            + resolution);
    double d = 0.5 + 1.25;
    RealMatrix inverse =
        MatrixUtils.inverse(
            MatrixUtils.createRealMatrix(
                new double[][] {
                  {d, -0.25, -1, 0}, {-0.25, d, 0, -1}, {-1, 0, d, -0.25}, {0, -1, -0.25, d}
                }));
    double[] prior = inverse.scalarMultiply(4 / inverse.getEntry(0, 0)).getColumn(0);
    assertThat(predict("--all").status()).isZero();
    assertThat(Run.column(folder.resolve("out.csv"), "mean"))
        .containsExactly(Arrays.stream(prior).map(k -> k * 10 / 5).toArray(), within(1e-8));
    assertThat(Run.column(folder.resolve("out.csv"), "sd"))
        .containsExactly(
            Arrays.stream(prior).map(k -> Math.sqrt(4 - k * k / 5)).toArray(), within(1e-8));
  }

  /** A motorway that runs east, a street 15 m north of it, and two roads between nodes 5 and 6. */
  private Path town() {
    return file(
        "town.osm",
"""
<osm><node id="1" lon="0" lat="0"/><node id="2" lon="0.01" lat="0"/><node id="3" lon="0" lat="0.000135"/><node id="4" lon="0.01" lat="0.000135"/>
<node id="5" lon="0" lat="0.01"/><node id="6" lon="0.01" lat="0.01"/><node id="7" lon="0.005" lat="0.014"/>
<way id="101"><nd ref="1"/><nd ref="2"/><tag k="highway" v="motorway"/><tag k="maxspeed" v="70 mph"/><tag k="name" v="=A1"/></way>
<way id="102"><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/></way>
<way id="103"><nd ref="5"/><nd ref="6"/><tag k="highway" v="trunk"/></way>
<way id="104"><nd ref="5"/><nd ref="7"/><nd ref="6"/><tag k="highway" v="tertiary"/></way></osm>
""");
  }

  private Path probes() {
    return rows(
        "lon,lat,heading,speed",
        200,
        k ->
            random.nextDouble(0, 0.01)
                + ","
                + (k % 2 * 0.000135 + 5e-5 * random.nextGaussian())
                + ","
                + (90 + 180 * (k % 2))
                + ","
                + (110 - 80 * (k % 2) + random.nextGaussian()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--directed", "--on segments --bearing heading"})
  void headingsAndCountsKeepAMotorwayFromTheStreetBesideIt(String options) {
    assertThat(fit(town(), probes(), options + FIXED).err()).contains("are ambiguous");
    assertThat(predicted("source,target\n1,2\n4,3\n", "mean"))
        .containsExactly(new double[] {110, 30}, within(2.0));
    assertThat(
            predicted(
                "lon,lat,heading\n0.005,0.0001,90\n0.005,0.00003,270\n0.005,0.000135,90\n", "way"))
        .containsExactly(101, 102, 102);
  }

  @Test
  void resultsCarryTheirOwnRoadsAttributesAndComeBackAsTargets() throws IOException {
    fit(town(), probes(), "--directed" + FIXED);
    predict("--all --where %s", "highway <> 'residential'");
    Path out = folder.resolve("out.csv");
    assertThat(Run.column(out, "way")).containsExactly(101, 103, 104, 103, 104);
    assertThat(Run.column(out, "maxspeed")).containsExactly(112.65, 90, 50, 90, 50);
    assertThat(Files.readString(out)).contains(",'=A1,");
    predict("--all");
    double[] means = Run.column(out, "mean");
    assertThat(predicted(Files.readString(out), "mean")).containsExactly(means);
    predict("--input %s", file("targets.csv", "source,target\n5,6\n")).assertRefused("keys [0, 1]");
    predict("--input %s", file("targets.csv", "source,target\n2,1\n")).assertRefused("one-way");
  }

  @Test
  void aHeadingThatIsNoNumberStopsOnlyAFitThatNeedsIt() {
    Path rows = file("rows.csv", "lon,lat,heading,speed\n0.001,0,E,100\n0.002,0,999,90\n");
    assertThat(fit(town(), rows, FIXED).json().get("rows").asInt()).isEqualTo(2);
    Run.of(
            "fit --graph %s --directed --input %s --value speed --output %s",
            town(), rows, folder.resolve("other"))
        .assertRefused("heading");
  }

  @Test
  void waysLocateRowsAndKeepParallelRoadsApart() {
    Path rows = file("rows.csv", "edge,speed\n103,90\n104,20\n101,110\n");
    assertThat(fit(town(), rows, "--directed --way edge" + FIXED).err())
        .contains("2 row(s) name a way that has several");
    assertThat(predicted("source,target,key\n5,6,0\n5,6,1\n", "mean"))
        .containsExactly(new double[] {90, 20}, within(1.0));
    predict("--input %s", file("targets.csv", "edge\n999\n"))
        .assertRefused("'999' is not a drivable way");
  }

  @Test
  void aClassComesFromTheGraphAndIsNeverReplacedSilently() {
    Path edges =
        file(
            "edges.csv",
            "source,target,highway\n"
                + "1,2,motorway\n"
                + "2,3,motorway\n"
                + "3,4,residential\n"
                + "4,5,residential\n"
                + "5,6,living_street\n"
                + "6,7,secondary\n");
    Path rows =
        file(
            "rows.csv",
            "source,target,lit,speed\n1,2,a,110\n1,2,b,110\n3,4,a,30\n3,4,b,30\n3,4,a,30\n");
    fit(edges, rows, "--covariates highway,lit --nu 1 --lengthscale 1 --variance 1 --noise 1");
    assertThat(predict("--all").err())
        .contains(
            "living_street is taken as residential",
            "secondary gets no result",
            "warning: The targets have no 'lit'");
    assertThat(Arrays.stream(Run.column(folder.resolve("out.csv"), "mean")).map(Math::rint).boxed())
        .containsExactly(110.0, 110.0, 30.0, 30.0, 30.0, Double.NaN);
    assertThat(
            fit(
                    edges,
                    file(
                        "rows.csv",
                        "source,target,highway,speed\n1,2,residential,1\n3,4,motorway,2\n"),
                    "--covariates highway" + FIXED)
                .err())
        .contains("differs from the graph's in 100%");
  }

  @Test
  void aModelOnNodesWritesLinesAndASpectrumKeepsItsDirections() throws IOException {
    Path model = folder.resolve("model");
    Path lines = folder.resolve("lines.geojson");
    fit(town(), file("rows.csv", "node,speed\n1,100\n2,60\n"), FIXED);
    Run.ok("predict --model %s --all --format lines --output %s", model, lines);
    JsonNode first = new ObjectMapper().readTree(lines.toFile()).at("/features/0");
    assertThat(first.at("/geometry/coordinates").toString()).isEqualTo("[[0.0,0.0],[0.01,0.0]]");
    assertThat(
            List.of(
                first.at("/properties/way").asDouble(),
                Math.rint(first.at("/properties/mean").asDouble())))
        .containsExactly(101.0, 80.0);
    Path spectrum = folder.resolve("spectrum");
    Run.ok("spectrum --graph %s --directed --output %s", town(), spectrum);
    Run.ok(
        "fit --spectrum %s --input %s --value speed --overwrite --output %s" + FIXED,
        spectrum,
        probes(),
        model);
    assertThat(predicted("source,target\n4,3\n", "mean")[0]).isCloseTo(30, within(2.0));
    Run.of(
            "fit --spectrum %s --opposite 5 --input %s --output %s",
            spectrum, probes(), folder.resolve("other"))
        .assertRefused("--opposite 0.01");
    Run.ok("report --model %s --output %s", model, folder.resolve("report.html"));
    assertThat(Run.page(folder.resolve("report.html")))
        .contains("on the directed segments of a graph", "segments apart")
        .doesNotContain("nodes");
  }
}
