package dev.whittle.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.space.sphere.LandMask;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BarriersTest {
  private static LandMask read(Object nameOrPath) {
    return Barriers.read(nameOrPath.toString(), new Configuration(), Progress.SILENT);
  }

  private static Path write(Path file, NetcdfGrid grid) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      grid.write(out);
    }
    return file;
  }

  @Test
  void landIsTheBundledMask() {
    assertThat(read("land")).isSameAs(LandMask.bundled());
  }

  /** Synthetic grids of 36 by 18 cells, a third of them land, in a file that is called land. */
  @ParameterizedTest
  @CsvSource({
    "-175, -85, 10, 180",
    "0, -85, 10, 180",
    "170, 10, 1, 360",
    "20.05, 60.05, 0.1, 3600"
  })
  void aFileKeepsItsCoasts(double west, double south, double step, int rows, @TempDir Path folder)
      throws IOException {
    Random random = new Random(1);
    double[] lons = IntStream.range(0, 36).mapToDouble(i -> (float) (west + step * i)).toArray();
    double[] lats = IntStream.range(0, 18).mapToDouble(i -> (float) (south + step * i)).toArray();
    double[] sst = random.doubles(36 * 18).map(u -> u < 0.33 ? Double.NaN : 20 + u).toArray();
    LandMask mask =
        read(
            write(
                folder.resolve("land"),
                new NetcdfGrid(lons, lats)
                    .variable(
                        "sst",
                        ValueType.DOUBLE,
                        NetcdfGrid.texts("units", ""),
                        Fixtures.cells(sst))));
    assertThat(mask.resolution()).isEqualTo(180.0 / rows);
    for (int cell = 0; cell < sst.length; cell++) {
      for (double offset : new double[] {-0.49 * step, 0.49 * step}) {
        assertThat(mask.isSea(lons[cell % 36] + offset, lats[cell / 36] + offset))
            .isEqualTo(!Double.isNaN(sst[cell]));
      }
    }
  }

  @Test
  void refusalsNameTheOption(@TempDir Path folder) throws IOException {
    NetcdfGrid ambiguous =
        new NetcdfGrid(new double[] {0, 1}, new double[] {0, 1})
            .variable(
                "one",
                ValueType.DOUBLE,
                NetcdfGrid.texts("units", ""),
                Fixtures.cells(new double[4]))
            .variable(
                "other",
                ValueType.DOUBLE,
                NetcdfGrid.texts("units", ""),
                Fixtures.cells(new double[4]));
    for (Path file :
        List.of(
            folder.resolve("absent.nc"),
            Files.writeString(folder.resolve("table.csv"), "lon,lat\n0,0\n"),
            write(folder.resolve("ambiguous.nc"), ambiguous))) {
      assertThatThrownBy(() -> read(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("--barrier", file.getFileName().toString())
          .hasMessageNotContaining("--mask");
    }
  }
}
