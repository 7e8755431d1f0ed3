package dev.whittle.io.netcdf;

import dev.whittle.Progress;
import dev.whittle.fuzz.Target;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Tiling;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** NetCDF files for a fuzzer. An input's last byte chooses the variable. */
public record NetcdfTarget(boolean hdf5) implements Target {
  /** A small file may rightly declare billions of cells that were never written. */
  private static final int MOST_ROWS = 2000;

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(NetcdfFixtures.FOLDER, "*.nc")) {
      for (Path file : files) {
        byte[] bytes = Files.readAllBytes(file);
        for (byte variable = 0; variable < 4 && (bytes[0] != 'C') == hdf5; variable++) {
          seeds.add(ArrayUtils.add(bytes, variable));
        }
      }
    }
    return seeds;
  }

  @Override
  public void read(byte[] input, Path folder) throws IOException {
    if (input.length == 0) {
      return;
    }
    Path path = Files.write(folder.resolve("fuzzed.nc"), Arrays.copyOf(input, input.length - 1));
    List<String> names = new ArrayList<>();
    try (NetcdfFile file =
        NetcdfFile.open(
            NetcdfFixtures.status(path).getPath(), input.length - 1, NetcdfFixtures.CONF)) {
      Variables.data(file).forEach(variable -> names.add(variable.path()));
    }
    names.add(null);
    String variable = names.get(Math.floorMod(input[input.length - 1], names.size()));
    Survey survey =
        new Survey(
            List.of(NetcdfFixtures.status(path)),
            NetcdfFixtures.CONF,
            NetcdfOptions.of(variable),
            Progress.SILENT);
    Survey.Part part = survey.parts().get(0);
    Tiling slabs = Tiling.of(part.box(), part.grain(), MOST_ROWS);
    List<NetcdfScan.Slabs> work =
        List.of(new NetcdfScan.Slabs(part, slabs.shape(), 0, Math.min(slabs.size(), 4)));
    try (BatchReader reader =
        new BatchReader(work, survey.schema(), survey.options(), NetcdfFixtures.CONF)) {
      for (int rows = 0; rows < MOST_ROWS && reader.next(); ) {
        rows += reader.get().numRows();
      }
    }
  }
}
