package dev.whittle.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone Master and two Workers on loopback, each a process started from Maven's jars. */
final class Cluster implements AutoCloseable {
  static final Path HOME = Path.of("..").toAbsolutePath().normalize();
  static final Path TARGET = HOME.resolve("spark-jobs/target");

  /** Where {@link Faults} is. It reaches only the processes whose arguments name it. */
  static final String TESTS = TARGET.resolve("test-classes").toString();

  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final List<String> WORKERS = List.of("first", "second");
  private static final String LOOPBACK = "127.0.0.1";

  private final Path folder;
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private final Thread onExit = new Thread(this::stop);
  private String scala = "";
  private String url = "";

  /** How a submission ended, and what it printed. */
  record Outcome(int status, String log) {}

  Cluster(Path folder) {
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(onExit);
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
    launch(java("org.apache.spark.deploy.master.Master", where), log);
    url = await(log, "Starting Spark master at (\\S+)");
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
      launch(
          java("org.apache.spark.deploy.worker.Worker", arguments), folder.resolve(name + ".log"));
    }
    await(log, "(?s)(Registering worker).*Registering worker");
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
            "spark.executor.cores=1",
            "spark.cores.max=2",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            "spark.scheduler.minRegisteredResourcesRatio=1")) {
      arguments.addAll(List.of("--conf", setting));
    }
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
    Path log = Files.createTempFile(folder, "run", ".log");
    Process process = launch(command, log);
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended).as(Files.readString(log)).isTrue();
    return new Outcome(process.exitValue(), Files.readString(log));
  }

  /** These processes are short-lived, so they do without the optimising compiler. */
  private List<String> java(String main, List<String> arguments) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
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

  private Process launch(List<String> command, Path log) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                folder.toString(),
                "SPARK_SCALA_VERSION",
                scala,
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_HOSTNAME",
                LOOPBACK,
                "WHITTLE_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1",
                "SPARK_LOCAL_DIRS",
                folder.toString()));
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  private static String await(Path log, String pattern) throws IOException, InterruptedException {
    for (Instant end = Instant.now().plus(PATIENCE);
        Instant.now().isBefore(end);
        Thread.sleep(200)) {
      Matcher found = Pattern.compile(pattern).matcher(Files.readString(log));
      if (found.find()) {
        return found.group(1);
      }
    }
    throw new AssertionError("No '" + pattern + "' in:\n" + Files.readString(log));
  }

  /** Ends the processes that it started, and the executors and drivers that those started. */
  private void stop() {
    List<ProcessHandle> all =
        processes.stream()
            .filter(Process::isAlive)
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
  }

  @Override
  public void close() {
    stop();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }
}
