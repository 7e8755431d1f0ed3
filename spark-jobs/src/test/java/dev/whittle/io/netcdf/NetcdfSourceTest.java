package dev.whittle.io.netcdf;

import static dev.whittle.io.netcdf.NetcdfFixtures.fixture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.io.netcdf.format.ValueType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetcdfSourceTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void raggedProfilesFindTheirStationsAndTexts() {
    Dataset<Row> table = read(NetcdfOptions.of("TEMPERATURE"), fixture("ragged"));
    assertThat(NetcdfFiles.valueField(table.schema()).orElseThrow().name())
        .isEqualTo("temperature");
    assertThat(table.selectExpr("lon", "string(time)", "station", "cruise", "qc").collectAsList())
        .map(row -> row.mkString("|"))
        .containsExactly(
            "350.0|2000-01-01 00:00:00|Kiel|é|1",
            "350.0|2000-01-01 00:00:00|Kiel|é|1",
            "10.0|2000-03-01 06:00:00|A|null|4",
            "10.0|2000-03-01 06:00:00|A|null|null",
            "10.0|2000-03-01 06:00:00|A|null|1",
            "350.0|2001-02-05 00:00:00|Kiel|d|1");
    assertThat(warnings).isEmpty();
  }

  @Test
  void columnsCarryTheirUnitsAndTimesAreNotPooledSilently() {
    StructType schema = read(NetcdfOptions.of("deflated"), fixture("storage")).schema();
    assertThat(schema.fieldNames()).startsWith("lon", "lat", "time", "deflated").contains("holes");
    assertThat(schema.apply("swapped").metadata().getString("units")).isEqualTo("°C");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("3 times", "--select time=INDEX (0 to 2)");
    read(new NetcdfOptions("deflated", Map.of(), true), fixture("storage"));
    read(new NetcdfOptions("deflated", Map.of("TIME", 2), false), fixture("storage"));
    assertThat(warnings).hasSize(1);
    read(NetcdfOptions.of("inexact"), fixture("packing"));
    assertThat(warnings.get(1)).contains("valid_min = [0.5]");
  }

  @Test
  void theShortNameTakesGlobsAndASelection() {
    Dataset<Row> table =
        Fixtures.spark()
            .read()
            .format("netcdf")
            .option("variable", "holes")
            .option("select", "time=1, lat=2")
            .load(NetcdfFixtures.FOLDER + "/stor*.nc");
    assertThat(table.select("holes").collectAsList())
        .map(row -> row.get(0))
        .containsExactly(null, 1.0, 2.0, null, null);
    assertThat(table.select("holes").queryExecution().executedPlan().toString())
        .contains("ColumnarToRow", "netcdf holes [holes]");
  }

  @Test
  void largeFilesAreSplitAndRowsKnowTheirFile(@TempDir Path folder) throws IOException {
    double[] lons = IntStream.range(0, 900).mapToDouble(i -> i * 0.4).toArray();
    double[] lats = IntStream.range(0, 700).mapToDouble(i -> i * 0.1).toArray();
    double[] numbered = IntStream.range(0, 900 * 700).asDoubleStream().toArray();
    Path large =
        NetcdfGridTest.write(
            folder.resolve("a [1].nc"),
            new NetcdfGrid(lons, lats)
                .times(new double[] {1})
                .variable(
                    "v",
                    ValueType.DOUBLE,
                    NetcdfGrid.texts("units", "K"),
                    Fixtures.cells(numbered)));
    Path small =
        NetcdfGridTest.write(
            folder.resolve("b.nc"),
            new NetcdfGrid(new double[] {0}, new double[] {0})
                .times(new double[] {2})
                .variable(
                    "v",
                    ValueType.DOUBLE,
                    NetcdfGrid.texts("units", "degC"),
                    Fixtures.cells(new double[] {5}))
                .variable(
                    "extra",
                    ValueType.DOUBLE,
                    NetcdfGrid.texts("units", ""),
                    Fixtures.cells(new double[] {6})));
    Dataset<Row> table = read(NetcdfOptions.of(null), large, small);
    assertThat(table.rdd().getNumPartitions()).isGreaterThan(1);
    assertThat(
            table
                .selectExpr("right(input_file_name(), 4) as file", "v", "extra")
                .groupBy("file")
                .agg(Map.of("v", "sum", "extra", "count"))
                .selectExpr("file", "bigint(`sum(v)`)", "`count(extra)`")
                .collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactlyInAnyOrder("D.nc " + 630_000L * 629_999 / 2 + " 0", "b.nc 278 1");
    assertThat(warnings).singleElement().asString().contains("2 different times");
  }

  @Test
  void aColumnOfTwoTypesIsLeftOutAloud() {
    Dataset<Row> table =
        read(new NetcdfOptions("v", Map.of(), true), fixture("calendar0"), fixture("track"));
    assertThat(table.columns()).containsExactly("lon", "lat", "v");
    assertThat(warnings).singleElement().asString().contains("time is a timestamp", "left out");
  }

  @Test
  void chunksAreDecodedByTheFiltersThatTheyPassed() {
    List<Double> values = new ArrayList<>();
    NetcdfFixtures.scan(
        fixture("bzip2"), NetcdfOptions.of("v"), 6, (schema, row) -> values.add(row.getDouble(3)));
    assertThat(values).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
  }

  @Test
  void mistakesAreAnsweredWithTheChoices() {
    assertRefused(NetcdfOptions.of("sst"), "no variable \"sst\"", "v_i2, v_f8");
    assertRefused(NetcdfOptions.of(null), "several data variables", "v_i2, v_f8");
    assertRefused(NetcdfOptions.of("time"), "has no longitude", "v_i2, v_f8");
    assertRefused(
        new NetcdfOptions("v_i2", Map.of("depth", 0), false),
        "no dimension \"depth\"",
        "time, lat, lon");
    assertRefused(new NetcdfOptions("v_i2", Map.of("time", 2), false), "time=2", "from 0 to 1");
  }

  private void assertRefused(NetcdfOptions options, String... words) {
    assertThatThrownBy(() -> read(options, fixture("offset64")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("offset64.nc")
        .hasMessageContainingAll(words);
  }

  private Dataset<Row> read(NetcdfOptions options, Path... files) {
    Progress progress =
        (level, message) -> {
          if (level == Progress.Level.WARNING) {
            warnings.add(message);
          }
        };
    return NetcdfFiles.read(
        Fixtures.spark(), Stream.of(files).map(NetcdfFixtures::status).toList(), options, progress);
  }
}
