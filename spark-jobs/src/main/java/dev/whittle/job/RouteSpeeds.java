package dev.whittle.job;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.design.BoundTable;
import dev.whittle.domain.SiteColumns;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.Matrix;
import dev.whittle.model.FittedModel;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import dev.whittle.table.Timeline;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The beliefs about the speed on every stretch of some routes, each at the time at which it is
 * reached.
 */
final class RouteSpeeds implements AutoCloseable {
  private static final String ROUTE = "whittle_route";
  private static final String STRETCH = "whittle_stretch";

  private final Candidates candidates;

  /** For each route, the row of each stretch. One that has no result is missing. */
  private final Map<Integer, SortedMap<Integer, Row>> rows = new HashMap<>();

  /**
   * Evaluates the model.
   *
   * @param input the table that lists the routes
   * @param delay the seconds after a route's departure at which one of its stretches is driven
   */
  RouteSpeeds(
      FittedModel model,
      BoundTable input,
      List<RouteTable.Route> routes,
      ToDoubleBiFunction<Integer, Integer> delay) {
    ColumnReader reader = input.reader();
    Timeline timeline = model.design().timeline();
    Optional<StructField> time = Optional.ofNullable(timeline).map(any -> Timeline.field(reader));
    List<StructField> carried =
        Stream.concat(
                model.design().covariates().stream()
                    .flatMap(
                        covariate -> Tables.find(reader.schema(), covariate.column()).stream()),
                Stream.of(Role.OFFSET, Role.REPLICATES).flatMap(role -> reader.find(role).stream()))
            .distinct()
            .toList();
    StructType schema =
        new StructType(carried.toArray(StructField[]::new))
            .add(ROUTE, DataTypes.IntegerType)
            .add(STRETCH, DataTypes.IntegerType)
            .add(SiteColumns.INDEX, DataTypes.IntegerType)
            .add("whittle_time", DataTypes.StringType);
    List<Row> stretches = new ArrayList<>();
    for (int r = 0; r < routes.size(); r++) {
      RouteTable.Route route = routes.get(r);
      for (int k = 0; k < route.stretches().size(); k++) {
        Row source = route.rows().get(k);
        List<@Nullable Object> values = new ArrayList<>();
        carried.forEach(field -> values.add(source.getAs(field.name())));
        Collections.addAll(values, r, k, route.stretches().get(k).site());
        values.add(
            timeline == null
                ? null
                : when(timeline, time.orElseThrow(), route.first(), delay.applyAsDouble(r, k)));
        stretches.add(RowFactory.create(values.toArray()));
      }
    }
    Dataset<Row> table =
        model
            .domain()
            .siteColumns()
            .orElseThrow()
            .identify(input.spark().createDataFrame(stretches, schema));
    Map<Role, String> named =
        new HashMap<>(reader.columnsOf(List.of(Role.OFFSET, Role.REPLICATES)));
    named.put(Role.TIME, "whittle_time");
    if (model.domain().network().orElseThrow().isDirected()) {
      named.put(Role.KEY, "key");
    }
    candidates = new Candidates(model, model.bind(table, input.reading().only(named)), lit(1.0), 0);
    candidates
        .all()
        .forEach(
            row ->
                rows.computeIfAbsent(row.<Integer>getAs(ROUTE), unused -> new TreeMap<>())
                    .put(row.<Integer>getAs(STRETCH), row));
  }

  /**
   * Some seconds after a route's departure, in the zone that it states. A plain number has no unit,
   * so it stays as it is.
   */
  private static @Nullable String when(
      Timeline timeline, StructField field, Row first, double seconds) {
    Double departure = first.getAs(TravelTimes.DEPARTURE);
    if (departure == null || !Double.isFinite(departure)) {
      return null;
    }
    if (!timeline.dated()) {
      return departure.toString();
    }
    double offset =
        field.dataType() instanceof StringType
            ? Cells.of(field).offset(first.getAs(field.name()))
            : Double.NaN;
    Instant instant =
        Instant.ofEpochSecond(Math.round(departure * TimeUnit.DAYS.toSeconds(1) + seconds));
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        instant.atOffset(ZoneOffset.ofTotalSeconds(Double.isNaN(offset) ? 0 : (int) offset)));
  }

  /** The rows of those of a route's stretches that have a result, in order. */
  List<Row> of(int route) {
    return List.copyOf(rows.getOrDefault(route, Collections.emptySortedMap()).values());
  }

  Belief belief(Row row) {
    return candidates.belief(row);
  }

  /** The covariance of the latent field at some rows. */
  Matrix covariance(List<Row> some) {
    return candidates.pool(some).sites().get(0).covariance();
  }

  @Override
  public void close() {
    candidates.close();
  }
}
