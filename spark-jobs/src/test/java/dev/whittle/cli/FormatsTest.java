package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.whittle.Fixtures;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.ValueType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes in and out of the commands, in each format. */
class FormatsTest {
  @TempDir static Path folder;
  private static Path source;
  private static Path model;

  /** A synthetic field on four cells at two times, the first in year 0. One cell is land. */
  @BeforeAll
  static void fitNetcdf() throws IOException {
    source = folder.resolve("field.nc");
    model = folder.resolve("model");
    double land = Double.NaN;
    try (OutputStream out = Files.newOutputStream(source)) {
      new NetcdfGrid(new double[] {-90, 90}, new double[] {-45, 45})
          .times(
              List.of(Instant.parse("0000-01-16T06:00:00Z"), Instant.parse("2001-02-03T04:05:06Z")))
          .variable(
              "warmth",
              ValueType.DOUBLE,
              NetcdfGrid.texts("units", "K"),
              Fixtures.cells(new double[] {1, 2, 3, land, 5, 6, 7, land}))
          .variable(
              "other",
              ValueType.DOUBLE,
              NetcdfGrid.texts("units", "m"),
              Fixtures.cells(new double[8]))
          .write(out);
    }
    Run.ok(
        "fit --input %s --value warmth --select time=1 --degree 2 --nu 1 --lengthscale 1 --variance"
            + " 1 --noise 0.1 --output %s",
        source, model);
  }

  @Test
  void yearZeroSurvivesParquetAndCsv() throws IOException {
    Path parquet = folder.resolve("year.parquet");
    Path csv = folder.resolve("year.csv");
    Path again = folder.resolve("again.csv");
    assertThat(
            Run.ok("convert --input %s --value warmth --time time --output %s", source, parquet)
                .err())
        .contains("Skipped 2 row")
        .doesNotContain("pooled");
    Run.ok("convert --input %s --output %s", parquet, csv);
    Run.ok("convert --input %s --time time --output %s", csv, again);
    assertThat(Files.readAllLines(again))
        .hasSize(7)
        .startsWith("lon,lat,time,value", "-90.0,-45.0,0000-01-16T06:00:00Z,1.0")
        .endsWith("-90.0,45.0,2001-02-03T04:05:06Z,7.0");
  }

  @Test
  void convertChecksAsFitDoes() throws IOException {
    Path input =
        Run.text(
            folder.resolve("bad.csv"), "Lat;Lon;value\n12,5S;3;1,5\n95;0;2\n1;1;NA\n2;2;-999\n");
    Path output = folder.resolve("bad-out.csv");
    Run.of("convert --input %s --output %s", input, output)
        .assertRefused("bad.csv", "95", "--skip-invalid");
    assertThat(
            Run.ok("convert --input %s --skip-invalid --fill -999 --output %s", input, output)
                .err())
        .contains("2 row(s) with a missing", "1 invalid");
    assertThat(Files.readAllLines(output)).containsExactly("lon,lat,value", "3.0,-12.5,1.5");
  }

  @Test
  void convertKeepsNodeIds() throws IOException {
    Path input = Run.text(folder.resolve("nodes.csv"), "Sensor,speed\n007,50\n,40\n=A1,30\n");
    Path output = folder.resolve("nodes-out.csv");
    Run.ok("convert --input %s --value speed --output %s", input, output);
    assertThat(Files.readAllLines(output)).containsExactly("node,value", "007,50.0", "'=A1,30.0");
  }

  @Test
  void evaluateReadsTheModelsVariable() {
    assertThat(
            Run.ok("evaluate --model %s --input %s --select time=0", model, source)
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(3);
  }

  @Test
  void aMaskedGridInNetcdfEqualsItsTable() throws IOException {
    Path grid = folder.resolve("grid.nc");
    Path table = folder.resolve("grid.csv");
    Path back = folder.resolve("back.csv");
    String predict =
        "predict --model %s --grid 20 --region 140,-140,-20,40 --times 2024-01-01/2024-01-02/1d"
            + " --mask %s --mask-variable warmth --output %s";
    Run.ok(predict, model, source, grid);
    Run.ok(predict, model, source, table);
    // Of 4 by 3 cells, the 2 by 2 in the north that lie west of the date line are land.
    assertThat(Run.ok("convert --input %s --time time --output %s", grid, back).err())
        .contains("Skipped 8 row");
    assertThat(Files.readAllLines(back).stream().skip(1))
        .hasSize(16)
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.replaceFirst("(,[^,]*){2}$", ""))
                .toList());
    assertThat(
            Fixtures.spark()
                .read()
                .format("netcdf")
                .load(grid.toString())
                .schema()
                .apply("sd")
                .metadata()
                .getString("units"))
        .isEqualTo("K");
  }

  @Test
  void theBundledMaskLeavesOutLand() throws IOException {
    Path table = folder.resolve("sea.csv");
    Run.ok(
        "predict --model %s --grid 10 --region -30,10,20,30 --mask land --output %s", model, table);
    // Along 25°N, the Sahara begins just east of 15°W.
    assertThat(Files.readAllLines(table))
        .map(line -> line.replaceFirst("(,[^,]*){3}$", ""))
        .containsExactly("lon,lat", "-25.0,25.0", "-15.0,25.0");
  }

  @Test
  void inputColumnsComeBackAsTheyWere() throws IOException {
    List<String> lines =
        List.of(
            "lon,lat,zip,phone,code,long_id,day,version,country",
            "190,2.50,00501,+4420,12E3,12345678901234567891,03/04/2024,1.10,NA",
            "3,4,10001,+4421,7E1,12345678901234567892,05/06/2024,1.1,NA");
    Path input = Run.text(folder.resolve("ids.csv"), String.join("\n", lines));
    Path csv = folder.resolve("ids-out.csv");
    Run.ok(
        "predict --model %s --input %s --where %s --output %s",
        model, input, "version > 1.05", csv);
    assertThat(Files.readAllLines(csv))
        .map(line -> line.replaceFirst("(,[^,]*){3}$", ""))
        .isEqualTo(lines);

    Path geojson = folder.resolve("ids.geojson");
    Run.ok("predict --model %s --input %s --output %s", model, input, geojson);
    JsonNode features = new ObjectMapper().readTree(geojson.toFile()).get("features");
    assertThat(features).hasSize(2);
    assertThat(features.at("/0/geometry/coordinates").toString()).isEqualTo("[-170.0,2.5]");
    assertThat(features.at("/0/properties").toString())
        .contains(
            "\"lat\":2.5,\"zip\":\"00501\",\"phone\":\"+4420\",\"code\":\"12E3\",\"long_id\":\"12345678901234567891\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--all|out.nc|needs --grid",
        "--grid 10 --times 1,2|out.png|one time",
        "--grid 0.005|out.nc|coarser --grid",
        "--all --region 0,1,0,1|out.csv|--region needs --grid",
        "--grid 10 --mask-variable x|out.csv|needs --mask",
        "--grid 10 --mask land --mask-variable x|out.csv|Leave out --mask-variable",
        "--grid 10 --mask ./land|out.csv|No file matches ./land"
      })
  void refusesWhatAFormatCannotHold(String options, String name, String phrase) {
    Run.of("predict --model %s " + options + " --output %s", model, folder.resolve(name))
        .assertRefused(phrase);
  }

  @Test
  void aParquetFooterOfAbsurdSizeIsRefused() throws IOException {
    // Version 1, and then a schema that is a list of 2^31 - 1 structs.
    byte[] bytes = HexFormat.of().parseHex("50415231150219fcffffffff070900000050415231");
    Path input = Files.write(folder.resolve("absurd.parquet"), bytes);
    Run.of("convert --input %s --output %s", input, folder.resolve("absurd.csv"))
        .assertRefused("absurd.parquet", "damaged");
  }

  @Test
  void theMaskIsNeverReplaced() {
    Run.of(
            "predict --model %s --grid 10 --mask %s --mask-variable warmth --overwrite --output %s",
            model, source, source)
        .assertRefused("would replace the input");
  }
}
