package dev.whittle.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.cli.Run;
import dev.whittle.io.FileStreams;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs commands in a scratch folder: in this JVM, or each through the launcher that the property
 * {@code whittle.launcher} names. A word that begins with @ is a file in the folder.
 */
record Commands(Path folder) {
  JsonNode run(String format, Object... arguments) throws IOException, InterruptedException {
    String[] words =
        Arrays.stream(String.format(Locale.ROOT, format, arguments).strip().split(" +"))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    String launcher = System.getProperty("whittle.launcher");
    if (launcher == null) {
      return Run.ok("%s ".repeat(words.length).strip(), (Object[]) words).json();
    }
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(Stream.concat(Stream.of(launcher), Stream.of(words)).toList())
            .redirectError(log.toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Run run = new Run(process.waitFor(), out, Files.readString(log));
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  /** The lines of a CSV file, without its header. */
  static List<String> rows(Path file) throws IOException {
    try (InputStream text =
        FileStreams.open(new Configuration(), new org.apache.hadoop.fs.Path(file.toUri()))) {
      return new String(text.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .collect(Collectors.toCollection(ArrayList::new));
    }
  }

  List<String> read(String name) throws IOException {
    return rows(folder.resolve(name));
  }

  void write(String name, String header, Collection<String> rows) throws IOException {
    Files.write(folder.resolve(name), Stream.concat(Stream.of(header), rows.stream()).toList());
  }

  /** The first cells of a line. */
  static String cells(String line, int count) {
    return Arrays.stream(line.split(",")).limit(count).collect(Collectors.joining(","));
  }
}
