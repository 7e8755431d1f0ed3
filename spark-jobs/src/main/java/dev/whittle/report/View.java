package dev.whittle.report;

import dev.whittle.BadInputException;
import dev.whittle.io.table.Mask;
import dev.whittle.io.table.Tables;
import dev.whittle.model.FittedModel;
import dev.whittle.table.Covariate;
import dev.whittle.table.Extent;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.TimeAxis;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * What a report's maps should show.
 *
 * @param region empty to choose one from the model
 * @param times the times to step through, for a model with time
 * @param constants adds the columns that the model's trend needs to a table of places
 */
public record View(
    Optional<Extent> region,
    Optional<Mask> mask,
    Optional<TimeAxis> times,
    UnaryOperator<Dataset<Row>> constants) {
  private static final int MOST_TIMES = 200;

  /** Unasked, a model with time is shown at no more times than this. */
  private static final int USUAL_TIMES = 12;

  /** Checks that the times are not too many. */
  public View {
    if (times.filter(axis -> axis.count() > MOST_TIMES).isPresent()) {
      throw new BadInputException(
          "A report's maps step through at most %d times. Give --times fewer, or write NetCDF with"
              + " predict.",
          MOST_TIMES);
    }
  }

  /** This view, with round times over the model's observations if it needs some and has none. */
  View of(FittedModel model, SparkSession spark) {
    Timeline timeline = model.design().timeline();
    String column = model.design().columns().get(Role.TIME);
    if (timeline == null
        || column == null
        || times.isPresent()
        || Tables.find(complete(spark.emptyDataFrame()).schema(), column).isPresent()) {
      return this;
    }
    int sites = model.domain().size().orElse(1);
    return at(timeline.roundTimes(Math.max(1, Math.min(USUAL_TIMES, Atlas.USUAL_VALUES / sites))));
  }

  /** The same at its middle time alone. */
  View middle() {
    return times
        .map(axis -> at(new TimeAxis(new double[] {axis.values()[axis.count() / 2]}, axis.dates())))
        .orElse(this);
  }

  private View at(TimeAxis axis) {
    return new View(region, mask, Optional.of(axis), constants);
  }

  int timeCount() {
    return times.map(TimeAxis::count).orElse(1);
  }

  /** A table of places, with the time and the constants. */
  Dataset<Row> complete(Dataset<Row> places) {
    return constants.apply(times.map(axis -> axis.repeat(places)).orElse(places));
  }

  /** How a model should read such a table. */
  ReadOptions reading(FittedModel model) {
    return times.isPresent()
        ? ReadOptions.DEFAULT.alongTimes(model.design().columns())
        : ReadOptions.DEFAULT;
  }

  /** The options that a model still needs before it can predict at bare places. */
  List<String> lacking(FittedModel model, SparkSession spark) {
    StructType given = complete(spark.emptyDataFrame()).schema();
    Map<Role, String> columns = model.design().columns();
    List<String> options = new ArrayList<>();
    Stream.concat(
            model.design().covariates().stream()
                .filter(covariate -> !model.design().platforms().equals(Optional.of(covariate)))
                .map(Covariate::column),
            Stream.ofNullable(columns.get(Role.OFFSET)))
        .filter(name -> !name.equalsIgnoreCase("lon") && !name.equalsIgnoreCase("lat"))
        .filter(name -> Tables.find(given, name).isEmpty())
        .filter(
            name ->
                model
                    .domain()
                    .network()
                    .flatMap(network -> network.attributes().find(name))
                    .isEmpty())
        .forEach(name -> options.add("--set " + name + "=VALUE"));
    return options;
  }
}
