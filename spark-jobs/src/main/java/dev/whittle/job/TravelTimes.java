package dev.whittle.job;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.Routes;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Pace;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.TimeAxis;
import dev.whittle.table.Timeline;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The time along each of some routes, Σ length / speed, under the joint posterior of the speeds.
 * Jams are correlated along a road, so the intervals are far wider than those of independent
 * segments. They are of the field: one vehicle's own noise is not in them.
 */
public final class TravelTimes {
  public static final Option<Boolean> TRAVEL_TIME =
      Option.flag("travel-time")
          .help("Give the seconds along each route, from a model of speeds on a graph.");

  public static final Option<String> BY =
      Option.of("by", "COL", OptionType.TEXT)
          .otherwise("one group; for routes, a column called route")
          .help(
              "The column that names each row's group or route. For means, a Spark SQL expression"
                  + " serves too.");

  /** The column that holds each row's time as the model counts it. */
  static final String DEPARTURE = "whittle_departure";

  private static final List<Integer> PERCENTILES = List.of(5, 25, 50, 75, 95);

  /** Half of them mirror the others. A quantile then errs by about 3% of the sd. */
  private static final int DRAWS = 4000;

  /** Routes share one covariance up to this many stretches. */
  private static final int BATCH = 1000;

  /** A route is in doubt if more than this share of its draws have a speed at the floor. */
  private static final double OFTEN = 0.01;

  private final FittedModel model;
  private final List<RouteTable.Route> routes;
  private final Pace pace;
  private long floored;

  private TravelTimes(FittedModel model, List<RouteTable.Route> routes, double kilometresPerHour) {
    this.model = model;
    this.routes = routes;
    this.pace = new Pace(kilometresPerHour);
  }

  /**
   * A row for each route: its name, any time of departure, its metres, and the mean, the sd and
   * some quantiles of its seconds.
   *
   * @param repeated whether the table has every route at each of some times
   */
  public static Dataset<Row> of(
      FittedModel model, BoundTable input, boolean repeated, Options options, Progress progress) {
    Network network =
        model
            .domain()
            .network()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--travel-time needs a model on a graph, not on the %s.",
                        model.domain().name()));
    double unit = Units.kilometresPerHour(model, options, progress);
    StructType schema = input.table().schema();
    Optional<String> by =
        options
            .find(BY)
            .map(name -> Tables.require(schema, name, BY.flag()))
            .or(() -> Tables.find(schema, "route"))
            .map(StructField::name);
    Timeline timeline = model.design().timeline();
    Optional<StructField> time =
        Optional.ofNullable(timeline).map(any -> Timeline.field(input.reader()));
    Dataset<Row> table =
        timeline == null
            ? input.table()
            : input.table().withColumn(DEPARTURE, timeline.times(input.reader()));
    List<RouteTable.Route> routes =
        new RouteTable(network, input.reader(), progress)
            .read(table, by, Optional.of(TimeAxis.COLUMN).filter(any -> repeated));
    if (timeline != null && !timeline.dated()) {
      progress.info(
          "The model's times have no unit, so each route is taken whole at its time of departure.");
    }
    TravelTimes times = new TravelTimes(model, routes, unit);
    Map<Integer, double[]> results = times.compute(input);
    times.report(results.keySet(), input.reading().skipInvalid(), progress);
    return times.table(input.spark(), by.orElse("route"), time, results);
  }

  /** With dates, a first pass finds when each stretch is reached. */
  private Map<Integer, double[]> compute(BoundTable input) {
    Map<Integer, double[]> delays = new HashMap<>();
    if (Optional.ofNullable(model.design().timeline()).filter(Timeline::dated).isPresent()) {
      try (RouteSpeeds atDeparture = new RouteSpeeds(model, input, routes, (route, stretch) -> 0)) {
        known(atDeparture).forEach(route -> delays.put(route, delays(route, atDeparture)));
      }
    }
    Map<Integer, double[]> results = new HashMap<>();
    try (RouteSpeeds speeds =
        new RouteSpeeds(
            model,
            input,
            routes,
            (route, stretch) ->
                Optional.ofNullable(delays.get(route)).map(own -> own[stretch]).orElse(0.0))) {
      Deque<Integer> waiting = new ArrayDeque<>(known(speeds));
      while (!waiting.isEmpty()) {
        List<Integer> batch = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        do {
          batch.add(waiting.element());
          rows.addAll(speeds.of(waiting.remove()));
        } while (!waiting.isEmpty() && rows.size() + speeds.of(waiting.element()).size() <= BATCH);
        Matrix covariance = speeds.covariance(rows);
        int at = 0;
        for (int route : batch) {
          List<Belief> beliefs = speeds.of(route).stream().map(speeds::belief).toList();
          results.put(
              route,
              summary(
                  routes.get(route).stretches(),
                  beliefs,
                  covariance.block(at, at, beliefs.size(), beliefs.size())));
          at += beliefs.size();
        }
      }
    }
    return results;
  }

  /** The routes that have a result on every stretch. */
  private List<Integer> known(RouteSpeeds speeds) {
    return IntStream.range(0, routes.size())
        .filter(
            r ->
                routes.get(r).problem() == null
                    && speeds.of(r).size() == routes.get(r).stretches().size())
        .boxed()
        .toList();
  }

  private static double seconds(Routes.Stretch stretch, double speed) {
    return 3.6 * stretch.metres() / speed;
  }

  /** The seconds to the middle of each stretch. */
  private double[] delays(int route, RouteSpeeds speeds) {
    List<Row> rows = speeds.of(route);
    double[] delays = new double[rows.size()];
    double elapsed = 0;
    for (int k = 0; k < delays.length; k++) {
      double own =
          seconds(
              routes.get(route).stretches().get(k),
              pace.of(model.fit().likelihood(), speeds.belief(rows.get(k))));
      delays[k] = elapsed + own / 2;
      elapsed += own;
    }
    return delays;
  }

  /**
   * The mean, the sd and the quantiles. The covariance gives the correlations, and the beliefs the
   * variances, which also hold beyond a basis's times.
   */
  private double[] summary(
      List<Routes.Stretch> stretches, List<Belief> beliefs, Matrix covariance) {
    int count = beliefs.size();
    // A route may meet a site twice.
    UpperTriangle root =
        UpperTriangle.cholesky(
            Matrix.tabulate(
                count,
                count,
                (i, j) ->
                    i == j
                        ? 1 + 1e-4
                        : covariance.get(i, j)
                            / Math.max(
                                Double.MIN_NORMAL,
                                Math.sqrt(covariance.get(i, i) * covariance.get(j, j)))));
    RandomGenerator random = new SplittableRandom(0);
    Matrix normals = Matrix.tabulate(count, DRAWS / 2, (i, k) -> random.nextGaussian());
    root.multiplyTransposed(normals);
    double[] seconds = new double[DRAWS];
    BitSet slow = new BitSet();
    for (int i = 0; i < count; i++) {
      double sd = Math.sqrt(beliefs.get(i).variances()[0]);
      for (int draw = 0; draw < DRAWS; draw++) {
        double speed =
            pace.speed(
                model.fit().likelihood(),
                beliefs.get(i).means()[0] + (draw % 2 == 0 ? sd : -sd) * normals.get(i, draw / 2));
        seconds[draw] += seconds(stretches.get(i), speed);
        if (speed == Units.SLOWEST) {
          slow.set(draw);
        }
      }
    }
    floored += slow.cardinality() > OFTEN * DRAWS ? 1 : 0;
    Arrays.sort(seconds);
    double mean = Arrays.stream(seconds).average().orElseThrow();
    return DoubleStream.concat(
            DoubleStream.of(
                mean,
                Math.sqrt(
                    Arrays.stream(seconds)
                        .map(value -> (value - mean) * (value - mean))
                        .average()
                        .orElseThrow())),
            PERCENTILES.stream().mapToDouble(percent -> seconds[percent * DRAWS / 100]))
        .toArray();
  }

  private void report(Set<Integer> done, boolean skipInvalid, Progress progress) {
    List<RouteTable.Route> invalid =
        routes.stream().filter(route -> route.problem() != null).toList();
    if (!invalid.isEmpty()) {
      String first = "The route '" + invalid.get(0).name() + "': " + invalid.get(0).problem();
      if (!skipInvalid) {
        throw new BadInputException("%s Add --skip-invalid to leave such routes empty.", first);
      }
      progress.warn("%,d invalid route(s) have no result. %s", invalid.size(), first);
    }
    int unknown = routes.size() - invalid.size() - done.size();
    if (unknown > 0) {
      progress.warn(
          "%,d route(s) have no result, because their time or a covariate is missing on the way.",
          unknown);
    }
    if (floored > 0) {
      progress.warn(
          "On %,d route(s) the model often allows speeds under %.0f km/h, which count as that, so"
              + " their means and upper quantiles are in doubt.%s",
          floored,
          Units.SLOWEST,
          model.design().response().isDirect() ? " Fit with --transform log." : "");
    }
  }

  private Dataset<Row> table(
      SparkSession spark, String by, Optional<StructField> time, Map<Integer, double[]> results) {
    List<String> numbers =
        Stream.concat(
                Stream.of("metres", "mean", "sd"),
                PERCENTILES.stream().map(percent -> String.format(Locale.ROOT, "q%02d", percent)))
            .toList();
    List<StructField> fields =
        new ArrayList<>(List.of(DataTypes.createStructField(by, DataTypes.StringType, true)));
    time.ifPresent(fields::add);
    numbers.forEach(
        name -> fields.add(DataTypes.createStructField(name, DataTypes.DoubleType, true)));
    List<Row> rows = new ArrayList<>();
    for (RouteTable.Route route : routes) {
      double[] own = results.get(rows.size());
      List<@Nullable Object> values = new ArrayList<>(List.of(route.name()));
      time.ifPresent(field -> values.add(route.first().getAs(field.name())));
      values.add(
          route.problem() == null
              ? Double.valueOf(route.stretches().stream().mapToDouble(Routes.Stretch::metres).sum())
              : null);
      IntStream.range(0, numbers.size() - 1)
          .forEach(k -> values.add(own == null ? null : Double.valueOf(own[k])));
      rows.add(RowFactory.create(values.toArray()));
    }
    return spark.createDataFrame(rows, DataTypes.createStructType(fields));
  }
}
