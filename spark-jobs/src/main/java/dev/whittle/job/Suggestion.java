package dev.whittle.job;

import static org.apache.spark.sql.functions.col;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.inference.Acquisition;
import dev.whittle.io.Failures;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Samples;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Where to observe next. Every candidate is judged on the executors. The driver then takes a pool
 * of them, and chooses one after another from their joint posterior.
 *
 * @param minimize whether smaller values are better
 * @param best the value to improve on, or null for the best mean among the candidates
 */
public record Suggestion(
    Criterion criterion, int count, boolean minimize, @Nullable Double best, long seed) {
  /** The columns that come before a chosen site's prediction. */
  public static final List<String> COLUMNS = List.of("rank", "score");

  public static final Option<Integer> COUNT =
      Option.of("count", "K", OptionType.whole(1, 1000)).orElse("1").help("How many sites.");

  public static final Option<Criterion> CRITERION =
      Option.of("criterion", "KIND", OptionType.choice(Criterion.class))
          .orElse("variance")
          .help("What makes a site worth observing; ei is the expected improvement.");

  public static final Option<Boolean> MINIMIZE =
      Option.flag("minimize").help("Seek the smallest value, not the largest.");

  public static final Option<Double> BEST =
      Option.of("best", "VALUE", OptionType.NUMBER)
          .otherwise("the best mean among the candidates")
          .help("The value to improve on.");

  public static final Option<Long> SEED =
      Option.of("seed", "S", OptionType.LONG)
          .orElse("0")
          .help("The seed of draws, of samples of the candidates, and of --random.");

  private static final int POOL = 2500;

  /** Checks the request. */
  public Suggestion {

    if (criterion == Criterion.VARIANCE && minimize) {
      throw new BadInputException("--minimize needs --criterion ei or thompson.");
    }
    if (best != null && criterion != Criterion.EI) {
      throw new BadInputException("--best needs --criterion ei.");
    }
  }

  public static Suggestion of(Options options) {
    return new Suggestion(
        options.get(CRITERION),
        options.get(COUNT),
        options.get(MINIMIZE),
        options.orNull(BEST),
        options.get(SEED));
  }

  /** A chosen row of the candidates. */
  private record Chosen(Row row, double score) {}

  /**
   * The chosen candidates in order, with their rank and score.
   *
   * @param area what each candidate counts for in an average over them
   */
  public Dataset<Row> choose(
      FittedModel model, BoundTable candidates, Column area, Progress progress) {
    if (!candidates.axes().isEmpty()) {
      throw new BadInputException(
          "A candidate of a vector field needs its direction. Give --bearing.");
    }
    if (criterion != Criterion.VARIANCE && model.fit().fields().size() > 1) {
      throw new BadInputException("Classes have no best value. Use --criterion variance.");
    }
    List<Chosen> chosen =
        Failures.unwrapping(
            () ->
                criterion == Criterion.THOMPSON
                    ? byDraws(model, candidates, progress)
                    : byPool(new Candidates(model, candidates, area, seed), progress));
    if (chosen.isEmpty()) {
      throw new BadInputException(
          "There are no usable candidates. Check the column names and any --where.");
    }
    if (chosen.size() < count) {
      progress.warn("There are only %,d usable candidates, so not %,d.", chosen.size(), count);
    }
    int width = candidates.table().columns().length;
    List<Row> rows = new ArrayList<>();
    for (Chosen site : chosen) {
      Stream<Object> own = IntStream.range(0, width).mapToObj(site.row()::get);
      rows.add(
          RowFactory.create(
              Stream.concat(own, Stream.of(rows.size() + 1, site.score())).toArray()));
    }
    StructType schema =
        candidates
            .table()
            .schema()
            .add(COLUMNS.get(0), DataTypes.IntegerType)
            .add(COLUMNS.get(1), DataTypes.DoubleType);
    return candidates.spark().createDataFrame(rows, schema).coalesce(1);
  }

  /** Each draw takes its best candidate that no earlier draw took. */
  private List<Chosen> byDraws(FittedModel model, BoundTable candidates, Progress progress) {
    List<String> names = IntStream.range(0, count).mapToObj(k -> "whittle_draw_" + k).toList();
    Predictions result = Predictions.of(model, new Samples(names, seed, false), candidates);
    int width = candidates.table().columns().length;
    Dataset<Row> drawn = result.table().filter(col(names.get(0)).isNotNull()).persist();
    try {
      List<Chosen> chosen = new ArrayList<>();
      Set<Row> taken = new HashSet<>();
      for (int k = 0; k < count; k++) {
        Column draw = col(names.get(k));
        for (Row row : drawn.orderBy(minimize ? draw.asc() : draw.desc()).takeAsList(k + 1)) {
          if (taken.add(row)) {
            chosen.add(new Chosen(row, row.getDouble(width + k)));
            break;
          }
        }
      }
      result.targets().report("Left out", progress);
      return chosen;
    } finally {
      drawn.unpersist();
    }
  }

  private List<Chosen> byPool(Candidates candidates, Progress progress) {
    try (candidates) {
      if (candidates.count(progress) == 0) {
        return List.of();
      }
      if (criterion == Criterion.VARIANCE) {
        Candidates.Pool pool = candidates.uncertain(POOL);
        return rows(pool, Acquisition.reduceVariance(pool.sites(), count));
      }
      double sign = minimize ? -1 : 1;
      double bar =
          best == null ? candidates.bestMean(sign) : sign * candidates.likelihood().link(best);
      if (best != null && !Double.isFinite(bar)) {
        throw new BadInputException(
            "--best %s is not a value that the model's mean can take.", best);
      }
      Candidates.Pool pool =
          candidates.promising(sign, bar, Math.min(POOL, count == 1 ? 1 : 500 + 2 * count));
      Acquisition.Sites sites = pool.sites().get(0);
      double[] means =
          pool.beliefs().stream().mapToDouble(belief -> sign * belief.mean()).toArray();
      return rows(pool, Acquisition.improve(means, sites.covariance(), sites.noise(), bar, count));
    }
  }

  private static List<Chosen> rows(Candidates.Pool pool, List<Acquisition.Choice> choices) {
    return choices.stream()
        .map(choice -> new Chosen(pool.rows().get(choice.site()), choice.score()))
        .toList();
  }
}
