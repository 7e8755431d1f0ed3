package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Fixtures;
import dev.whittle.io.csv.SmallArchives;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.TimeColumn;
import io.delta.kernel.internal.deletionvectors.Base85Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No file vanishes from a folder, and no row is lost between files. */
class InputFilesTest {
  private static final String ROW = "lon,lat,value\n1,2,%d\n";

  @TempDir Path folder;
  @TempDir Path elsewhere;

  private Path out() {
    return elsewhere.resolve("out.csv");
  }

  private Run convert(Object input, String options) {
    return Run.of("convert --overwrite --input %s --output %s" + options, input, out());
  }

  /** Converts, checks the values in any order, and gives the messages. */
  private String assertValues(Object input, String options, double... values) {
    Run run = convert(input, options);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Run.column(out(), "value")).containsExactlyInAnyOrder(values);
    return run.err();
  }

  private Path text(String name, String contents) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Run.text(folder.resolve(name), contents);
  }

  /** One row, whose columns are in Parquet's own notation, each followed by = and its value. */
  private Path parquet(String name, String... columns) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            Stream.of(columns)
                .map(column -> "required " + column.split("=")[0] + ";")
                .collect(Collectors.joining("", "message m {", "}")));
    Group row = new SimpleGroup(schema);
    for (int k = 0; k < columns.length; k++) {
      String value = columns[k].split("=")[1];
      switch (schema.getType(k).asPrimitiveType().getPrimitiveTypeName()) {
        case DOUBLE -> row.add(k, Double.parseDouble(value));
        case INT64 -> row.add(k, Long.parseLong(value));
        case INT32 -> row.add(k, Integer.parseInt(value));
        default -> row.add(k, value);
      }
    }
    Path plain = elsewhere.resolve(UUID.randomUUID() + ".parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(plain.toUri()))
            .withType(schema)
            .build()) {
      writer.write(row);
    }
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.move(plain, folder.resolve(name));
  }

  private Path parquet(String name, double value, String... more) throws IOException {
    return parquet(
        name,
        ArrayUtils.addAll(
            new String[] {"double lon=1", "double lat=2", "double value=" + value}, more));
  }

  private List<String> times() throws IOException {
    return Files.readAllLines(out()).stream()
        .skip(1)
        .map(line -> line.split(",")[2])
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"12:00 a+b%20c#", "a [1] {50%}?"})
  void anyCharacterMayBeInAName(String name) throws IOException {
    text(name + "/csv/" + name + ".csv", ROW.formatted(3));
    parquet(name + "/parquet/" + name + ".parquet", 3);
    text(name + "/csv/" + name + "2.csv", ROW.formatted(4));
    parquet(name + "/parquet/" + name + "2.parquet", 4);
    for (String format : List.of("csv", "parquet")) {
      Path inner = folder.resolve(name).resolve(format);
      for (Object input : List.of(inner, inner + "/*." + format)) {
        assertValues(input, "", 3, 4);
      }
      Path written = folder.resolve(name + "." + format);
      Run.ok("convert --input %s --output %s", inner, written);
      assertValues(written, "", 3, 4);
    }
    assertValues(
        Files.copy(
            Path.of("src/test/resources/netcdf/unpacked_limits.nc"), folder.resolve(name + ".nc")),
        " --where v=12.5",
        12.5);
    Path graph = text(name + " edges.csv", "source,target\n1,2\n2,3\n");
    Path model = folder.resolve(name + " model");
    Run.ok(
        "fit --graph %s --input %s --output %s --nu 1 --lengthscale 1 --variance 1 --noise 1 --rank"
            + " 3",
        graph, text("rows.csv", "node,value\n1,1\n3,2\n"), model);
    Run.ok("predict --model %s --all --overwrite --output %s", model, out());
  }

  @Test
  void whatCannotBeOpenedIsRefusedAndWhatIsPassedOverIsNamed() throws Exception {
    text("a.csv", ROW.formatted(3));
    text("deep/er/b.csv", ROW.formatted(4));
    text("_c.csv", ROW.formatted(5));
    text("empty.csv", "");
    text("._a.csv", "\0\5\26\7");
    Files.write(folder.resolve("copy.zip"), SmallArchives.zip(Map.of("a.csv", ROW.formatted(3))));
    assertThat(assertValues(folder, "", 3, 4))
        .contains("_c.csv", "empty.csv", "copy.zip")
        .doesNotContain("._a.csv");

    Path link = Files.createSymbolicLink(folder.resolve("gone.csv"), folder.resolve("nothing"));
    convert(folder, "").assertRefused("gone.csv", "link to nothing");
    convert(folder + "/g*.csv", "").assertRefused("gone.csv");
    Files.delete(link);

    // This byte is a letter in neither ASCII nor UTF-8.
    new ProcessBuilder("sh", "-c", "cp a.csv \"$(printf 'caf\\351.csv')\"")
        .directory(folder.toFile())
        .start()
        .waitFor();
    convert(folder, "").assertRefused("caf", "encoding of this locale");
    convert(folder + "/a.csv", " --where '\ufffd'=''").assertRefused("encoding of this locale");
    convert(parquet("p/_hidden.parquet", 1), "").assertRefused("_hidden.parquet", "Rename");
  }

  @Test
  void filesMaySpellAColumnDifferently() throws IOException {
    text("csv/a.csv", "lon,lat,sea_temp,date\n1,2,3,2024-01-01\n");
    text("csv/b.csv", "Latitude (deg N),Sea Temp,LONGITUDE,Time\n20,4,10,2024-01-02\n");
    parquet(
        "parquet/a.parquet",
        "double lon=1",
        "double lat=2",
        "double sea_temp=3",
        "int32 date (DATE)=19723");
    parquet(
        "parquet/deep/b.parquet",
        "int32 latitude=20",
        "int64 SeaTemp=4",
        "binary lng (UTF8)=10",
        "binary time (UTF8)=2024-01-02");
    for (String format : List.of("csv", "parquet")) {
      assertValues(folder.resolve(format), " --value sea_temp --time time", 3, 4);
      assertThat(Run.column(out(), "lon")).containsExactly(1, 10);
      assertThat(Run.column(out(), "lat")).containsExactly(2, 20);
      assertThat(times()).containsExactly("2024-01-01T00:00:00Z", "2024-01-02T00:00:00Z");
    }
    text("csv/c.csv", "lon,lat,sst\n1,2,5\n");
    parquet("parquet/c.parquet", "double lon=1", "double lat=2", "double sst=5");
    for (String format : List.of("csv", "parquet")) {
      convert(folder.resolve(format), " --value sea_temp")
          .assertRefused("c." + format, "sea_temp", "[sst]");
      assertThat(assertValues(folder.resolve(format), " --value sea_temp --skip-invalid", 3, 4))
          .contains("c." + format);
    }
  }

  @Test
  void foldersGiveTheirColumns() throws IOException {
    for (String day : List.of("1", "2")) {
      String place = "time=2024-01-0" + day + "/station=" + (day.equals("1") ? "007" : "7") + "/p.";
      text("csv/" + place + "csv", ROW.formatted(Integer.parseInt(day)));
      parquet("parquet/" + place + "parquet", Integer.parseInt(day));
    }
    for (String format : List.of("csv", "parquet")) {
      text(format + "/README.txt", "notes");
      for (String input : List.of(format, format + "/time=*")) {
        assertValues(folder + "/" + input, " --time time --platform station", 1, 2);
        assertThat(Files.readAllLines(out()))
            .contains("1.0,2.0,2024-01-01T00:00:00Z,1.0,007", "1.0,2.0,2024-01-02T00:00:00Z,2.0,7");
      }
    }
  }

  @Test
  void manyFootersAreReadByTasks() throws IOException {
    Path first = parquet("0.parquet", 1);
    for (int k = 1; k < 101; k++) {
      Files.copy(first, folder.resolve(k + ".parquet"));
    }
    parquet("last.parquet", "int32 LON=1", "int32 LAT=2", "int32 VALUE=5");
    assertValues(folder, " --where value>1", 5);
  }

  @Test
  void aTimeMeansTheSameInAnyTypeAndAnySessionsZone() throws IOException {
    long noon = Instant.parse("2024-03-10T12:00:00Z").getEpochSecond();
    parquet("a.parquet", 1, "int64 time (TIMESTAMP(NANOS,false))=" + noon * 1_000_000_000);
    parquet("b.parquet", 2, "int64 time (TIMESTAMP(MICROS,false))=" + noon * 1_000_000);
    parquet("c.parquet", 3, "int64 time (TIMESTAMP(MILLIS,true))=" + noon * 1000);
    parquet("d.parquet", 4, "int32 time (DATE)=" + noon / 86_400);
    SparkSession spark = Fixtures.spark();
    spark.conf().set("spark.sql.session.timeZone", "America/Los_Angeles");
    try {
      assertValues(folder, " --time time", 1, 2, 3, 4);
      assertThat(times())
          .containsExactly(
              "2024-03-10T00:00:00Z",
              "2024-03-10T12:00:00Z",
              "2024-03-10T12:00:00Z",
              "2024-03-10T12:00:00Z");
      assertValues(folder, " --where time='2024-03-10T12:00:00'", 1, 2, 3);

      // MLlib reads its table in the caller's session.
      Dataset<Row> table =
          spark.sql("select timestamp_ntz'2024-03-10 12:00:00' a, date'2024-03-10' b");
      ColumnReader reader = new ColumnReader(table.schema(), ReadOptions.DEFAULT, Map.of());
      Row seconds =
          table
              .select(
                  Stream.of(table.schema().fields())
                      .map(field -> TimeColumn.numbers(reader, field, true))
                      .toArray(Column[]::new))
              .first();
      assertThat(List.of(seconds.getDouble(0), seconds.getDouble(1)))
          .containsExactly((double) noon, noon - 43_200.0);
    } finally {
      spark.conf().set("spark.sql.session.timeZone", "UTC");
    }
  }

  private static String added(String file, String day, String more) {
    return "{'add':{'path':'%s','partitionValues':{'c-time':%s},'size':1,'modificationTime':0,'dataChange':true%s}}\n"
        .formatted(file, day, more);
  }

  private static String field(String name, String type) {
    return "{~name~:~%s~,~type~:~%s~,~nullable~:true,~metadata~:{~delta.columnMapping.id~:%d,~delta.columnMapping.physicalName~:~c-%1$s~}}"
        .formatted(name, type, name.hashCode() & 0xfff);
  }

  @Test
  void aDeltaTableIsReadThroughItsLog() throws IOException {
    for (int k = 1; k <= 4; k++) {
      parquet("t/x y/" + k + ".parquet", "double c-lon=1", "double c-lat=2", "double c-value=" + k);
    }
    String start =
        "{'protocol':{'minReaderVersion':3,'minWriterVersion':7,'readerFeatures':[%s],'writerFeatures':[%1$s]}}\n";
    String features = "'columnMapping','deletionVectors'";
    String schema =
        "{'metaData':{'id':'t','format':{'provider':'parquet','options':{}},'schemaString':'{~type~:~struct~,~fields~:[%s]}',"
                .formatted(
                    String.join(
                        ",",
                        field("lon", "double"),
                        field("lat", "double"),
                        field("value", "double"),
                        field("time", "date")))
            + "'partitionColumns':['time'],'configuration':{'delta.columnMapping.mode':'name'}}}\n";
    // The protocol's magic number, and one portable Roaring bitmap that holds row 0, in Z85.
    ByteBuffer bitmap =
        ByteBuffer.allocate(36)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(1_681_511_377)
            .putLong(1)
            .putInt(0)
            .putInt(12_346)
            .putInt(1)
            .putInt(0)
            .putInt(16)
            .putShort((short) 0);
    String deleted =
        ",'deletionVector':{'storageType':'i','pathOrInlineDv':'%s','sizeInBytes':34,'cardinality':1}"
            .formatted(Base85Codec.encodeBytes(bitmap.array()));
    List<String> commits =
        List.of(
            start.formatted(features)
                + schema
                + added("x%20y/1.parquet", "'2024-01-01'", "")
                + added("x%20y/2.parquet", "'2024-01-02'", ""),
            "{'remove':{'path':'x%20y/1.parquet','dataChange':true}}\n"
                + added("x%20y/3.parquet", "'2024-01-03'", "")
                + added("x%20y/4.parquet", "null", deleted),
            start.formatted(features + ",'ofTheFuture'"));
    for (int version = 0; version < commits.size(); version++) {
      text(
          "t/_delta_log/%020d.json".formatted(version),
          commits.get(version).replace('\'', '"').replace("~", "\\\""));
      if (version == 1) {
        assertValues(folder.resolve("t"), "", 2, 3);
        assertValues(folder.resolve("t"), " --time time", 2, 3);
        assertThat(times()).containsExactly("2024-01-02T00:00:00Z", "2024-01-03T00:00:00Z");
      }
    }
    convert(folder.resolve("t"), "").assertRefused("Delta", "ofTheFuture");
    convert(folder, "").assertRefused("Delta");
    convert(folder + "/t/*/*.parquet", "").assertRefused("Delta");
  }

  @Test
  void icebergAndHudiAreRefusedByName() throws IOException {
    parquet("iceberg/data/day=1/a.parquet", 1);
    text("iceberg/metadata/v1.metadata.json", "{}");
    parquet("hudi/2024/a.parquet", 1);
    text("hudi/.hoodie/hoodie.properties", "");
    Map.of(
            "iceberg",
            "Iceberg",
            "iceberg/data/day=1",
            "Iceberg",
            "hudi",
            "Hudi",
            "hudi/2024/*.parquet",
            "Hudi")
        .forEach((input, name) -> convert(folder + "/" + input, "").assertRefused("is a", name));
  }

  @Test
  void zipFilesAreReadWholeOrRefused() throws IOException {
    byte[] zip =
        SmallArchives.zip(
            Map.of(
                "a.csv",
                ROW.formatted(3),
                "in/b.csv",
                "lat;lon;value\n2;1;4,5\n",
                "__MACOSX/._a.csv",
                "\0",
                "notes.md",
                ""));
    Path file = Files.write(folder.resolve("rows.zip"), zip);
    assertThat(assertValues(folder, "", 3, 4.5)).contains("notes.md").doesNotContain("MACOSX");
    Files.write(file, Arrays.copyOf(zip, zip.length / 2));
    convert(file, "").assertRefused("rows.zip", "truncated");
    zip[new String(zip, StandardCharsets.ISO_8859_1).indexOf("1,2,3") + 4] = '7';
    Files.write(file, zip);
    convert(file, "").assertRefused("rows.zip", "corrupt");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWorkbookGivesItsStoredNumbersAndItsDates(boolean from1904) throws IOException {
    Path book =
        Files.write(
            folder.resolve("cruise.xlsx"),
            SmallArchives.workbook(
                from1904,
                Map.of(
                    "A",
                        List.of(
                            List.of("Cruise 7"),
                            List.of(),
                            List.of("lon", "lat", "time", "value", "note"),
                            List.of(1, 2, LocalDate.of(2024, 1, 31), 1.234, "12,5"),
                            List.of("1W", 2, LocalDate.of(2024, 2, 1), 1e-7),
                            List.of(1, 2, LocalDate.of(2024, 2, 1), "")),
                    "B", List.of(List.of("lon", "lat", "value"), List.of(1, 2, 9)))));
    assertThat(assertValues(book, " --time time", 1.234, 1e-7))
        .contains("only 'A' is read", "--sheet");
    assertThat(times()).containsExactly("2024-01-31T00:00:00Z", "2024-02-01T00:00:00Z");
    assertValues(book, " --sheet b", 9);
    convert(book, " --sheet C").assertRefused("A, B");
  }

  @Test
  void buoyFilesHaveTheirNamesAndUnitsInComments() throws IOException {
    String head =
        "#STN LAT LON YYYY MM DD hh mm WTMP VIS\n#text deg deg yr mo day hr mn degC nmi\n";
    Path latest =
        text(
            "latest.txt",
            head
                + "BURL1 28.9 -89.4 2024 01 05 12 50 MM MM\n"
                + "41001 34.7 -72.3 2024 01 05 13 00 21.9 MM\n"
                + head);
    assertThat(assertValues(latest, " --value WTMP --time time", 21.9))
        .contains("degC")
        .doesNotContain("repeats");
    assertThat(times()).containsExactly("2024-01-05T13:00:00Z");
    assertValues(
        text("station.txt", "#YY MM DD hh mm WTMP\n#yr mo dy hr mn degC\n2023 01 01 00 00 22.4\n"),
        " --value WTMP --set lon=1 --set lat=2",
        22.4);
    assertValues(text("resaved.csv", "lon,lat,value\n1,2,MM\n1,2,3\n"), "", 3);
  }

  @Test
  void whatGuardsAFormulaIsTakenOffAgain() throws IOException {
    List<String> ids = List.of("=1+1", "+cmd", "-x", "@a", "'b", "-5");
    Path rows = text("rows.csv", "node,value\n" + String.join(",1\n", ids) + ",1\n''=c,1\n");
    assertValues(rows, "", 1, 1, 1, 1, 1, 1, 1);
    List<String> once = Files.readAllLines(out());
    assertThat(once).contains("'=1+1,1.0", "'b,1.0", "-5,1.0", "''=c,1.0");
    assertValues(Files.copy(out(), folder.resolve("again.csv")), " --where node='=1+1'", 1);
  }
}
