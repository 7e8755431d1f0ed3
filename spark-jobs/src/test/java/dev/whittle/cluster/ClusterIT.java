package dev.whittle.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.cli.Run;
import dev.whittle.distributed.Phase;
import dev.whittle.distributed.tiled.TileGrid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The shaded jar on a real cluster, against the same commands in this process. Its name keeps it
 * out of {@code mvn verify}; {@code .ci/cluster} runs it.
 */
class ClusterIT {
  private static final String KERNEL = " --nu 1.5 --lengthscale 2000km --variance 4 --noise 0.1";

  private static final String CELLS_PER_TILE = "spark.whittle.cellsPerTile";

  @TempDir static Path folder;
  private static Cluster cluster;
  private static Path rows;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Cluster(Files.createDirectory(folder.resolve("cluster")));
    cluster.start();
    rows = Files.createDirectory(folder.resolve("rows"));
    SplittableRandom random = new SplittableRandom(1);
    for (int part = 0; part < 6; part++) {
      double[] lat = random.doubles(500, -90, 90).toArray();
      double[] values =
          Arrays.stream(lat).map(x -> Math.cos(x / 20) + random.nextDouble()).toArray();
      Run.csv(
          rows.resolve(part + ".csv"),
          "lon,lat,value",
          random.doubles(500, -180, 180).toArray(),
          lat,
          values);
    }
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  /** Submits a line, during which an executor dies at the given task of each phase. */
  private static String submitKilling(Map<Phase, Integer> tasks, String line) throws Exception {
    Path orders = Files.createTempDirectory(folder, "orders");
    tasks.forEach((phase, task) -> Run.text(orders.resolve(phase.description() + "#" + task), ""));
    Processes.Outcome outcome =
        cluster.submit(
            List.of(
                "--conf",
                "spark.plugins=" + Faults.DyingExecutor.class.getName(),
                "--conf",
                Faults.ORDERS + "=" + orders,
                "--conf",
                TileGrid.SIDE + "=48",
                "--conf",
                CELLS_PER_TILE + "=1000",
                // Each file is then a partition.
                "--conf",
                "spark.sql.files.maxPartitionBytes=1m",
                "--conf",
                "spark.executor.extraClassPath=" + Cluster.TESTS,
                "--driver-class-path",
                Cluster.TESTS),
            line);
    outcome.ok();
    assertThat(orders).as("kills that never happened").isEmptyDirectory();
    return outcome.log();
  }

  private static double[] predictions(Path model, String where) throws IOException {
    Path out = Files.createTempDirectory(folder, "predictions").resolve("out.csv");
    Run.ok("predict --model %s --output %s " + where, model, out);
    return Stream.of("mean", "sd")
        .flatMapToDouble(name -> Arrays.stream(Run.column(out, name)))
        .toArray();
  }

  private static double[] inProcess(String fit, String where) throws IOException {
    Path model = Files.createTempDirectory(folder, "model");
    Run.ok(fit + " --output %s", model);
    return predictions(model, where);
  }

  @Test
  void executorsDieDuringThePassAndTheSolve() throws Exception {
    String fit = "fit --degree 15 --input " + rows + KERNEL;
    Path model = folder.resolve("survivor");
    String log =
        submitKilling(
            Map.of(Phase.PASS, 2, Phase.SOLVE, 6), fit + " --solver distributed --output " + model);
    // Whether the dead executor held tiles, and so forced a new factorisation, is up to the
    // scheduler.
    assertThat(log).contains("Read 3,000 rows", "distributed solver");
    assertThat(predictions(model, "--grid 20"))
        .containsExactly(inProcess(fit, "--grid 20"), within(1e-9));
  }

  @Test
  void anExecutorDiesDuringTheSpectrum() throws Exception {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder edges = new StringBuilder("source,target\n");
    for (int node = 1; node < 2000; node++) {
      edges.append(node - 1).append(',').append(node).append('\n');
      if (node > 40 && random.nextBoolean()) {
        edges.append(node - 40).append(',').append(node).append('\n');
      }
    }
    String fit =
        "fit --rank 300 --nu 2 --lengthscale 5 --variance 1 --noise 0.1 --graph %s --input %s"
            .formatted(
                Run.text(folder.resolve("edges.csv"), edges.toString()),
                Run.text(folder.resolve("speeds.csv"), "node,value\n3,1\n700,2\n710,4\n1500,0\n"));
    Path model = folder.resolve("roads");
    submitKilling(Map.of(Phase.SPECTRUM, 2), fit + " --output " + model);
    assertThat(predictions(model, "--all")).containsExactly(inProcess(fit, "--all"), within(1e-7));
  }

  @Test
  void theDriverRunsOnAWorker() throws Exception {
    String fit = "fit --features random --degree 5 --rank 60 --input " + rows + KERNEL;
    Path model = folder.resolve("deployed");
    Processes.Outcome outcome =
        cluster.submit(
            List.of(
                "--deploy-mode",
                "cluster",
                // A Worker of Spark 3.5 does not open the JDK's modules to the driver that it
                // starts.
                "--driver-java-options",
                "-XX:TieredStopAtLevel=1 @" + Cluster.HOME.resolve("conf/jvm.options"),
                "--conf",
                "spark.standalone.submit.waitAppCompletion=true",
                "--conf",
                TileGrid.SIDE + "=25"),
            fit + " --solver distributed --output " + model);
    outcome.ok();
    assertThat(outcome.log()).as(cluster.driverLogs()).contains("is FINISHED");
    assertThat(predictions(model, "--grid 20"))
        .containsExactly(inProcess(fit, "--grid 20"), within(1e-9));
  }

  /** The third rename of a save puts the new description in place. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theDriverDiesDuringASave(int renames) throws Exception {
    Path model = folder.resolve("saved" + renames);
    String fit = "fit --input " + rows + KERNEL + " --degree ";
    Run.ok(fit + "3 --output %s", model);
    Processes.Outcome outcome =
        cluster.submit(
            List.of(
                "--master",
                "local[1]",
                "--conf",
                "spark.hadoop.fs.file.impl=" + Faults.DyingFiles.class.getName(),
                "--conf",
                "spark.hadoop." + Faults.RENAMES + "=" + renames,
                "--driver-class-path",
                Cluster.TESTS),
            fit + "5 --overwrite --output " + model);
    assertThat(outcome.status()).as(outcome.log()).isEqualTo(Faults.KILLED);
    assertThat(predictions(model, "--grid 20"))
        .containsExactly(inProcess(fit + (renames < 3 ? 3 : 5), "--grid 20"), within(1e-9));
    Run.ok(fit + "3 --overwrite --output %s", model);
    assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith(".whittle-"));
  }

  @Test
  void anUnwritableOutputIsReportedBeforeTheWork() throws Exception {
    Processes.Outcome outcome =
        cluster.submit(
            List.of(), "fit --input " + rows + " --output " + rows.resolve("0.csv/model"));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.log()).contains("Cannot write").doesNotContain("Fitting");
  }

  @Test
  void theLauncherReachesExecutors() throws Exception {
    Path model = folder.resolve("launched");
    Run.ok(
        "fit --features random --degree 5 --rank 60 --solver distributed --input %s --output %s"
            + KERNEL,
        rows,
        model);
    double[] expected = predictions(model, "--grid 20");
    for (String master : List.of(cluster.url(), "local-cluster[1,1,600]")) {
      Path out = Files.createTempDirectory(folder, "launched").resolve("out.csv");
      String line =
          "--master %s --total-executor-cores 1 predict --model %s --grid 20 --output %s"
              .formatted(master, model, out);
      cluster
          .run(
              Stream.concat(
                      Stream.of(Cluster.HOME.resolve("bin/whittle").toString()),
                      Stream.of(line.split(" ")))
                  .toList())
          .ok();
      assertThat(expected).endsWith(Run.column(out, "sd"), within(1e-9));
    }
  }

  @Test
  void anExecutorDiesWhileTilesAreSolved() throws Exception {
    String fit = "fit --resolution full --stationary --neighbours 16 --input " + rows + KERNEL;
    Path model = folder.resolve("tiles");
    assertThat(submitKilling(Map.of(Phase.SOLVE, 5), fit + " --output " + model))
        .contains("tiles on the executors");
    Fixtures.spark().conf().set(CELLS_PER_TILE, 1000);
    try {
      // Other partitions round the averaged cells otherwise, and so order them otherwise. This is
      // 5% of the prior sd.
      assertThat(predictions(model, "--grid 20"))
          .containsExactly(inProcess(fit, "--grid 20"), within(0.1));
    } finally {
      Fixtures.spark().conf().unset(CELLS_PER_TILE);
    }
  }

  @Test
  void aModelOverTimeIsSolvedOnTheExecutorsAndSurvivesOneThatDies() throws Exception {
    Path edges =
        Run.csv(
            folder.resolve("road.csv"),
            "source,target",
            IntStream.range(0, 99).asDoubleStream().toArray(),
            IntStream.range(1, 100).asDoubleStream().toArray());
    Path speeds =
        Run.csv(
            folder.resolve("speeds.csv"),
            "node,step,value",
            IntStream.range(0, 25_000).mapToDouble(k -> k % 100).toArray(),
            IntStream.range(0, 25_000).map(k -> k / 100).asDoubleStream().toArray(),
            IntStream.range(0, 25_000)
                .mapToDouble(k -> Math.sin(k % 100 / 9.0 + k / 700.0))
                .toArray());
    String line =
        "fit --graph %s --input %s --time step --nu 1 --lengthscale 9 --variance 1 --noise 0.1"
            + " --timescale 5 --parameter lasting.variance=1 --output %s";

    submitKilling(
        Map.of(Phase.SOLVE, 3), String.format(line, edges, speeds, folder.resolve("there")));
    Run.ok(line, edges, speeds, folder.resolve("here"));

    for (String model : List.of("there", "here")) {
      Run.ok(
          "predict --model %s --all --times 100,252 --output %s",
          folder.resolve(model), folder.resolve(model + ".csv"));
    }
    assertThat(Run.column(folder.resolve("there.csv"), "mean"))
        .containsExactly(Run.column(folder.resolve("here.csv"), "mean"), within(1e-6));
  }

  /** Nearly every task gets a second attempt, and executors come and go. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--features random --degree 5 --rank 60 --solver distributed",
        "--resolution full --stationary --neighbours 16"
      })
  void speculationAndDynamicAllocationChangeNothing(String solver) throws Exception {
    String fit = "fit " + solver + " --input " + rows + KERNEL;
    Path model = Files.createTempDirectory(folder, "restless");
    Path events = Files.createTempDirectory(folder, "events");
    List<String> settings =
        Stream.of(
                "speculation=true",
                "speculation.quantile=0",
                "speculation.multiplier=0",
                "speculation.minTaskRuntime=1ms",
                "speculation.interval=10ms",
                "speculation.efficiency.enabled=false",
                "dynamicAllocation.enabled=true",
                "dynamicAllocation.maxExecutors=2",
                "dynamicAllocation.shuffleTracking.enabled=true",
                "dynamicAllocation.executorIdleTimeout=2s",
                "eventLog.enabled=true",
                "eventLog.dir=" + events,
                "whittle.tileSize=25",
                "whittle.cellsPerTile=1000")
            .flatMap(setting -> Stream.of("--conf", "spark." + setting))
            .toList();
    cluster.submit(settings, fit + " --output " + model).ok();
    assertThat(events.toFile().listFiles()[0]).content().contains("\"Speculative\":true");
    Fixtures.spark().conf().set(CELLS_PER_TILE, 1000);
    try {
      // Sums round by the order in which tasks end, and an iterative solve magnifies that.
      assertThat(predictions(model, "--grid 20"))
          .containsExactly(inProcess(fit, "--grid 20"), within(1e-6));
    } finally {
      Fixtures.spark().conf().unset(CELLS_PER_TILE);
    }
  }

  /** One task of this size would fit an executor's heap, but not one on each of its two cores. */
  @Test
  void anExecutorsCoresCountAlthoughNoSettingNamesThem() throws Exception {
    Processes.Outcome outcome =
        cluster.submit(
            List.of("--conf", Cluster.ALL_CORES, "--conf", TileGrid.SIDE + "=2000"),
            "fit --degree 63 --solver distributed --input "
                + rows
                + KERNEL
                + " --output "
                + folder.resolve("crowded"));
    assertThat(outcome.status()).as(outcome.log()).isEqualTo(2);
    assertThat(outcome.log()).contains("on the executor");
  }

  @Test
  void accentedNamesSurviveTheLocaleOfCron() throws Exception {
    String script =
        "mkdir in && e=$(printf '\\303\\251') && cp rows/0.csv in/a.csv && cp rows/1.csv"
            + " in/caf$e.csv && export LC_ALL=C && $0 convert --input in --output th$e.csv && test"
            + " $(wc -l <th$e.csv) = 1001";
    cluster
        .run(
            List.of(
                "sh",
                "-c",
                script.replace("rows/", rows + "/"),
                Cluster.HOME.resolve("bin/whittle").toString()))
        .ok();
  }
}
