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
 * @param times the one time to show, for a model with time
 * @param constants adds the columns that the model's trend needs to a table of places
 */
public record View(
    Optional<Extent> region,
    Optional<Mask> mask,
    Optional<TimeAxis> times,
    UnaryOperator<Dataset<Row>> constants) {
  /** Checks that there is at most one time. */
  public View {
    if (times.filter(axis -> axis.count() > 1).isPresent()) {
      throw new BadInputException("A report's maps show one time. Give --times just one.");
    }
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
    String time = columns.get(Role.TIME);
    if (time != null && times.isEmpty() && Tables.find(given, time).isEmpty()) {
      options.add("--times TIME");
    }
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
