package dev.whittle.catalog;

import dev.whittle.option.Option;

/** What a prediction adds to its targets. Commands keep the default names. */
public final class PredictionOptions {

  public static final Option<String> MEAN =
      Option.column("mean").orElse("mean").help("The output column of the mean.");

  public static final Option<String> SD =
      Option.column("sd").orElse("sd").help("The output column of the field's sd.");

  public static final Option<String> SD_TOTAL =
      Option.column("sd-total")
          .param("sdTotalCol")
          .orElse("sd_total")
          .help("The output column of a new observation's sd.");

  public static final Option<Boolean> GRADIENT =
      Option.flag("gradient")
          .help("Add the gradient of the mean, or of each draw; on the Earth, per km.");

  private PredictionOptions() {}
}
