package dev.whittle.fuzz;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.csv.CsvTarget;
import dev.whittle.io.graph.PbfTarget;
import dev.whittle.io.mesh.MeshTarget;
import dev.whittle.io.netcdf.NetcdfTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.FileUtils;

/** What {@code bin/fuzz} hands to Jazzer. */
public final class Fuzz {
  static final Map<String, Target> TARGETS =
      Map.of(
          "csv",
          new CsvTarget(),
          "netcdf",
          new NetcdfTarget(false),
          "hdf5",
          new NetcdfTarget(true),
          "pbf",
          new PbfTarget(),
          "mesh",
          new MeshTarget(),
          "model",
          new ModelTarget());

  private static Target target;
  private static Path scratch;

  private Fuzz() {}

  /** Writes the seeds of the parser that the first argument names into a folder. */
  public static void main(String[] arguments) throws IOException {
    int count = 0;
    for (byte[] seed : TARGETS.get(arguments[0]).seeds()) {
      Files.write(Path.of(arguments[1], "seed-" + count++), seed);
    }
  }

  /** Takes the parser's name and a folder for its files. */
  public static void fuzzerInitialize(String[] arguments) {
    target = TARGETS.get(arguments[0]);
    scratch = Path.of(arguments[1]);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    refusal(target, input, scratch);
  }

  /** Why an input was refused, if it was. Any other failure is thrown. */
  static Optional<String> refusal(Target parser, byte[] input, Path folder) throws IOException {
    try {
      parser.read(input, folder);
      return Optional.empty();
    } catch (BadInputException refused) {
      // A reader that ran out of memory on so small an input trusted a size in it.
      if (Failures.causes(refused).stream().anyMatch(OutOfMemoryError.class::isInstance)) {
        throw new AssertionError(refused);
      }
      return Optional.of(refused.getMessage());
    } finally {
      FileUtils.cleanDirectory(folder.toFile());
    }
  }
}
