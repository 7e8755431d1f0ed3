package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Mask;
import dev.whittle.model.TimeAxis;
import dev.whittle.report.Extent;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which part of the Earth to show, and when. */
final class ViewOptions {
  @Option(
      names = "--region",
      paramLabel = "W,E,S,N",
      split = ",",
      hideParamSyntax = true,
      description = "The grid's edges. West above east crosses the date line.")
  double[] region = {};

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      description = "A NetCDF file that tells sea from land. Land is left out.")
  @Nullable String mask;

  @Option(
      names = "--mask-variable",
      paramLabel = "NAME",
      description = "Its variable, if that is not obvious.")
  @Nullable String maskVariable;

  @Option(
      names = "--times",
      paramLabel = "TIMES",
      description = "START/END/STEP, such as 2024-01-01/2024-01-31/1d, or a list.")
  @Nullable String times;

  Optional<Extent> region() {
    if (region.length == 0) {
      return Optional.empty();
    }
    if (region.length != 4) {
      throw new BadInputException("--region takes four numbers, WEST,EAST,SOUTH,NORTH.");
    }
    return Optional.of(Extent.between(region[0], region[1], region[2], region[3]));
  }

  Optional<Mask> mask(Job job) {
    if (mask == null && maskVariable != null) {
      throw new BadInputException("--mask-variable needs --mask FILE.");
    }
    return Optional.ofNullable(mask)
        .map(path -> Mask.read(job.inputFiles(path), maskVariable, job.hadoop(), job));
  }

  Optional<TimeAxis> times() {
    return Optional.ofNullable(times).map(TimeAxis::parse);
  }
}
