package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.List;
import java.util.Map;

/** How platforms and a first guess are blended on the globe. */
public final class BlendOptions {
  /** The sds of the check, where it is on unasked. */
  public static final double USUAL_CHECK = 4;

  public static final Option<String> FIRST_GUESS =
      Option.of("first-guess", "FILE|MODEL", OptionType.TEXT)
          .help("A gridded NetCDF field, or an earlier model, to start from. The model keeps it.");

  public static final Option<String> GUESS_VARIABLE =
      Option.of("guess-variable", "NAME", OptionType.TEXT)
          .otherwise("the obvious one")
          .help("The variable of that file.");

  public static final Option<List<Map.Entry<String, Integer>>> GUESS_SELECT =
      Option.list("guess-select", "DIM=INDEX", FileOptions.INDEX)
          .help("One index, from 0, along a dimension of that file.");

  public static final Option<String> REFERENCE =
      Option.of("reference", "PLATFORM", OptionType.TEXT)
          .otherwise(
              "the most precise with independent errors, or the commonest level of a covariate")
          .help("The platform that is taken to have no bias.");

  public static final Option<Double> CHECK =
      Option.of("check", "SDS|none", OptionType.parsed(OptionType.Form.TEXT, BlendOptions::sds))
          .otherwise("4 with a first guess or several platforms, and else none")
          .help("Set aside cloud, and rows this many sds from what their neighbours expect.");

  private BlendOptions() {}

  private static double sds(String name, String text) {
    return text.strip().equalsIgnoreCase("none")
        ? Double.POSITIVE_INFINITY
        : OptionType.number("at least 2, or none", sds -> sds >= 2)
            .reader()
            .read(name, List.of(text));
  }
}
