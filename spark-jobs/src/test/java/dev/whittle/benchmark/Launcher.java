package dev.whittle.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;

/**
 * Times whole programs in a scratch folder, from the start of the process to its end.
 *
 * @param program the words that come before each command's own
 */
record Launcher(Path folder, List<String> program, Map<String, String> environment) {
  static final Path HOME = Path.of(System.getProperty("whittle.home"));

  private static final Set<Path> BUILT = new HashSet<>();

  /** A finished run, with its standard output and its messages. */
  record Timed(double seconds, String out, String err) {
    /** Its result, which may follow other lines. */
    JsonNode json() throws IOException {
      return new ObjectMapper()
          .readTree(out.substring(out.startsWith("{") ? 0 : out.indexOf("\n{")));
    }
  }

  /** This checkout's {@code bin/whittle}. */
  static Launcher whittle(Path folder, String... options) throws Exception {
    return of(HOME, folder, options);
  }

  /** The launcher of some checkout, which is built now so that no timed run builds it. */
  static Launcher of(Path checkout, Path folder, String... options) throws Exception {
    Launcher launcher =
        new Launcher(
            folder, List.of(checkout.resolve("bin/whittle").toAbsolutePath().toString()), Map.of());
    if (BUILT.add(checkout)) {
      launcher.run("--version");
    }
    return launcher.with(options);
  }

  /** The interpreter that the property {@code whittle.python} names, on a script in benchmarks/. */
  static Launcher python(Path folder, String script) {
    return new Launcher(
        folder,
        List.of(
            System.getProperty("whittle.python", "python3"),
            HOME.resolve("benchmarks/" + script).toString()),
        Map.of());
  }

  Launcher with(String... more) {
    List<String> words = new ArrayList<>(program);
    words.addAll(List.of(more));
    return new Launcher(folder, words, environment);
  }

  /**
   * The same launcher with the benchmarks' classes at hand, and with one of them as its program.
   */
  Launcher running(Class<?> main) {
    Path target = HOME.resolve("spark-jobs/target");
    return new Launcher(
        folder,
        program,
        Map.of(
            "WHITTLE_MAIN_CLASS", main.getName(),
            "WHITTLE_JAVA_CLASSPATH", target.resolve("test-classes").toString()));
  }

  /** Runs the words of a format. Each argument stays one word, whatever spaces it has. */
  Timed run(String format, Object... arguments) throws Exception {
    return runFor(Double.POSITIVE_INFINITY, format, arguments).orElseThrow();
  }

  /** The same, unless it takes more than some seconds, after which it is ended. */
  Optional<Timed> runFor(double limit, String format, Object... arguments) throws Exception {
    List<String> command = new ArrayList<>(program);
    int used = 0;
    for (String word : StringUtils.split(format)) {
      command.add(word.contains("%") ? String.format(Locale.ROOT, word, arguments[used++]) : word);
    }
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    long start = System.nanoTime();
    Process process = builder.start();
    if (!process.waitFor((long) (limit * 1000), TimeUnit.MILLISECONDS)) {
      process.destroyForcibly().waitFor();
      return Optional.empty();
    }
    Timed timed =
        new Timed(
            (System.nanoTime() - start) / 1e9,
            Files.readString(out, UTF_8),
            Files.readString(err, UTF_8));
    if (process.exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + timed.err());
    }
    return Optional.of(timed);
  }

  /** A path among a benchmark's arguments, as a program in the scratch folder needs it. */
  static Path absolute(List<String> arguments, int index) {
    if (index >= arguments.size()) {
      throw new IllegalArgumentException("An argument is missing. docs/benchmarks.md lists them.");
    }
    return Path.of(arguments.get(index)).toAbsolutePath();
  }
}
