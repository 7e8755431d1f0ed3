package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Whittle beside another library, on the same held-out observations. */
final class PeerBenchmarks {
  private PeerBenchmarks() {}

  private record Result(JsonNode scores, double fitSeconds, double predictSeconds) {
    double seconds() {
      return fitSeconds + predictSeconds;
    }

    void show(String name) {
      print(
          "%-14s %,9d %9.4f %9.3f %9.1f %9.1f %9.1f",
          name,
          scores.get("rows").asLong(),
          scores.get("rmse").asDouble(),
          scores.get("coverage95").asDouble(),
          fitSeconds,
          predictSeconds,
          seconds());
    }
  }

  /**
   * {@code peer TRAIN TEST VALUE [OPTION]...}: a default fit against GPBoost's Vecchia
   * approximation. The options go to {@code benchmarks/gpboost_peer.py}, and the property {@code
   * whittle.python} names its interpreter. Whittle's times include its files, and GPBoost's do not.
   */
  static void gpboost(SparkSession spark, Path scratch, List<String> arguments)
      throws IOException, InterruptedException {
    if (arguments.size() < 3) {
      throw new IllegalArgumentException("Name a training file, a test file and the value column");
    }
    // A missing package should show before Whittle's fit, not after it.
    script(List.of("--help"));
    Result ours = whittle(new Commands(scratch), arguments);
    JsonNode peer = new ObjectMapper().readTree(script(arguments));
    Result theirs =
        new Result(peer, peer.get("fitSeconds").asDouble(), peer.get("predictSeconds").asDouble());
    print(
        "%-14s %9s %9s %9s %9s %9s %9s",
        "", "test rows", "RMSE", "95% cover", "fit s", "predict s", "total s");
    ours.show("Whittle");
    theirs.show("GPBoost " + peer.get("version").asText());
    print("Whittle takes %.2f times as long as GPBoost", ours.seconds() / theirs.seconds());
    print("GPBoost's settings: %s", peer.get("settings"));
    print("GPBoost's hyperparameters: %s", peer.get("hyperparameters"));
  }

  private static Result whittle(Commands commands, List<String> arguments)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    commands.run("fit --input %s --value %s --output @model", arguments.get(0), arguments.get(2));
    long fitted = System.nanoTime();
    JsonNode scores = commands.run("evaluate --model @model --input %s", arguments.get(1));
    return new Result(scores, (fitted - start) / 1e9, (System.nanoTime() - fitted) / 1e9);
  }

  /** Runs the script and returns its last line. GPBoost's own messages are passed on. */
  private static String script(List<String> arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(System.getProperty("whittle.python", "python3"));
    command.add(System.getProperty("whittle.home") + "/benchmarks/gpboost_peer.py");
    command.addAll(arguments);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    lines.stream().filter(line -> line.startsWith("[GPBoost]")).forEach(System.err::println);
    if (process.waitFor() != 0) {
      throw new IOException(
          String.join(" ", command)
              + " ended with status "
              + process.exitValue()
              + ". If gpboost is missing, set -Dwhittle.python in WHITTLE_JAVA_OPTS.");
    }
    return lines.get(lines.size() - 1);
  }
}
