package dev.whittle.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.cli.Run;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.SmallArchives;
import dev.whittle.io.stored.Replacements;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The shaded jar under the real spark-submit, on S3, HDFS and YARN. {@code .ci/storage} runs it.
 */
class StorageIT {
  private static final String DATA =
      Cluster.HOME.resolve("spark-jobs/src/test/resources/frozen/rows.csv").toString();
  private static final String FIT =
      "fit --value value --features random --degree 5 --rank 40 --solver distributed --nu 1.5"
          + " --lengthscale 2000km --variance 4 --noise 0.1";
  private static final Configuration HADOOP = Fixtures.spark().sparkContext().hadoopConfiguration();

  @TempDir static Path folder;
  private static Services services;

  @BeforeAll
  static void start() throws Exception {
    services = new Services(folder);
    services.start(HADOOP);
  }

  @AfterAll
  static void stop() {
    services.close();
  }

  /** The means and sds in a CSV file on any store. */
  private static double[] results(String path) throws IOException {
    Path copy =
        Files.writeString(
            Files.createTempFile(folder, "results", ".csv"),
            Locations.readText(Locations.resolve(path, HADOOP), HADOOP));
    return ArrayUtils.addAll(Run.column(copy, "mean"), Run.column(copy, "sd"));
  }

  private static double[] predicted(String model) throws IOException {
    Path out = folder.resolve("predicted.csv");
    Run.ok("predict --grid 30 --overwrite --model %s --output %s", model, out);
    return results(out.toString());
  }

  /** Each output exists beforehand, so each command replaces one. */
  @ParameterizedTest
  @CsvSource({"3, s3a", "3, hdfs", "4, s3a", "4, hdfs"})
  void commandsGiveWhatTheyGiveOnALocalDisk(int spark, String scheme) throws Exception {
    String there = services.root(scheme) + "/spark" + spark;
    String here = services.root("file") + "/" + scheme + spark;
    for (String root : List.of(there, here)) {
      for (String old : List.of("rows.parquet", "grid.csv", "grid.parquet")) {
        Run.ok("convert --input %s --output %s", DATA, root + "/" + old);
      }
      for (String line :
          List.of(
              FIT + " --input @/rows.parquet --where lat>0 --output @/model",
              "update --model @/model --input @/rows.parquet --where lat<=0 --output @/next",
              FIT + " --input @/rows.parquet --where lat<0 --overwrite --output @/next",
              "predict --model @/next --grid 30 --overwrite --output @/grid.csv")) {
        if (root.equals(here)) {
          Run.ok(line.replace("@", root));
        } else {
          services.submit(spark, "--master local[2]", line.replace("@", root), Map.of()).ok();
        }
        if (line.startsWith("update")) {
          Run.ok("predict --model %s --grid 30 --output %s", root + "/next", root + "/updated.csv");
        }
      }
      Run.ok(
          "predict --model %s --grid 30 --overwrite --output %s",
          root + "/next", root + "/grid.parquet");
      assertThat(Fixtures.spark().read().parquet(root + "/grid.parquet").count()).isEqualTo(72);
    }
    for (String name : List.of("/updated.csv", "/grid.csv")) {
      assertThat(results(there + name))
          .hasSize(144)
          .containsExactly(results(here + name), within(1e-9));
    }
    org.apache.hadoop.fs.Path top = Locations.resolve(there, HADOOP);
    assertThat(top.getFileSystem(HADOOP).listStatus(top))
        .noneMatch(entry -> entry.getPath().getName().startsWith("."));
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "hdfs", "s3a"})
  void aModelThatIsReplacedWhileItIsPolledIsAlwaysWhole(String scheme) throws Exception {
    Replacements.run(services.root(scheme) + "/polled/model", 200, scheme.equals("s3a") ? 400 : 50);
  }

  @Test
  void yarnRunsTheDriver() throws Exception {
    services.startYarn();
    String root = services.root("hdfs") + "/yarn";
    String yarn =
        Stream.of(
                "executor.memory=600m",
                "driver.memory=700m",
                "executor.instances=1",
                "yarn.stagingDir=" + folder.toUri(),
                "yarn.jars=local:" + Services.TOOLS.resolve("3/pyspark/jars/*"),
                "yarn.report.interval=200ms",
                "yarn.appMasterEnv.SPARK_LOCAL_IP=" + Processes.LOOPBACK,
                "executorEnv.SPARK_LOCAL_IP=" + Processes.LOOPBACK,
                "executor.extraJavaOptions=-XX:TieredStopAtLevel=1")
            .collect(
                Collectors.joining(
                    " --conf spark.", "--master yarn --deploy-mode cluster --conf spark.", ""));
    Run.ok("convert --input %s --output %s", DATA, root + "/rows.csv");
    for (String line : List.of(FIT + " --input @/rows.csv --output @/model", "inspect @/model")) {
      Processes.Outcome outcome = services.submit(3, yarn, line.replace("@", root), Map.of());
      assertThat(outcome.status()).as(outcome.log() + services.containerLogs()).isZero();
    }
    Run.ok(FIT + " --input %s --output %s", DATA, folder.resolve("local"));
    assertThat(predicted(root + "/model"))
        .containsExactly(predicted(folder.resolve("local").toString()), within(1e-9));
    assertThat(services.submit(3, yarn, "inspect " + root + "/none", Map.of()).log())
        .contains("FAILED", "it has no model.json");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void shadedReadersWorkAndAnAsciiLocaleLosesNoFile(int spark) throws Exception {
    Path in =
        Files.createDirectories(folder.resolve("readers" + spark + "/delta/_delta_log"))
            .getParent()
            .getParent();
    Run.ok(
        "convert --input %s --output %s",
        Run.text(in.resolve("a.csv"), "lon,lat,value\n1,2,3\n"), in.resolve("rows.parquet"));
    Path part =
        Files.copy(
            in.resolve("rows.parquet")
                .toFile()
                .listFiles((parent, name) -> name.startsWith("part-"))[0]
                .toPath(),
            in.resolve("delta/a.parquet"));
    String schema =
        Fixtures.spark().read().parquet(part.toString()).schema().json().replace("\"", "\\\"");
    Run.text(
        in.resolve("delta/_delta_log/%020d.json".formatted(0)),
        ("{'protocol':{'minReaderVersion':1,'minWriterVersion':2}}\n"
             + "{'metaData':{'id':'t','format':{'provider':'parquet','options':{}},'schemaString':'%s','partitionColumns':[],'configuration':{}}}\n"
             + "{'add':{'path':'a.parquet','partitionValues':{},'size':1,'modificationTime':0,'dataChange':true}}\n")
            .replace('\'', '"')
            .formatted(schema));
    Files.write(
        in.resolve("b.xlsx"),
        SmallArchives.workbook(
            false, Map.of("A", List.of(List.of("lon", "lat", "value"), List.of(1, 2, 4)))));
    Files.write(in.resolve("c.zip"), SmallArchives.zip(Map.of("c.csv", "lon,lat,value\n1,2,5\n")));
    services
        .submit(
            spark,
            "--master local[2]",
            "convert --input @/delta --input @/b.xlsx --input @/c.zip --output @/out.csv"
                .replace("@", in.toString()),
            Map.of())
        .ok();
    assertThat(Run.column(in.resolve("out.csv"), "value")).containsExactly(3, 4, 5);

    new ProcessBuilder("sh", "-c", "cp a.csv \"$(printf 'caf\\303\\251.csv')\"")
        .directory(in.toFile())
        .start()
        .waitFor();
    Processes.Outcome ascii =
        services.submit(
            spark,
            "--master local[2]",
            "convert --input " + in + "/*.csv --output never.csv",
            Map.of("LC_ALL", "C"));
    new ProcessBuilder("sh", "-c", "rm caf*").directory(in.toFile()).start().waitFor();
    assertThat(ascii.status()).isEqualTo(2);
    assertThat(ascii.log()).contains("LC_ALL=C.UTF-8");
  }
}
