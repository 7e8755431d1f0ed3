package dev.whittle.io.netcdf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every place, time and value must equal, bit for bit, what the netCDF4 Python library reads. */
class ReferenceLibraryTest {
  /** The committed fixtures, or a folder that {@code generate.py --many} filled. */
  private static final Path SYNTHETIC =
      Path.of(System.getProperty("whittle.netcdf", NetcdfFixtures.FOLDER.toString()));

  static Stream<Object[]> synthetic() throws IOException {
    return Files.readAllLines(SYNTHETIC.resolve("synthetic.txt")).stream()
        .map(line -> line.split(" ", -1));
  }

  @ParameterizedTest
  @MethodSource("synthetic")
  void syntheticFilesAgreeHoweverTheyAreSliced(
      String file, String variable, long cells, long values, long hash) {
    for (long slabCells : new long[] {cells / 30, cells / 7, cells}) {
      assertThat(NetcdfFixtures.digest(SYNTHETIC.resolve(file), variable, slabCells))
          .isEqualTo(cells + " " + values + " " + hash);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/netcdf/reference.txt", delimiter = ' ')
  void publishedFilesAgree(String file, String variable, long cells, long values, long hash) {
    Path path = Fixtures.shared("data/" + file);
    assertThat(NetcdfFixtures.digest(path, variable, 1 << 20))
        .isEqualTo(cells + " " + values + " " + hash);
  }
}
