package dev.whittle.job;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.last;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.struct;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Durations;
import dev.whittle.design.BoundTable;
import dev.whittle.distributed.Input;
import dev.whittle.inference.Scores;
import dev.whittle.io.Failures;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.types.StructType;

/**
 * Rolling forecasts. At each origin the model takes in the rows up to then, with its
 * hyperparameters held, and forecasts those that lie each horizon ahead.
 *
 * @param every the time from one origin to the next, if it is not the longest horizon
 */
public record Backtest(Durations horizons, Optional<Durations> every) {
  public static final Option<Durations> AHEAD =
      Option.of("ahead", "DURATION[,DURATION]", Durations.TYPE)
          .help(
              "Score rolling forecasts instead, such as 15min,1h, on the rows after the model's"
                  + " own, beside persistence.");
  public static final Option<Durations> EVERY =
      Option.of("every", "DURATION", Durations.TYPE)
          .otherwise("the longest of --ahead")
          .help("The time between those forecasts' origins.");

  private static final int MOST_TIMES = 1_000_000;
  private static final String TIME = "whittle_time";
  private static final String HORIZON = "whittle_horizon";

  /**
   * One horizon's results.
   *
   * @param persistence the RMSE of each place's last value, over the rows whose place has one; or
   *     NaN if none has
   */
  public record Result(String horizon, int origins, Scores scores, double persistence) {}

  /**
   * The rows that count as some horizon ahead of an origin: those after one time, and up to
   * another.
   */
  private record Lead(int horizon, double origin, double after, double upTo) {
    Column holds() {
      return col(TIME).gt(after).and(col(TIME).leq(upTo));
    }
  }

  /** The backtest that some options ask for, if they do. */
  public static Optional<Backtest> of(Options options) {
    if (options
        .find(EVERY)
        .filter(every -> !options.has(AHEAD) || every.values().size() != 1)
        .isPresent()) {
      throw new BadInputException("--every takes one duration, and needs --ahead.");
    }
    if (options.find(AHEAD).filter(ahead -> ahead.values().isEmpty()).isPresent()) {
      throw new BadInputException("--ahead needs a duration, such as 1h.");
    }
    return options.find(AHEAD).map(ahead -> new Backtest(ahead, options.find(EVERY)));
  }

  /**
   * Scores each horizon. The first origin is the first time of the rows that is after all of the
   * model's.
   */
  public List<Result> run(FittedModel model, BoundTable input, Progress progress) {
    Timeline timeline = model.design().timeline();
    if (timeline == null || timeline.bounded()) {
      throw new BadInputException(
          "--ahead needs a model that can move forward in time. Fit with --time, and without a"
              + " basis, --lengthscale, --variance or --timescale.");
    }
    double last = Objects.requireNonNullElse(timeline.seen(), timeline.period()).end();
    input.survey(progress);
    Dataset<Row> timed = input.table().withColumn(TIME, timeline.times(input.reader())).persist();
    try {
      BoundTable later = input.with(timed.filter(col(TIME).gt(last)));
      List<Double> times =
          Failures.unwrapping(() -> timeline.distinct(later.table(), later.reader(), MOST_TIMES));
      List<Lead> leads = leads(times, timeline.dated());
      if (leads.isEmpty()) {
        throw new BadInputException(
            "No two times of the input lie --ahead %s apart after the model's last, %s. Fit on the"
                + " earlier rows alone, and give the later ones here.",
            horizons, timeline.show(last));
      }
      long earlier = timed.filter(col(TIME).leq(last)).count();
      if (earlier > 0) {
        progress.info(
            "%,d rows are no later than the model's own, so they are not forecast and not taken"
                + " in.",
            earlier);
      }
      long missing = later.values().table().filter(not(later.values().value().isUsable())).count();
      if (missing > 0) {
        progress.info(
            "%,d later rows have no usable value, so they are not scored and not taken in.",
            missing);
      }
      return results(model, later, leads, persistence(input.with(timed), leads), last, progress);
    } finally {
      timed.unpersist();
    }
  }

  /** At even steps a horizon means the nearest step. Otherwise it means within a tenth of it. */
  private List<Lead> leads(List<Double> times, boolean dated) {
    List<Double> ahead = horizons.forTimes(dated, AHEAD);
    double stride =
        every.map(one -> one.forTimes(dated, EVERY).get(0)).orElse(ahead.get(ahead.size() - 1));
    double[] gaps =
        IntStream.range(1, times.size())
            .mapToDouble(k -> times.get(k) - times.get(k - 1))
            .sorted()
            .toArray();
    if (gaps.length == 0) {
      return List.of();
    }
    double step = gaps[gaps.length / 2];
    boolean even = gaps[gaps.length / 10] >= 0.8 * step;
    NavigableSet<Double> all = new TreeSet<>(times);
    List<Lead> leads = new ArrayList<>();
    for (Double origin = all.first();
        origin != null;
        origin = all.higher(Math.max(origin, origin + stride - (even ? step / 2 : 0)))) {
      for (int h = 0; h < ahead.size(); h++) {
        double slack = even ? step / 2 : ahead.get(h) / 10;
        Lead lead =
            new Lead(
                h,
                origin,
                Math.max(origin, origin + ahead.get(h) - slack),
                origin + ahead.get(h) + slack);
        if (!all.subSet(lead.after, false, lead.upTo, true).isEmpty()) {
          leads.add(lead);
        }
      }
    }
    return leads;
  }

  private List<Result> results(
      FittedModel first,
      BoundTable rows,
      List<Lead> leads,
      Map<Integer, Double> persistence,
      double last,
      Progress progress) {
    Map<Integer, List<Scores>> scores = new TreeMap<>();
    NavigableMap<Double, List<Lead>> byOrigin =
        leads.stream()
            .collect(Collectors.groupingBy(Lead::origin, TreeMap::new, Collectors.toList()));
    FittedModel model = first;
    for (Map.Entry<Double, List<Lead>> origin : byOrigin.entrySet()) {
      double known = Objects.requireNonNullElse(byOrigin.lowerKey(origin.getKey()), last);
      BoundTable fresh =
          rows.with(model.design())
              .with(rows.table().filter(col(TIME).gt(known).and(col(TIME).leq(origin.getKey()))));
      if (Update.hasObservations(fresh)) {
        model = new Update(0, false, false).apply(model, fresh, null, Progress.SILENT);
      }
      Dataset<Row> targets =
          origin.getValue().stream()
              .map(lead -> rows.table().filter(lead.holds()).withColumn(HORIZON, lit(lead.horizon)))
              .reduce(Dataset::union)
              .orElseThrow();
      Comparison.averages(
              Comparison.of(model, rows.with(model.design()).with(targets)).table(), col(HORIZON))
          .forEach(
              (horizon, score) ->
                  scores.computeIfAbsent(horizon, unused -> new ArrayList<>()).add(score));
      progress.info(
          "Forecast from origin %d of %d.",
          byOrigin.headMap(origin.getKey(), true).size(), byOrigin.size());
    }
    return IntStream.range(0, horizons.values().size())
        .mapToObj(
            h -> {
              List<Scores> own = scores.get(h);
              if (own == null) {
                throw new BadInputException(
                    "No usable row lies %s after an origin. Give --ahead another duration.",
                    horizons.texts().get(h));
              }
              return new Result(
                  horizons.texts().get(h),
                  own.size(),
                  Scores.pooled(own),
                  persistence.getOrDefault(h, Double.NaN));
            })
        .toList();
  }

  /** For each horizon, the RMSE of the last value that each row's place had at its origin. */
  private static Map<Integer, Double> persistence(BoundTable input, List<Lead> leads) {
    BoundTable rows = input.values();
    Column place =
        struct(
            rows.domain().locate(rows.reader()).coordinates().stream()
                .map(Input::values)
                .toArray(Column[]::new));
    Input value = rows.value();
    Dataset<Row> seen =
        rows.table()
            .filter(value.isUsable())
            .groupBy(place.as("place"), col(TIME))
            .agg(avg(value.values()).as("value"));
    Dataset<Row> spans =
        input
            .spark()
            .createDataFrame(
                leads.stream()
                    .map(
                        lead -> RowFactory.create(lead.horizon, lead.origin, lead.after, lead.upTo))
                    .toList(),
                StructType.fromDDL("horizon INT, origin DOUBLE, after DOUBLE, upTo DOUBLE"));
    Dataset<Row> asked =
        rows.table()
            .filter(value.isUsable())
            .select(place.as("place"), col(TIME), value.values().as("truth"))
            .join(broadcast(spans), col(TIME).gt(col("after")).and(col(TIME).leq(col("upTo"))))
            .select(col("place"), col("origin").as(TIME), col("horizon"), col("truth"));
    // Nulls sort first, so a value comes before the questions that are asked at its own time.
    WindowSpec soFar = Window.partitionBy("place").orderBy(TIME, "horizon");
    return Failures.unwrapping(
            () ->
                seen.unionByName(asked, true)
                    .withColumn(
                        "square", pow(col("truth").minus(last(col("value"), true).over(soFar)), 2))
                    .filter(col("square").isNotNull())
                    .groupBy("horizon")
                    .agg(sqrt(avg("square")))
                    .collectAsList())
        .stream()
        .collect(Collectors.toMap(row -> row.getInt(0), row -> row.getDouble(1)));
  }
}
