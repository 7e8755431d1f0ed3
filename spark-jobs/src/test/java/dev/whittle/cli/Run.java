package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.whittle.Fixtures;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** A command that ran in this JVM, on the shared Spark session. */
public record Run(int status, String out, String err) {
  /** Runs a line in which each {@code %s} stands for one whole argument. */
  public static Run of(String line, Object... arguments) {
    if (SparkSession.getDefaultSession().isEmpty()) {
      Fixtures.spark();
    }
    Iterator<Object> next = List.of(arguments).iterator();
    String[] words =
        Arrays.stream(line.split(" "))
            .map(word -> word.equals("%s") ? next.next().toString() : word)
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(status, out.toString(), err.toString());
  }

  /** Runs a line that must succeed. */
  public static Run ok(String line, Object... arguments) {
    Run run = of(line, arguments);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  /** Asserts status 2 and one error line, with no stack trace, that holds each phrase. */
  public void assertRefused(String... phrases) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).doesNotContain("\tat ");
    assertThat(err.lines().filter(line -> line.startsWith("error: ")))
        .singleElement()
        .asString()
        .contains(phrases);
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError(out, e);
    }
  }

  /** One column of a CSV file without quotes, with NaN for an empty cell. */
  public static double[] column(Path csv, String name) {
    try {
      List<String> lines = Files.readAllLines(csv);
      int index = List.of(lines.get(0).split(",")).indexOf(name);
      assertThat(index).as("%s in %s", name, lines.get(0)).isNotNegative();
      return lines.stream()
          .skip(1)
          .map(line -> line.split(",", -1)[index])
          .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A report without its styles and its script, which the browser's test in python/ covers. */
  public static String page(Path html) throws IOException {
    return Files.readString(html).replaceAll("(?s)<(style|script)>.*?</\\1>", "");
  }

  /** Writes a CSV file with a row for each index of the columns. */
  public static Path csv(Path file, String header, double[]... columns) {
    Stream<String> rows =
        IntStream.range(0, columns[0].length)
            .mapToObj(
                i ->
                    Arrays.stream(columns)
                        .map(column -> Double.toString(column[i]))
                        .collect(Collectors.joining(",")));
    return text(
        file, Stream.concat(Stream.of(header), rows).collect(Collectors.joining("\n", "", "\n")));
  }

  public static Path text(Path file, String contents) {
    try {
      return Files.writeString(file, contents);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
