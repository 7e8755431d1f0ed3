package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.distributed.EigenJob;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.ml.FourierFeatures;
import dev.whittle.ml.GaussianProcess;
import dev.whittle.space.nodal.NodeSpectrum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphJobTest {
  private static final String KERNEL = " --nu 2 --lengthscale 2 --variance 4 --noise 0.1";

  @TempDir Path folder;

  private Path file(String name, String... lines) {
    return Run.text(folder.resolve(name), String.join("\n", lines) + "\n");
  }

  private Path predictAll(Path model) {
    Path out = folder.resolve(model.getFileName() + ".csv");
    Run.ok("predict --all --model %s --output %s", model, out);
    return out;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-9223372036854775808 9007199254740993 9007199254740995 9223372036854775807",
        "007 1.10 1.1x 1E5"
      })
  void modelsStandAloneAgreeAndKeepTheirIds(String names) throws IOException {
    String[] id = names.split(" ");
    Path graph = file("edges.csv", "source,target", id[0] + "," + id[1], id[2] + "," + id[3]);
    Path speeds = file("speeds.csv", "node,speed", id[0] + ",30", id[1] + ",34", "nowhere,1");
    Path spectrum = folder.resolve("spectrum");
    Run.ok("spectrum --graph %s --output %s", graph, spectrum);
    assertThat(Run.ok("inspect %s", spectrum).json().at("/eigenvalues/3").asDouble())
        .isCloseTo(2, within(1e-12));
    String fit = "fit --spectrum %s --input %s --value speed --output %s --mean zero" + KERNEL;
    Path low = folder.resolve("low");
    Path full = folder.resolve("full");
    Run.of(fit, spectrum, speeds, low).assertRefused("speeds.csv", "'nowhere' is not a node");
    assertThat(Run.ok(fit + " --skip-invalid", spectrum, speeds, low).err())
        .contains("Skipped 1 invalid");
    Run.ok(fit + " --skip-invalid --resolution full", spectrum, speeds, full);
    Run.of(
            fit + " --graph %s",
            spectrum,
            speeds,
            folder.resolve("x"),
            file("other.csv", "source,target", "1,2"))
        .assertRefused("another graph", "other.csv");
    Files.delete(graph);
    FileUtils.deleteDirectory(spectrum.toFile());

    Path all = predictAll(low);
    assertThat(Files.readAllLines(all).stream().skip(1).map(line -> line.split(",")[0]))
        .containsExactly(id);
    assertThat(Run.column(all, "mean"))
        .containsExactly(Run.column(predictAll(full), "mean"), within(1e-9));
    // The second part has no observation, and so keeps the prior.
    assertThat(Run.column(all, "mean")[3]).isCloseTo(0, within(1e-9));
    assertThat(Run.column(all, "sd")[3]).isCloseTo(2, within(1e-9));
    Path out = folder.resolve("out.csv");
    Run.ok(
        "sample --model %s --input %s --output %s", low, file("at.csv", "node", id[1], id[3]), out);
    assertThat(Files.readAllLines(out).stream().skip(1).map(line -> line.split(",")[0]))
        .containsExactly(id[1], id[3]);
  }

  private Path street() {
    // A long road along the equator, and a short one whose ends are nearer to its middle.
    file("nodes.csv", "id,lon,lat", "1,0,0", "2,0.02,0", "3,0.009,0.002", "4,0.009,0.003");
    return file("edges.csv", "id,source,target", "a,1,2", "b,3,4", "c,2,4");
  }

  @Test
  void positionsGoToTheirRoadAndAreCounted() {
    String fit = "fit --graph %s --nodes %s --input %s --value speed --output %s" + KERNEL;
    Path speeds =
        file(
            "speeds.csv",
            "sensor,lon,lat,speed",
            "3,0.009,0.0001,90",
            "1,0.009,0.002,10",
            "2,0.02,0,NA",
            "4,0,0.01,50");
    Path model = folder.resolve("model");
    Object[] paths = {street(), folder.resolve("nodes.csv"), speeds, model};
    Run.of(fit, paths).assertRefused("speeds.csv", "1,112 m from the network", "--max-snap");
    assertThat(Run.ok(fit + " --skip-invalid", paths).err())
        .containsOnlyOnce("Snapped 2 row(s)")
        .contains(
            "5.6 m from the network on average, and at most 11.1 m",
            "1 row(s) lie beyond",
            "Skipped 1 invalid",
            "1 row(s) with a missing");
    double[] means = Run.column(predictAll(model), "mean");
    assertThat(means[0]).isCloseTo(90, within(3.0));
    assertThat(means[2]).isCloseTo(10, within(3.0));
  }

  @Test
  void segmentsAreFoundByIdByEndsAndByPosition() {
    Path graph = street();
    Path model = folder.resolve("model");
    Run.ok(
        "fit --graph %s --nodes %s --input %s --value speed --transform log --output %s" + KERNEL,
        graph,
        folder.resolve("nodes.csv"),
        file("speeds.csv", "edge,speed", "a,60", "b,20"),
        model);
    double[] all = Run.column(predictAll(model), "mean");
    assertThat(all).hasSize(3);
    assertThat(all[0]).isGreaterThan(2 * all[2]);
    Path out = folder.resolve("out.csv");
    String predict = "predict --overwrite --model %s --input %s --output %s";
    Run.ok(predict, model, file("ends.csv", "source,target", "4,3"), out);
    assertThat(Run.column(out, "mean")).containsExactly(all[2]);
    Run.ok(predict, model, file("places.csv", "lon,lat", "0.001,0.0001"), out);
    assertThat(Run.column(out, "mean")).containsExactly(all[0]);
    Run.of(predict, model, file("apart.csv", "source,target", "1,3"), out)
        .assertRefused("no segment joins the nodes '1' and '3'");
  }

  @Test
  void stagesTakeAGraph() {
    Path graph = street();
    Dataset<Row> rows =
        Fixtures.spark().sql("select * from values (1, 3.0), (3, 5.0) as t(junction, value)");
    GaussianProcess process =
        new GaussianProcess()
            .setGraph(graph.toString())
            .setNodeCol("junction")
            .setNu(1)
            .setLengthscale(1)
            .setVariance(1)
            .setNoise(1e-6);
    assertThat(process.fit(rows).transform(rows).first().<Double>getAs("mean"))
        .isCloseTo(3, within(1e-4));
    org.apache.spark.ml.linalg.Vector features =
        new FourierFeatures()
            .setGraph(graph.toString())
            .setNodeCol("junction")
            .transform(rows)
            .first()
            .getAs("features");
    assertThat(features.dot(features)).isCloseTo(4, within(1e-9));
  }

  @Test
  void tasksFindWhatOneProcessFinds() {
    int size = 900;
    int[] rows = IntStream.range(0, 2 * size).map(k -> k / 2).toArray();
    int[] columns = IntStream.range(0, 2 * size).map(k -> (k + 1) / 2 % size).toArray();
    double[] values = IntStream.range(0, 2 * size).mapToDouble(k -> k % 2 == 0 ? 2 : -1).toArray();
    SparseMatrix ring = SparseMatrix.ofTriplets(size, rows, columns, values);
    EigenPlan plan = EigenPlan.smallest(ring, 101);
    assertThat(plan.tasks()).hasSizeGreaterThan(1);
    NodeSpectrum spread = EigenJob.run(Fixtures::spark, ring, 101, Progress.SILENT);
    assertThat(spread.eigenvalues()[100])
        .isCloseTo(2 - 2 * Math.cos(2 * Math.PI * 50 / size), within(1e-12));
    Matrix vectors = spread.vectors().whole();
    Matrix rayleigh = vectors.transpose().times(ring.toDense().times(vectors));
    assertThat(rayleigh.toArray())
        .containsExactly(
            Matrix.tabulate(101, 101, (i, j) -> i == j ? spread.eigenvalues()[i] : 0).toArray(),
            within(1e-8));
  }

  @Test
  void pemsIsAsGoodAsADenseProcess() {
    Path pems = Fixtures.shared("data/pems-san-jose");
    Path model = folder.resolve("model");
    Run.ok(
        "fit --graph %s --input %s --value speed --output %s",
        pems.resolve("edges.csv"), pems.resolve("train.csv"), model);
    assertThat(
            Run.ok("evaluate --model %s --input %s", model, pems.resolve("test.csv"))
                .json()
                .get("rmse")
                .asDouble())
        .isLessThan(11.0);
  }

  @Test
  void distinctNodesSeeTheFieldOfAllNodes() {
    String simulate = "simulate --graph %s --resolution full --nu 1 --truth --output %s ";
    Path some = folder.resolve("some.csv");
    Path all = folder.resolve("all.csv");
    Run.ok(simulate + "--rows 4 --distinct", street(), some);
    Run.ok(simulate + "--all", street(), all);
    assertThat(Run.column(some, "truth")).containsExactlyInAnyOrder(Run.column(all, "truth"));
  }
}
