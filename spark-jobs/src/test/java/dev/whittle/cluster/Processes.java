package dev.whittle.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The processes that a test starts, each with a log, and all ended with it. */
final class Processes implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  private final Path folder;
  private final Map<Path, Process> started = new ConcurrentHashMap<>();
  private final Thread onExit = new Thread(this::stop);

  /** How a command ended, and what it printed. */
  record Outcome(int status, String log) {
    String ok() {
      assertThat(status).as(log).isZero();
      return log;
    }
  }

  Processes(Path folder) {
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** Starts a command whose Spark, if it has one, keeps to loopback. */
  Process launch(List<String> command, Map<String, String> environment, Path log)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_HOSTNAME",
                LOOPBACK,
                "SPARK_LOCAL_DIRS",
                folder.toString()));
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.put(log, process);
    return process;
  }

  Outcome run(List<String> command, Map<String, String> environment)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "run", ".log");
    Process process = launch(command, environment, log);
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended).as(Files.readString(log)).isTrue();
    return new Outcome(process.exitValue(), Files.readString(log));
  }

  /** Waits for a log to match a pattern, and gives the first group. */
  String await(Path log, String pattern) throws IOException, InterruptedException {
    for (Instant end = Instant.now().plus(PATIENCE);
        Instant.now().isBefore(end) && started.get(log).isAlive();
        Thread.sleep(200)) {
      Matcher found = Pattern.compile(pattern).matcher(Files.readString(log));
      if (found.find()) {
        return found.group(1);
      }
    }
    throw new AssertionError(
        "No '" + pattern + "' in:\n" + StringUtils.right(Files.readString(log), 4000));
  }

  /** Ends the processes that it started, and those that they started. */
  private void stop() {
    List<ProcessHandle> all =
        started.values().stream()
            .filter(Process::isAlive)
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    started.values().forEach(process -> process.onExit().join());
  }

  @Override
  public void close() {
    stop();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }
}
