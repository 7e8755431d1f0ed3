package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Positions, ids and values that could be misread are read rightly, or are warned of. */
class DoubtfulDataTest {
  private static final String KERNEL =
      " --nu 1.5 --lengthscale 2000km --variance 4 --noise 0.1 --degree 3";

  @TempDir Path folder;

  private Run convert(Path input, String options) {
    return Run.of(
        "convert --overwrite --input %s --output %s" + options, input, folder.resolve("out.csv"));
  }

  private Path rows(String text) {
    return Run.text(folder.resolve("rows.csv"), text.replace('/', '\n'));
  }

  private Run fit(Path input, String options) {
    return Run.ok(
        "fit --overwrite --input %s --output %s" + options, input, folder.resolve("model"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lon (W),lat (deg S),value/70,20,1/-5,-3,1 | -70 5 | -20 3",
        "Longitude (°W),Latitude (°S),value/-70,-20,1/-5,-3,1 | -70 -5 | -20 -3",
        "lon (W),lat,value/70,20,1/5E,3S,1 | -70 5 | 20 -3",
        "lon,lat,value/degrees_west,degrees_north,K/-70,20,1/-5,3,1 | 70 5 | 20 3",
        "lon [rad],lat [radians],value/-1.2217304764,0.3490658504,1 | -70 | 20",
        "lon (+E -W),lat (d m s),value/70,20:00:00,1 | 70 | 20"
      })
  void positionsAreReadInTheirOwnUnitAndSense(String text, String lons, String lats) {
    Path rows = rows(text);
    for (String more : List.of("", " --input " + rows)) {
      assertThat(convert(rows, more).status()).isZero();
      Map.of("lon", lons, "lat", lats)
          .forEach(
              (name, expected) ->
                  assertThat(Run.column(folder.resolve("out.csv"), name))
                      .startsWith(
                          Stream.of(expected.split(" ")).mapToDouble(Double::parseDouble).toArray(),
                          within(1e-7)));
    }
  }

  @Test
  void whatIsNoAngleOrMayBeAnotherIsSaid() {
    convert(rows("lon (km),lat (km),value/1,2,3"), "").assertRefused("lon (km)", "not a longitude");
    convert(rows("lon,colat,value/1,2,3"), " --lat colat").assertRefused("colat");
    assertThat(convert(rows("lon_w,lat,value/1,2,3"), " --lon lon_w").err())
        .contains("add '(west)'");
    assertThat(fit(rows("lon,lat,value/-3,-1.5,1/3,1.5,2/0,0,3"), KERNEL).err())
        .contains("radians");
  }

  /** A thousand values from 15 to 29, of which some are replaced. */
  private Path values(double shift, double odd, int count) {
    SplittableRandom random = new SplittableRandom(1);
    double[] values =
        random.doubles(1000, 15, 29).map(value -> Math.rint(100 * (value + shift)) / 100).toArray();
    Arrays.fill(values, 0, count, odd);
    return Run.csv(
        folder.resolve("values.csv"),
        "lon,lat,value",
        random.doubles(1000, -40, 40).toArray(),
        random.doubles(1000, 0, 60).toArray(),
        values);
  }

  @ParameterizedTest
  @CsvSource({
    "0, -1000, 208, --fill -1000",
    "273, 0, 5, --fill 0",
    "-20, 0, 300, --fill 0",
    "-15, 0, 100, --fill 0",
    "0, 20, 300, --fill 20",
    "0, -999, 1, --fill -999",
    "0, 2011.5, 1, student-t",
    "0, -200, 2, student-t"
  })
  void anOddValueIsNamedWithItsRemedy(double shift, double odd, int count, String remedy) {
    assertThat(
            convert(values(shift, odd, count), "")
                .err()
                .lines()
                .filter(line -> line.startsWith("warning")))
        .singleElement()
        .asString()
        .contains(remedy, Double.toString(odd).replace(".0", ""));
  }

  @Test
  void aFitGivesItsRangesAndWarnsOnlyOfWhatItsModelCannotBear() {
    assertThat(fit(values(-16.8, -1.8, 200), KERNEL).err())
        .doesNotContain("--fill", "student-t")
        .containsPattern(
            "values from -1.8 to 12.\\d+, lon from -39.\\d+ to 39.\\d+, lat from 0.\\d+ to"
                + " 59.\\d+");
    assertThat(fit(values(0, 2011.5, 1), KERNEL).err()).contains("2011.5 is far");
    assertThat(fit(values(0, 2011.5, 1), KERNEL + " --transform log").err())
        .doesNotContain("is far");
    Path buoy = rows("lon,lat,value/10,20,1/10.001,20,2/10,20,1.5");
    assertThat(fit(buoy, " --degree 3").err()).contains("one place", "--variance");
    assertThat(fit(buoy, KERNEL).err()).doesNotContain("one place");
    assertThat(
            fit(
                    rows("lon,lat,value,kind/1,2,1,Ship/3,4,2,ship/5,6,3,Ship/7,8,3,ship"),
                    KERNEL + " --covariates kind")
                .err())
        .contains("'Ship' and 'ship'");
  }

  @Test
  void idsThatOnlyLookAlikeAreNotTakenForEachOtherUnsaid() {
    String options =
        " --nu 1 --lengthscale 1 --variance 1 --noise 1 --graph " + folder.resolve("edges.csv");
    Map.of(
            "7,7.0",
            "one number",
            "7,007",
            "'007' and '7'",
            "A1,\u04101",
            "look alike",
            "a-b,a\u2010b",
            "look alike")
        .forEach(
            (pair, warning) -> {
              Run.text(
                  folder.resolve("edges.csv"),
                  "source,target\nx," + pair.replace(",", "\ny,") + "\n");
              assertThat(fit(rows("node,value/x,1/y,2"), options + " --rank 2").err())
                  .contains(warning);
            });
    Run.text(
        folder.resolve("edges.csv"),
        "<graphml><graph><node id='x'/><node id='NA'/><edge source='x'"
            + " target='NA'/></graph></graphml>");
    assertThat(fit(rows("node,value/x,1/NA,2/null,3"), options).err()).contains("Read 2 rows");
    Run.text(folder.resolve("edges.csv"), "source,target\n16777216,16777217\n");
    Path floats = folder.resolve("floats.parquet");
    Fixtures.spark()
        .sql("select float(16777217) node, 1.0 value")
        .write()
        .parquet(floats.toString());
    Run.of("fit --input %s --output %s" + options, floats, folder.resolve("other"))
        .assertRefused("lost its last digits");
  }

  @Test
  void aNetcdfFileMayCountWestAndGiveItsLimitsUnpacked() throws IOException {
    Path file = Path.of("src/test/resources/netcdf/unpacked_limits.nc");
    assertThat(convert(file, " --value v").err()).contains("valid_range", "unpacked");
    assertThat(Run.column(folder.resolve("out.csv"), "value"))
        .containsExactly(new double[] {-5, 12.5, 40}, within(1e-5));
    assertThat(Run.column(folder.resolve("out.csv"), "lon")).containsExactly(-20, -30, -40);
  }
}
