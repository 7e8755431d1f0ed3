package dev.whittle.catalog;

import dev.whittle.inference.Mean;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.List;

/** The trend that the field is added to. */
public final class TrendOptions {

  public static final Option<Mean> MEAN =
      Option.of("mean", "KIND", OptionType.choice(Mean.class))
          .orElse("constant")
          .storedAt("/trend/mean")
          .help("Whether a constant is estimated.");

  public static final Option<List<String>> COVARIATES =
      Option.list("covariates", "COL", OptionType.TEXT)
          .param("covariateCols")
          .help("Columns of the trend. Text is categorical.");

  public static final Option<List<String>> CATEGORICAL =
      Option.list("categorical", "COL", OptionType.TEXT)
          .param("categoricalCols")
          .help("Covariates that are categorical although they hold numbers.");

  private TrendOptions() {}
}
