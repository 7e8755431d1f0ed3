package dev.whittle.cluster;

import dev.whittle.cluster.Processes.Outcome;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone Master and two Workers on loopback, each a process started from Maven's jars. */
final class Cluster implements AutoCloseable {
  static final Path HOME = Path.of("..").toAbsolutePath().normalize();
  static final Path TARGET = HOME.resolve("spark-jobs/target");

  /** Where {@link Faults} is. It reaches only the processes whose arguments name it. */
  static final String TESTS = TARGET.resolve("test-classes").toString();

  private static final List<String> WORKERS = List.of("first", "second");
  private static final String LOOPBACK = Processes.LOOPBACK;

  /**
   * A setting by which an executor is given all of its Worker's cores, without being told how many.
   */
  static final String ALL_CORES = "spark.cores.max=4";

  private final Path folder;
  private final Processes processes;

  private String scala = "";
  private String url = "";

  Cluster(Path folder) {
    this.folder = folder;
    this.processes = new Processes(folder);
  }

  void start() throws IOException, InterruptedException {
    Path jars = Files.createDirectories(folder.resolve("jars"));
    for (String entry : Files.readString(TARGET.resolve("spark.classpath")).strip().split(":")) {
      Path jar = Path.of(entry);
      Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
      Matcher core = Pattern.compile("spark-core_([\\d.]+)-").matcher(jar.getFileName().toString());
      scala = core.find() ? core.group(1) : scala;
    }
    Path log = folder.resolve("master.log");
    List<String> where = List.of("--host", LOOPBACK, "--port", "0", "--webui-port", "0");
    processes.launch(
        java("org.apache.spark.deploy.master.Master", where), environment(LOOPBACK), log);
    url = processes.await(log, "Starting Spark master at (\\S+)");
    for (String name : WORKERS) {
      List<String> arguments = new ArrayList<>(where);
      arguments.addAll(
          List.of(
              "--cores",
              "2",
              "--memory",
              "2g",
              "--work-dir",
              folder.resolve(name).toString(),
              url));
      // Spark runs a second attempt only on another host, so each Worker has an address of its own
      // on loopback.
      arguments.set(1, "127.0.0." + (1 + WORKERS.indexOf(name)));
      processes.launch(
          java("org.apache.spark.deploy.worker.Worker", arguments),
          environment(arguments.get(1)),
          folder.resolve(name + ".log"));
    }
    processes.await(log, "(?s)(Registering worker).*Registering worker");
  }

  String url() {
    return url;
  }

  /** Submits the shaded jar, with Kryo, and waits for it. */
  Outcome submit(List<String> options, String line) throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of("--master", url, "--driver-memory", "700m"));
    for (String setting :
        List.of(
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "spark.ui.enabled=false",
            "spark.executor.memory=600m",
            "spark.cores.max=2",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            "spark.scheduler.minRegisteredResourcesRatio=1")) {
      arguments.addAll(List.of("--conf", setting));
    }
    arguments.addAll(
        options.contains(ALL_CORES) ? List.of() : List.of("--conf", "spark.executor.cores=1"));
    arguments.addAll(options);
    arguments.addAll(
        List.of("--class", "dev.whittle.cli.Main", TARGET.resolve("whittle.jar").toString()));
    arguments.addAll(List.of(line.split(" ")));
    return run(java("org.apache.spark.deploy.SparkSubmit", arguments));
  }

  /** What the drivers that Workers ran have printed as errors. */
  String driverLogs() throws IOException {
    StringBuilder logs = new StringBuilder();
    for (String worker : WORKERS) {
      try (DirectoryStream<Path> drivers =
          Files.newDirectoryStream(folder.resolve(worker), "driver-*")) {
        for (Path driver : drivers) {
          logs.append(Files.readString(driver.resolve("stderr")));
        }
      }
    }
    return logs.toString();
  }

  Outcome run(List<String> command) throws IOException, InterruptedException {
    return processes.run(command, environment(LOOPBACK));
  }

  /** These processes are short-lived, so they do without the optimising compiler. */
  private List<String> java(String main, List<String> arguments) {
    return Stream.concat(
            Stream.of(
                Processes.JAVA,
                "@" + HOME.resolve("conf/jvm.options"),
                "-Xmx700m",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                folder.resolve("jars") + "/*" + (arguments.contains(TESTS) ? ":" + TESTS : ""),
                main),
            arguments.stream())
        .toList();
  }

  private Map<String, String> environment(String host) {
    return Map.of(
        "SPARK_LOCAL_IP",
        host,
        "SPARK_LOCAL_HOSTNAME",
        host,
        "SPARK_HOME",
        folder.toString(),
        "SPARK_SCALA_VERSION",
        scala,
        "WHITTLE_JAVA_OPTS",
        "-XX:TieredStopAtLevel=1");
  }

  @Override
  public void close() {
    processes.close();
  }
}
