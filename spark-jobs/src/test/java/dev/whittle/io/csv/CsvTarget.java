package dev.whittle.io.csv;

import dev.whittle.Progress;
import dev.whittle.fuzz.Target;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.apache.hadoop.conf.Configuration;

/** Tables of text for a fuzzer. Every cell is read in every way. */
public final class CsvTarget implements Target {
  private static final Configuration HADOOP = new Configuration();
  private static final List<ToDoubleBiFunction<Cells, String>> PARSERS =
      List.of(Cells::number, Cells::longitude, Cells::latitude, Cells::time, Cells::offset);

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String text : CsvReaderTest.LAYOUTS) {
      seeds.add(text.getBytes(StandardCharsets.UTF_8));
    }
    seeds.add(CsvReaderTest.LAYOUTS.get(0).getBytes(StandardCharsets.UTF_16));
    seeds.add(SmallArchives.zip(Map.of("a.csv", CsvReaderTest.LAYOUTS.get(0))));
    seeds.add(
        SmallArchives.workbook(
            false,
            Map.of(
                "data", List.of(List.of("lon", "time"), List.of(1.5, LocalDate.of(2024, 1, 31))))));
    seeds.add("#YY MM DD WTMP\n#yr mo dy degC\n2024 01 31 MM\n".getBytes(StandardCharsets.UTF_8));
    seeds.add(
        ("lon;lat;time;n\n"
                + "12°30'15\"W;S 12 30;2024-01-31T17:30:00.5+01:00;1.234,5\n"
                + "-12:30:15;12,5N;31.01.2024 5:30 PM;'-1e3\n"
                + "1;2;January 31, 2024;1 234\n"
                + "3;4;31-Jan-24;20240131\n")
            .getBytes(StandardCharsets.UTF_8));
    return seeds;
  }

  @Override
  public void read(byte[] input, Path folder) throws IOException {
    Path file = Files.write(folder.resolve("fuzzed.csv"), input);
    try (CsvReader reader =
        CsvReader.open(
            HADOOP,
            new org.apache.hadoop.fs.Path(file.toUri()),
            CsvOptions.DETECT,
            Progress.SILENT)) {
      int width = reader.names().size();
      while (reader.next()) {
        for (int column = 0; column < width; column++) {
          parse(reader.cells(column), reader.get(column));
        }
      }
    }
  }

  private static void parse(Cells cells, String text) {
    for (ToDoubleBiFunction<Cells, String> parser : PARSERS) {
      try {
        if (Double.isInfinite(parser.applyAsDouble(cells, text))) {
          throw new AssertionError(text);
        }
      } catch (NumberFormatException refusal) {
        // Ours quote the cell first. The JDK's do not.
        if (!refusal.getMessage().startsWith("'")) {
          throw refusal;
        }
      }
    }
  }
}
