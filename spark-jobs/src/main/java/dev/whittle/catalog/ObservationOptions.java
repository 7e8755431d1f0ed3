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
          .help("The unit of the values, such as km/h, mph or m/s.");

  public static final Option<String> TIME =
      Option.column("time").help("Timestamps or numbers. Time is modelled only if this is given.");

  public static final Option<String> REPLICATES =
      Option.column("replicates")
          .help("Each level is a new draw of the field, around a lasting part that they share.");

  public static final Option<String> ERROR =
      Option.column("error").help("Each row's sd, up to a learnt factor.");

  public static final Option<String> OFFSET =
      Option.column("offset").help("A known first guess, such as a climatology.");

  public static final Option<String> DERIVATIVES =
      Option.column("derivatives")
          .help("Observed derivatives, one for each coordinate; on the Earth east,north, per km.");

  private ObservationOptions() {}
}
