package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Scope;
import java.util.List;

/** The hyperparameters. One that is given is held fixed. */
public final class KernelOptions {

  public static final Option<Double> NU =
      Option.of("nu", "NU", OptionType.parsed(OptionType.Form.NUMBER, Quantities::smoothness))
          .help("The smoothness; inf gives the heat kernel.");

  public static final Option<Length> LENGTHSCALE =
      Option.of("lengthscale", "LENGTH", OptionType.parsed(OptionType.Form.NUMBER, Length::parse))
          .help("The length scale. On the Earth a plain number is in radians; or write 500km.");

  public static final Option<Double> VARIANCE =
      Option.of("variance", "VARIANCE", OptionType.POSITIVE)
          .help("The field's average prior variance.");

  public static final Option<Double> NOISE =
      Option.of("noise", "VARIANCE", OptionType.NUMBER)
          .help("The variance of an observation's error.");

  public static final Option<Double> TIMESCALE =
      Option.of(
              "timescale",
              "DURATION",
              OptionType.parsed(OptionType.Form.NUMBER, Quantities::duration))
          .usedBy(Scope.TIME)
          .help("The length scale in time. For dates a plain number is in days; or write 6h.");

  public static final Option<Durations> CYCLE =
      Option.of("cycle", "PERIOD[,PERIOD]", Durations.TYPE)
          .otherwise("with dates, those of the day, the week and the year that the data show")
          .usedBy(Scope.TIME)
          .help(
              "Cycles in time, such as 1d,7d or 1y, or a number in the time's own unit; or none.");

  public static final Option<List<NamedValue>> PARAMETER =
      Option.list(
              "parameter", "NAME=VALUE", OptionType.parsed(OptionType.Form.TEXT, NamedValue::fixed))
          .param("furtherParameters")
          .help("A part's own hyperparameter, such as curl-free.variance=2.");

  public static final Option<List<NamedValue>> HYPERPRIOR =
      Option.list(
              "hyperprior",
              "NAME=MEDIAN[:SD]",
              OptionType.parsed(OptionType.Form.TEXT, NamedValue::prior))
          .param("hyperpriors")
          .help("A log-normal prior. SD is that of the logarithm, and 1 unless given.");

  private KernelOptions() {}
}
