package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.io.Unit;
import dev.whittle.option.Options;
import dev.whittle.space.Totals;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The unit of a model's values. */
public final class Units {
  /**
   * Travel times and routers take no speed below this many km/h. A Gaussian model can give zero or
   * less, which would close the road.
   */
  public static final double SLOWEST = 3;

  /** How many of a table's values are looked at to see whether they are in another unit. */
  public static final int GLIMPSE = 2000;

  /** They seem so if their median is more than this many sds from the others' mean. */
  public static final double FAR = 5;

  private Units() {}

  /**
   * Refuses a unit that the options state if the model has another, where there are no values to
   * convert.
   */
  public static void requireAgreement(FittedModel model, Options options) {
    String own = model.provenance().source().units();
    String stated = options.orNull(ObservationOptions.UNITS);
    if (!Unit.between(stated, own).equals(Optional.of(Unit.Change.NONE))) {
      throw new BadInputException(
          "--units is %s, but the model's values are in %s, and so are its results. Leave out"
              + " --units.",
          String.valueOf(stated), String.valueOf(own));
    }
  }

  /**
   * Says that some rows are converted, or warns if they cannot be known to need it and lie far from
   * the model's.
   */
  public static void warnIfFar(FittedModel model, BoundTable rows, Progress progress) {
    String own = rows.reader().units();
    String wanted = model.provenance().source().units();
    boolean converted = !Unit.require(own, wanted, "The input").equals(Unit.Change.NONE);
    if (converted) {
      progress.info(
          "Converting the values from %s to the model's %s.",
          String.valueOf(own), String.valueOf(wanted));
    }
    Totals totals = model.summary().totals();
    if ((own != null && wanted != null && !converted)
        || !model.design().response().isDirect()
        || model.design().hasConstantTerm()
        || totals.variance() == 0) {
      return;
    }
    double gap = new Median().evaluate(rows.someDepartures(GLIMPSE)) - totals.mean();
    if (Math.abs(gap) > FAR * Math.sqrt(totals.variance())) {
      progress.warn(
          "The values lie about %.4g %s the model's, whose own sd is %.3g. %s",
          Math.abs(gap),
          gap > 0 ? "above" : "below",
          Math.sqrt(totals.variance()),
          wanted == null
              ? "If they are in another unit, fit the model again with --units, and give theirs"
                  + " here."
              : "If they are in another unit, give --units.");
    }
  }

  /** Warns that results are in the model's unit, if the user stated another for some targets. */
  public static void reportTargets(FittedModel model, BoundTable targets, Progress progress) {
    String wanted = model.provenance().source().units();
    if (!Unit.require(targets.reading().units(), wanted, "The input").equals(Unit.Change.NONE)) {
      progress.warn(
          "--units serves the targets' errors and offsets. The results are in the model's %s.",
          String.valueOf(wanted));
    }
  }

  /** The unit of a model's values: its own, or else the one that the options state. */
  public static Optional<String> of(FittedModel model, Options options) {
    requireAgreement(model, options);
    return model.provenance().units().or(() -> options.find(ObservationOptions.UNITS));
  }

  /** The km/h in one unit of a model of speeds. */
  public static double kilometresPerHour(FittedModel model, Options options, Progress progress) {
    Optional<String> unit = of(model, options);
    if (!model.design().response().family().hasNoise()) {
      throw new BadInputException("This needs a model of speeds, not of counts or classes.");
    }
    if (unit.isEmpty()) {
      progress.warn(
          "The model's values have no unit, so they are taken as km/h. If they are not, give"
              + " --units mph or --units m/s.");
      return 1;
    }
    return Unit.parse(unit.get())
        .filter(known -> known.kind() == Unit.Kind.SPEED)
        .map(Unit::size)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The model's values are in %s, which is not a speed. Give a model in km/h, mph,"
                        + " m/s or knots.",
                    unit.get()));
  }
}
