package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.table.Mask;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.Extent;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.Optional;

/** Which part of the Earth to show, and when. */
final class ViewOptions {
  static final Option<Extent> REGION =
      Option.of(
              "region",
              "W,E,S,N",
              new OptionType<>(
                  OptionType.Form.NUMBERS,
                  "",
                  ViewOptions::region,
                  box -> List.of(box.west(), box.east(), box.south(), box.north())))
          .help("The grid's edges. West above east crosses the date line.");
  static final Option<String> MASK =
      Option.of("mask", "land|FILE", OptionType.TEXT)
          .help("Leave out land, by the bundled mask or a NetCDF file.");
  static final Option<String> MASK_VARIABLE =
      Option.of("mask-variable", "NAME", OptionType.TEXT)
          .help("The file's variable, if that is not obvious.");
  static final Option<TimeAxis> TIMES =
      Option.of(
              "times",
              "TIMES",
              OptionType.parsed(OptionType.Form.TEXT, (name, text) -> TimeAxis.parse(text)))
          .help("START/END/STEP, such as 2024-01-01/2024-01-31/1d, or a list.");

  static final OptionGroup GROUP =
      OptionGroup.of("Region and times", REGION, MASK, MASK_VARIABLE, TIMES);

  private ViewOptions() {}

  private static Extent region(String name, List<String> texts) {
    List<Double> edges = OptionType.NUMBER.list().reader().read(name, texts);
    if (edges.size() != 4) {
      throw new BadInputException("%s takes four numbers, WEST,EAST,SOUTH,NORTH.", name);
    }
    return Extent.between(edges.get(0), edges.get(1), edges.get(2), edges.get(3));
  }

  static Optional<Mask> mask(Options options, Job job) {
    if (options.has(MASK_VARIABLE) && !options.has(MASK)) {
      throw new BadInputException("--mask-variable needs --mask FILE.");
    }
    if (options.find(MASK).filter(Mask.BUNDLED::equals).isPresent()) {
      if (options.has(MASK_VARIABLE)) {
        throw new BadInputException(
            "--mask land is the bundled mask, which has no variables. Leave out --mask-variable, or"
                + " give a file of that name as ./land.");
      }
      return Optional.of(Mask.bundled());
    }
    return options
        .find(MASK)
        .map(
            path ->
                Mask.read(job.inputFiles(path), options.orNull(MASK_VARIABLE), job.hadoop(), job));
  }
}
