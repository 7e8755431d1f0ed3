package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.ml.GaussianProcessModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files are read as their specifications say, and several become one table in one unit. */
class SourcesTest {
  private static final String LON = "lon(n:4) units=degrees_east = -30 -29 -28 -27";
  private static final String LAT = "lat(n:4) units=degrees_north = 10 11 12 13";
  private static final String FIXED =
      " --nu 1 --lengthscale 0.1 --variance 4 --noise 0.1 --degree 8";

  @TempDir Path folder;

  private Path swath(String name, String... more) throws IOException {
    return SmallNetcdf.write(
        folder.resolve(name),
        Stream.concat(
                Stream.of(
                    "sensor=AMSR2 platform=GCOM-W1",
                    LON,
                    LAT,
                    "time() units=seconds~since~1981-01-01 = 86400",
                    "sea_surface_temperature(n:4) units=kelvin = 290 291 292 293",
                    "sst_dtime(n:4) units=second = 0 3600 21600 NaN"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private Path graded(String name) throws IOException {
    return swath(
        name,
        "quality_level(n:4) = 5 1 3 4",
        "sses_bias(n:4) units=K = 0.5 0 -0.25 NaN",
        "sses_standard_deviation(n:4) units=K = 0.4 0.5 0.6 0.7");
  }

  private Path out() {
    return folder.resolve("out.csv");
  }

  private Run convert(String options, Object... arguments) {
    return Run.ok("convert " + options + " --overwrite --output " + out(), arguments);
  }

  private double[] values() {
    return Run.column(out(), "value");
  }

  @Test
  void ghrsstPixelsAreGradedCorrectedAndTimed() throws IOException {
    Path file = graded("a.nc");
    assertThat(convert("--input %s --time time", file).err())
        .contains("quality_level below 3", "sses_bias is taken off");
    assertThat(values()).containsExactly(289.5, 292.25, 293);
    assertThat(Run.column(out(), "error")).containsExactly(0.4, 0.6, 0.7);
    assertThat(Files.readString(out()))
        .containsSubsequence(
            "1981-01-02T00:00:00Z", "1981-01-02T06:00:00Z", "1981-01-02T00:00:00Z");
    convert("--input %s --min-quality 4", file);
    assertThat(values()).containsExactly(289.5, 293);
  }

  @Test
  void aScriptThatHandlesGradesOrBiasesItselfGetsTheStoredValues() throws IOException {
    Path file = graded("a.nc");
    assertThat(convert("--input %s --where quality_level>=4", file).err())
        .contains("as it is stored");
    assertThat(values()).containsExactly(290, 293);
    convert("--input %s --offset sses_bias", file);
    assertThat(values()).containsExactly(290, 291, 292);
    convert("--input %s --as-stored", file);
    assertThat(values()).containsExactly(290, 291, 292, 293);
  }

  @Test
  void aFileThatLacksANamedVariableIsNamed() throws IOException {
    graded("both/a.nc");
    swath("both/b.nc");
    for (String option : List.of("--where quality_level>=4", "--error sses_standard_deviation")) {
      assertThat(convert("--input %s " + option, folder.resolve("both")).err())
          .containsPattern(
              "warning: The variable " + option.split("[ >]")[1] + " is not in \\S+b.nc");
    }
    convert("--input %s", folder.resolve("both"));
    assertThat(values()).hasSize(7);
  }

  @Test
  void argoProfilesAreAdjustedAndFlagged() throws IOException {
    Path file =
        SmallNetcdf.write(
            folder.resolve("float.nc"),
            LON,
            LAT,
            "POSITION_QC(n:4) = '1114'",
            "JULD_QC(n:4) = '1111'",
            "TEMP(n:4,z:1) = 10 11 12 13",
            "TEMP_QC(n:4,z:1) = '4111'",
            "TEMP_ADJUSTED(n:4,z:1) = 10.5 NaN 12.5 13.5",
            "TEMP_ADJUSTED_QC(n:4,z:1) = '2 31'");
    convert("--input %s --value TEMP", file);
    assertThat(values()).containsExactly(10.5, 11);
    convert("--input %s --value TEMP --where TEMP_QC='1'", file);
    assertThat(values()).containsExactly(11, 12, 13);
  }

  @Test
  void aProjectedGridIsPlacedByItsMappingAndNeverByAScalar() throws IOException {
    List<String> lines =
        List.of(
            "x(x:2) units=rad standard_name=projection_x_coordinate = 0 0.2",
            "y(y:1) units=rad standard_name=projection_y_coordinate = 0",
            "subpoint_lon() units=degrees_east = 7",
            "subpoint_lat() units=degrees_north = 8",
            "crs() grid_mapping_name=geostationary perspective_point_height=35786023"
                + " longitude_of_projection_origin=-75 = 0");
    Function<String, String[]> with =
        last -> Stream.concat(lines.stream(), Stream.of(last)).toArray(String[]::new);
    assertThat(
            convert(
                    "--input %s",
                    SmallNetcdf.write(
                        folder.resolve("mapped.nc"),
                        with.apply("sst(y:1,x:2) grid_mapping=crs = 290 291")))
                .err())
        .contains("Skipped 1 row");
    assertThat(Run.column(out(), "lon")).containsExactly(-75);
    Run.of(
            "convert --input %s --value sst --overwrite --output %s",
            SmallNetcdf.write(folder.resolve("bare.nc"), with.apply("sst(y:1,x:2) = 290 291")),
            out())
        .assertRefused("no longitude", "scalar");
    convert(
        "--input %s",
        SmallNetcdf.write(
            folder.resolve("station.nc"),
            with.apply("sst(y:1,x:2) coordinates=subpoint_lon~subpoint_lat = 290 291")));
    assertThat(Run.column(out(), "lon")).containsExactly(7, 7);
  }

  @Test
  void sourcesOfAnyFormatJoinInOneUnitFromFlagsOrAJobFile() throws IOException {
    Path swath = graded("a.nc");
    Path buoys =
        Run.text(
            folder.resolve("buoys.csv"),
            "Latitude;Longitude;T;ok;when\n10,5;30W;68,0;y;2020-01-01\n11;-29;50;n;2020-01-01\n");
    convert(
        "--input %s --with time=time --input %s --with value=T --with units=degF --with error=0.9"
            + " --with where=ok='y' --with time=when",
        swath, buoys);
    String flags = Files.readString(out());
    assertThat(values()).containsExactly(new double[] {289.5, 292.25, 293, 293.15}, within(1e-9));
    assertThat(Run.column(out(), "error")[3]).isCloseTo(0.5, within(1e-9));
    assertThat(flags).contains("AMSR2 GCOM-W1", "-30.0,10.5,2020-01-01T00:00:00Z", "buoys");
    convert(
        "--config %s",
        Run.text(
            folder.resolve("job.conf"),
            "input = [{path = \"%s\", time = time}, {path = \"%s\", value = T, units = degF, error = 0.9, where = \"ok='y'\", time = when}]"
                .formatted(swath, buoys)));
    assertThat(out()).hasContent(flags);

    String both = "convert --input %s --input %s --overwrite --output %s ";
    Run.of(both + "--value T --with units=mph", swath, buoys, out())
        .assertRefused("buoys.csv", "mph", "cannot be converted");
    Run.of(both.strip(), swath, buoys, out()).assertRefused("buoys.csv", "--with value=");
    Run.of(both + "--with colour=red", swath, buoys, out()).assertRefused("colour");
    Run.of(both + "--value T --where nothing>1", swath, buoys, out())
        .assertRefused("none of the inputs");
    assertThat(Run.ok(both + "--value T --where quality_level>3", swath, buoys, out()).err())
        .contains("buoys.csv lacks a column", "buoys.csv states no unit");
  }

  @Test
  void theFilesOfAFolderAreConvertedToTheFirstsUnit() throws IOException {
    SmallNetcdf.write(folder.resolve("all/a.nc"), LON, LAT, "sst(n:4) units=K = 280 280 280 280");
    SmallNetcdf.write(
        folder.resolve("all/b.nc"), LON, LAT, "sst(n:4) units=Celsius = 6.85 6.85 6.85 6.85");
    convert("--input %s", folder.resolve("all"));
    assertThat(values())
        .containsExactly(DoubleStream.generate(() -> 280).limit(8).toArray(), within(1e-9));
    SmallNetcdf.write(folder.resolve("all/c.nc"), LON, LAT, "sst(n:4) units=psu = 35 35 35 35");
    Run.of("convert --input %s --overwrite --output %s", folder.resolve("all"), out())
        .assertRefused("c.nc", "psu");
  }

  /**
   * The same rows in two units, as unnamed parts of one table or as a later update, give one model.
   */
  @ParameterizedTest
  @CsvSource({"K,degF,1.8,-459.67", "km/h,m/s,0.2777777777777778,0"})
  void rowsInAnotherUnitAreConvertedWhereverTheyMeetAModel(
      String unit, String other, double scale, double shift) throws IOException {
    Random random = new Random(1);
    double[] lons = random.doubles(30, 0, 40).toArray();
    double[] lats = random.doubles(30, 0, 40).toArray();
    double[] values = random.doubles(30, 280, 284).toArray();
    double[] errors = random.doubles(30, 0.5, 2).toArray();
    Path first =
        Run.csv(folder.resolve("first.csv"), "lon,lat,value,e", lats, lons, values, errors);
    Path same = Run.csv(folder.resolve("same.csv"), "lon,lat,value,e", lons, lats, values, errors);
    Path converted =
        Run.csv(
            Files.createDirectory(folder.resolve("in")).resolve("other.csv"),
            "lon,lat,value,e",
            lons,
            lats,
            Arrays.stream(values).map(v -> scale * v + shift).toArray(),
            Arrays.stream(errors).map(e -> scale * e).toArray());
    Path model = folder.resolve("model");
    Path next = folder.resolve("next");
    Run.ok("fit --input %s --units %s --error e --output %s" + FIXED, first, unit, model);
    double evidence =
        Run.ok("update --model %s --input %s --output %s", model, same, next)
            .json()
            .get("logMarginalLikelihood")
            .asDouble();
    for (Run run :
        List.of(
            Run.ok(
                "update --model %s --input %s --units %s --overwrite --output %s",
                model, converted, other, next),
            Run.ok(
                "stream --model %s --input %s --units %s --once --output %s",
                model, converted.getParent(), other, folder.resolve("live")),
            Run.ok(
                "fit --input %s --with units="
                    + unit
                    + " --input %s --with units="
                    + other
                    + " --error e --overwrite --output %s"
                    + FIXED,
                first,
                converted,
                next))) {
      assertThat(run.json().get("logMarginalLikelihood").asDouble())
          .isCloseTo(evidence, within(1e-6));
    }
    double nlpd =
        Run.ok("evaluate --model %s --input %s", model, same).json().get("nlpd").asDouble();
    assertThat(
            Run.ok("evaluate --model %s --input %s --units %s", model, converted, other)
                .json()
                .get("nlpd")
                .asDouble())
        .isCloseTo(nlpd, within(1e-9));
    assertThat(
            GaussianProcessModel.load(model.toString())
                .setUnits(other)
                .evaluate(Fixtures.spark().read().option("header", true).csv(converted.toString()))
                .nlpd())
        .isCloseTo(nlpd, within(1e-9));
    assertThat(
            Run.ok("update --model %s --input %s --overwrite --output %s", model, converted, next)
                .err())
        .contains("warning: The values lie about", "--units");
    Run.of("evaluate --model %s --input %s --units psu", model, converted)
        .assertRefused("psu", unit);
  }
}
