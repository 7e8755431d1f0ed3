package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

class CsvReaderTest {
  private static final Configuration HADOOP = new Configuration();
  private static final String BODY = "-1.5,2.25,Zoë\n3,4.5,Bo\n";
  private static final String CLEAN = "lon,value,ship\n" + BODY;
  private static final List<String> EXPECTED = List.of("-1.5 2.25 Zoë", "3.0 4.5 Bo");

  static final List<String> LAYOUTS =
      List.of(
          CLEAN,
          CLEAN.strip(),
          CLEAN.replace("\n", "\r"),
          CLEAN.replace("\n", ",,\r\n,,,,\r\n"),
          CLEAN.replace(",", " , "),
          CLEAN.replace(',', '\t'),
          CLEAN.replace(",", "   "),
          CLEAN.replace(',', ';').replace('.', ','),
          "sep=|\n" + CLEAN.replace(',', '|'),
          "Cruise 7, leg 2, \"final\n\nExported,2024-01-31,\n" + CLEAN,
          "# a, b, c\n" + CLEAN + "# the end, at last\n",
          "# made by a script\n# " + CLEAN,
          "lon,value,ship\ndegrees_east,1,\n" + BODY,
          "lon,value,ship\n1.5W,\"2,25\",\"Zoë\"\nlon,value,ship\n3E,\"4,5\",Bo\n");

  private final List<String> messages = new ArrayList<>();

  private static Path save(byte[] bytes) throws IOException {
    java.nio.file.Path file = Files.createTempFile("whittle", ".csv");
    file.toFile().deleteOnExit();
    return new Path(Files.write(file, bytes).toUri());
  }

  private CsvReader open(byte[] bytes, CsvOptions options) throws IOException {
    return CsvReader.open(HADOOP, save(bytes), options, (level, text) -> messages.add(text));
  }

  private static Layout layout(byte[] bytes) throws IOException {
    Path path = save(bytes);
    TextFile file =
        TextFile.in(path.getFileSystem(HADOOP).getFileStatus(path), null, HADOOP, Progress.SILENT)
            .get(0);
    return Sniffer.sniff(HADOOP, file, CsvOptions.DETECT, Progress.SILENT);
  }

  private CsvReader open(String text) throws IOException {
    return open(text.getBytes(UTF_8), CsvOptions.DETECT);
  }

  private List<String> observations(byte[] bytes) throws IOException {
    List<String> rows = new ArrayList<>();
    try (CsvReader reader = open(bytes, CsvOptions.DETECT)) {
      assertThat(reader.names()).containsExactly("lon", "value", "ship");
      while (reader.next()) {
        double lon = reader.cells(0).longitude(reader.get(0));
        rows.add(lon + " " + reader.cells(1).number(reader.get(1)) + " " + reader.get(2));
      }
    }
    return rows;
  }

  private static List<List<String>> rows(CsvReader reader) {
    List<List<String>> rows = new ArrayList<>();
    try (reader) {
      int width = reader.names().size();
      while (reader.next()) {
        rows.add(
            IntStream.range(0, width)
                .mapToObj(reader::get)
                .map(StringUtils::defaultString)
                .toList());
      }
    }
    return rows;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @Test
  void everyLayoutInEveryEncodingEqualsTheCleanFile() throws IOException {
    for (String text : LAYOUTS) {
      for (String name : List.of("UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE")) {
        assertThat(observations(text.getBytes(Charset.forName(name))))
            .as("%s in %s", text, name)
            .isEqualTo(EXPECTED);
      }
      assertThat(observations(gzip(("\ufeff" + text).getBytes(UTF_8))))
          .as(text)
          .isEqualTo(EXPECTED);
    }
  }

  /** A checksum covers the lines before the data too, which each reader passes over. */
  @Test
  void packedFilesAreReadByManyTasksAtOnce() throws IOException {
    List<Layout> layouts = new ArrayList<>();
    for (String letter : List.of("a", "b", "c")) {
      String text = ("# " + letter.repeat(500) + "\n").repeat(400) + CLEAN;
      layouts.add(layout(gzip(text.getBytes(UTF_8))));
      layouts.add(layout(SmallArchives.zip(Map.of("rows.csv", text))));
    }
    List<Integer> counts =
        IntStream.range(0, 600)
            .parallel()
            .mapToObj(i -> layouts.get(i % layouts.size()))
            .map(layout -> rows(new CsvReader(HADOOP, layout, 0, Long.MAX_VALUE)).size())
            .toList();
    assertThat(counts).containsOnly(2);
  }

  @Test
  void neverTakesDataForATitleOrUnits() throws IOException {
    assertThat(rows(open("source,target\nm,s\nnode,K\n"))).hasSize(2);
    assertThat(rows(open("node,2020,2021\nA,NA,NA\nB,1,2\n"))).hasSize(2);
    assertThat(rows(open("node,speed\nA,NA\n#N/A,3\n#7,4\n"))).hasSize(3);
    assertThat(rows(open("source,target\nm,s\n"))).hasSize(1);
    assertThat(rows(open("value\n1\n2\n"))).hasSize(2);
    assertThat(messages).isEmpty();
    assertThat(rows(open("Speeds, San Jose\nnode,speed\n1,2\n")))
        .containsExactly(List.of("1", "2"));
    assertThat(rows(open("1 2\n2 3\n"))).hasSize(2);
    assertThat(messages).hasSize(2).last().asString().contains("no header");
  }

  @Test
  void settlesDatesFromTheColumnOrTheOption() throws IOException {
    double february = 1706745600;
    try (CsvReader reader =
        open(
            "a,b,c,d\n"
                + "01/02/2024,02/01/2024,20240201,1/2/24\n"
                + "13/02/2024,02/13/2024,20240213,1/2/24\n")) {
      assertThat(reader.next()).isTrue();
      for (int i = 0; i < 3; i++) {
        assertThat(reader.cells(i).time(reader.get(i))).isEqualTo(february);
      }
      assertThatThrownBy(() -> reader.cells(3).time(reader.get(3)))
          .hasMessageContaining("could be");
    }
    CsvOptions options =
        new CsvOptions(
            CsvOptions.charset("koi8-r"),
            CsvOptions.delimiter("semicolon"),
            CsvOptions.decimal("comma"),
            DateOrder.DMY,
            null);
    try (CsvReader reader =
        open("дата;n\n1/2/24;1,234\n".getBytes(Charset.forName("koi8-r")), options)) {
      assertThat(reader.names()).startsWith("дата");
      assertThat(reader.cells(0).time("1/2/24")).isEqualTo(february);
      assertThat(reader.cells(1).number("1,234")).isEqualTo(1.234);
    }
  }

  @Test
  void refusesWithTheCause() throws IOException {
    assertThatThrownBy(() -> rows(open(CLEAN + "\n1,5,2,x\n")))
        .hasMessageContaining("line 5 has 4");
    assertThatThrownBy(() -> rows(open("lon,lat\n1,5,2,5\n3,5,4,5\n")))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> open(" \n")).hasMessageContaining("is empty");
    assertThatThrownBy(() -> open("PK\3\4abc")).hasMessageContaining("corrupt");
    byte[] packed = gzip(CLEAN.getBytes(UTF_8));
    assertThatThrownBy(() -> observations(Arrays.copyOf(packed, packed.length - 9)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated");
    String late = "lon,value,ship\n" + "1,2,a\n".repeat(50_000) + BODY;
    assertThatThrownBy(() -> observations(late.getBytes(ISO_8859_1)))
        .hasMessageContainingAll("line 50002", "ship", "--encoding");
  }

  @Property(seed = "4", tries = 12)
  void quotedTextSurvivesAcrossBuffers(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<List<String>> expected = new ArrayList<>();
    StringBuilder text = new StringBuilder("id,note\n");
    for (int row = 0; row < 5000; row++) {
      StringBuilder note = new StringBuilder();
      random.ints(random.nextInt(20), 0, 8).forEach(i -> note.append("a\",\n\r é;".charAt(i)));
      expected.add(List.of("" + row, note.toString().strip()));
      text.append(row + ",\"" + note.toString().replace("\"", "\"\"") + "\"\r\n");
    }
    assertThat(rows(open(text.toString())).equals(expected)).isTrue();
  }

  @Test
  void slicesCutAtAnyByteGiveEachRowOnce() throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = "\ufeffTitle\nid,note\n1,é\n\n22,\"a,b\"\n333,\n4,d".replace("\n", end);
      Layout layout = layout(text.getBytes(UTF_8));
      for (long cut = 1; cut < layout.file().size(); cut++) {
        List<List<String>> both = rows(new CsvReader(HADOOP, layout, 0, cut));
        both.addAll(rows(new CsvReader(HADOOP, layout, cut, Long.MAX_VALUE)));
        assertThat(both).map(row -> row.get(0)).containsExactly("1", "22", "333", "4");
      }
    }
  }

  @Test
  void refusesACutInsideQuotes() throws IOException {
    String text = "id,note\n" + "1,a\n".repeat(70_000) + "2,\"x\n3,y\"\n";
    Layout layout = layout(text.getBytes(UTF_8));
    assertThatThrownBy(() -> rows(new CsvReader(HADOOP, layout, 0, text.indexOf("3,y"))))
        .hasMessageContaining("line break inside quotes");
    assertThat(rows(new CsvReader(HADOOP, layout, 0, text.indexOf("3,y") + 1))).hasSize(70_001);
  }
}
