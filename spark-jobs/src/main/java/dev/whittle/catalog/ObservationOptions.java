package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;

/** The columns that say what was observed, and when. */
public final class ObservationOptions {

  public static final Option<String> VALUE =
      Option.column("value")
          .help("The observed values: a column or a NetCDF variable; u,v for vectors.");

  public static final Option<String> UNITS =
      Option.of("units", "UNIT", OptionType.TEXT)
          .otherwise("a NetCDF variable's own")
          .help(
              "The unit of the values, such as K, degC, km/h or mph. They are converted to a"
                  + " model's.");

  public static final Option<String> TIME =
      Option.column("time").help("Timestamps or numbers. Time is modelled only if this is given.");

  public static final Option<String> REPLICATES =
      Option.column("replicates")
          .help("Each level is a new draw of the field, around a lasting part that they share.");

  public static final Option<String> ERROR =
      Option.column("error")
          .help("Each row's sd, up to a learnt factor. A command also takes one number for all.");

  public static final Option<String> PLATFORM =
      Option.column("platform")
          .otherwise("a covariate called platform, sensor or the like")
          .help(
              "Each row's platform, which gets a bias and an error of its own. A command also takes"
                  + " one name for all.");

  public static final Option<String> OFFSET =
      Option.column("offset").help("A known part of each value, such as a climatology.");

  public static final Option<String> DERIVATIVES =
      Option.column("derivatives")
          .help("Observed derivatives, one for each coordinate; on the Earth east,north, per km.");

  private ObservationOptions() {}
}
