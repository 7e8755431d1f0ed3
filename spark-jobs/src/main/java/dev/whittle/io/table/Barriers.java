package dev.whittle.io.table;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.netcdf.SeaMask;
import dev.whittle.space.sphere.LandMask;
import org.apache.hadoop.conf.Configuration;

/** Opens the land that {@code --barrier} names. */
public final class Barriers {
  private Barriers() {}

  /**
   * The bundled mask for the word {@link Mask#BUNDLED}. Anything else is the path of a NetCDF file,
   * which is read as {@link Mask#read} does, and resampled.
   */
  public static LandMask read(String nameOrPath, Configuration hadoop, Progress progress) {
    if (nameOrPath.equals(Mask.BUNDLED)) {
      return LandMask.bundled();
    }
    try {
      InputFiles files = InputFiles.find(nameOrPath, hadoop, progress);
      if (files.format() != InputFiles.Format.NETCDF || files.files().size() != 1) {
        throw new BadInputException("%s is not one NetCDF file.", nameOrPath);
      }
      return SeaMask.read(hadoop, files.files().get(0), null, progress).resample();
    } catch (BadInputException e) {
      throw new BadInputException(
              "--barrier takes the word land, or a NetCDF file with one obvious mask or data"
                  + " variable. %s",
              e)
          .because(e);
    }
  }
}
