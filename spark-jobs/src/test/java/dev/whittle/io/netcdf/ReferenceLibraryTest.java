package dev.whittle.io.netcdf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Every place, time and value must equal, bit for bit, what the netCDF4 Python library reads. */
class ReferenceLibraryTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/netcdf/synthetic.txt", delimiter = ' ')
  void syntheticFilesAgreeHoweverTheyAreSliced(
      String file, String variable, long cells, long values, long hash) {
    for (long slabCells : new long[] {1, 4, 1000}) {
      assertThat(NetcdfFixtures.digest(NetcdfFixtures.FOLDER.resolve(file), variable, slabCells))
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
