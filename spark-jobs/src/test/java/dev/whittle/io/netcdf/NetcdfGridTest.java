package dev.whittle.io.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.io.netcdf.format.ValueType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetcdfGridTest {
  private static final double[] LONS = {179, -179};
  private static final double[] LATS = {10, -10};

  @Property(seed = "1", tries = 30)
  void whatIsWrittenIsReadBack(
      @ForAll @IntRange(min = 1, max = 9) int width,
      @ForAll @IntRange(min = 1, max = 9) int height,
      @ForAll @IntRange(max = 3) int times)
      throws IOException {
    double[] values =
        new Random(width)
            .doubles((long) width * height * Math.max(1, times))
            .map(v -> v < 0.2 ? Double.NaN : v)
            .toArray();
    NetcdfGrid grid =
        new NetcdfGrid(steps(width), steps(height)).attribute("title", "é".repeat(width));
    if (times > 0) {
      grid.times(steps(times));
    }
    grid.variable("flag", ValueType.BYTE, Map.of(), Fixtures.cells(new double[values.length]))
        .variable(
            "sd",
            ValueType.SHORT,
            NetcdfGrid.texts("units", ""),
            Fixtures.cells(new double[values.length]))
        .variable("mean", ValueType.DOUBLE, NetcdfGrid.texts("units", "K"), Fixtures.cells(values));
    Path file = write(Files.createTempFile("grid", ".nc"), grid);
    List<Double> read = new ArrayList<>();
    NetcdfFixtures.scan(
        file,
        NetcdfOptions.of(null),
        7,
        (schema, row) -> read.add(row.isNullAt(3) ? Double.NaN : row.getDouble(3)));
    Files.delete(file);
    assertThat(read).isEqualTo(Arrays.stream(values).boxed().toList());
  }

  @Test
  void ncdumpReadsItAcrossTheDateLine(@TempDir Path folder) throws Exception {
    NetcdfGrid grid =
        new NetcdfGrid(LONS, LATS)
            .times(
                List.of(
                    Instant.parse("1981-09-01T00:00:00Z"), Instant.parse("1981-09-02T00:00:00Z")))
            .attribute("nu", 1.5)
            .variable(
                "mean",
                ValueType.DOUBLE,
                NetcdfGrid.texts("units", "K"),
                Fixtures.cells(new double[] {1, 2, Double.NaN, 4, 5, 6, 7, 8}));
    Path file = write(folder.resolve("grid.nc"), grid);
    Process ncdump;
    try {
      ncdump = new ProcessBuilder("ncdump", "-t", file.toString()).start();
    } catch (IOException e) {
      ncdump = abort("ncdump is not installed");
    }
    assertThat(new String(ncdump.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .containsIgnoringWhitespaces(
            "lon = 179, 181 ;",
            "mean:units = \"K\"",
            ":nu = 1.5",
            "time = \"1981-09-01\", \"1981-09-02\"",
            "mean = 1, 2, NaN, 4, 5, 6, 7, 8 ;");
    assertThat(ncdump.waitFor()).isZero();
  }

  @Test
  void whatNetcdfCannotHoldIsRefused() {
    for (String name : List.of("", "a/b", "=1", "a ", "lon")) {
      assertThatThrownBy(
              () ->
                  new NetcdfGrid(LONS, LATS)
                      .variable(
                          name,
                          ValueType.DOUBLE,
                          NetcdfGrid.texts("units", ""),
                          Fixtures.cells(new double[4])))
          .isInstanceOf(BadInputException.class);
    }
    assertThatThrownBy(() -> new NetcdfGrid(LONS, new double[] {1, 1}))
        .hasMessageContaining("lat axis");
    assertThatThrownBy(() -> NetcdfGrid.requireRoom(30_000L * 30_000, ValueType.DOUBLE))
        .hasMessageContaining("coarser");
  }

  static Path write(Path file, NetcdfGrid grid) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      grid.write(out);
    }
    return file;
  }

  private static double[] steps(int count) {
    return IntStream.range(0, count).asDoubleStream().toArray();
  }
}
