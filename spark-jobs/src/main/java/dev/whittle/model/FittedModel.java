package dev.whittle.model;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.pow;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Targets;
import dev.whittle.io.Failures;
import dev.whittle.io.Tables;
import dev.whittle.io.TextColumns;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A Gaussian process that has seen its data. Immutable; it lives on the driver. */
public record FittedModel(
    Domain domain,
    Settings settings,
    Design design,
    Solver solver,
    Solution solution,
    Provenance provenance) {
  private static final String LATENT_MEAN = "whittle_latent_mean";
  private static final String LATENT_VARIANCE = "whittle_latent_variance";

  /** The names of a prediction's columns. */
  public record Outputs(String mean, String sd, String sdTotal) {
    /** The names that the commands use. */
    public static final Outputs DEFAULT = new Outputs("mean", "sd", "sd_total");

    public List<String> names() {
      return List.of(mean, sd, sdTotal);
    }
  }

  /**
   * A table with new columns, which has not been computed yet.
   *
   * @param targets counts the rows that got no result, as the table is used
   */
  public record Result(Dataset<Row> table, Targets targets) {}

  /** Fits a table. */
  public static FittedModel fit(
      Dataset<Row> table, Domain offered, Settings asked, Reading reading, Progress progress) {
    Domain domain = offered.suiting(Design.PLAIN.reader(table, reading));
    SparkSession spark = table.sparkSession();
    Design design = Failures.unwrapping(() -> Design.find(table, domain, asked, reading));
    Settings settings = design.withSteps(asked, table, reading);
    design.surveyObservations(table, domain, reading, progress);
    Solver solver = design.solver(spark, domain, settings, progress);
    Solution solution =
        solver.fit(
            design.observations(table, domain, reading, true),
            new Solver.Request(settings.given(), design.terms(), progress));
    solution.summary().optimum().report(progress);
    return new FittedModel(
        domain,
        settings.with(solution.summary().truncation()),
        design,
        solver,
        solution,
        Provenance.now(spark, design.reader(table, reading).require(Role.VALUE)));
  }

  /** A model with the same columns and settings, fitted to other rows. */
  FittedModel refit(Dataset<Row> table, Reading reading, Progress progress) {
    Solver.Request request = new Solver.Request(settings.given(), design.terms(), progress);
    Solution other = solver.fit(design.observations(table, domain, reading, true), request);
    return new FittedModel(domain, settings, design, solver, other, provenance);
  }

  public Summary summary() {
    return solution.summary();
  }

  /** A copy whose provenance has one more entry. */
  public FittedModel noting(String topic, String text) {
    return new FittedModel(
        domain, settings, design, solver, solution, provenance.with(topic, text));
  }

  /** Adds the field's mean and sd, and the sd of a new observation. */
  public Result predict(Dataset<Row> table, Reading reading, Outputs outputs) {
    Targets targets = new Targets(design.targets(table, domain, reading));
    ColumnReader reader = design.reader(table, reading);
    Column mean = withOffset(col(LATENT_MEAN), reader);
    Column variance = col(LATENT_VARIANCE);
    Transform transform = design.transform();
    Dataset<Row> latent = solution.predict(targets, LATENT_MEAN, LATENT_VARIANCE);
    Dataset<Row> predicted =
        latent
            .withColumn(outputs.mean(), transform.mean(mean, variance))
            .withColumn(outputs.sd(), transform.sd(mean, variance))
            .withColumn(
                outputs.sdTotal(), transform.sd(mean, variance.plus(noise(latent, reader))));
    return new Result(predicted.drop(LATENT_MEAN, LATENT_VARIANCE, Solution.NOISE_FACTOR), targets);
  }

  /** The columns of a number of draws. */
  public static List<String> sampleNames(int count) {
    if (count < 1 || count > 10_000) {
      throw new BadInputException("--count must be from 1 to 10,000, not %d.", count);
    }
    return IntStream.rangeClosed(1, count).mapToObj(k -> "sample_" + k).toList();
  }

  /** Adds a joint draw of the field, from the posterior or the prior, under each name. */
  public Result sample(
      Dataset<Row> table, Reading reading, List<String> names, long seed, boolean prior) {
    Targets targets = new Targets(design.targets(table, domain, reading));
    Dataset<Row> latent =
        prior
            ? solver.samplePrior(
                targets, summary().hyperparameters(), summary().trend(), names, seed)
            : solution.sample(targets, names, seed);
    ColumnReader reader = design.reader(table, reading);
    Stream<Column> kept = Arrays.stream(table.columns()).map(Tables::column);
    Stream<Column> draws =
        names.stream()
            .map(name -> design.transform().fromLatent(withOffset(col(name), reader)).as(name));
    return new Result(latent.select(Stream.concat(kept, draws).toArray(Column[]::new)), targets);
  }

  /**
   * Compares the model with held-out rows. The table gains the columns of {@link Scores}, which are
   * null in rows that cannot be scored.
   */
  public Result compare(Dataset<Row> table, Reading reading) {
    Targets targets = new Targets(design.observations(table, domain, reading, false));
    ColumnReader reader = design.reader(table, reading);
    Dataset<Row> latent = solution.predict(targets, LATENT_MEAN, LATENT_VARIANCE);
    Dataset<Row> compared =
        Scores.terms(
            latent,
            design.transform(),
            reader.numbers(reader.require(Role.VALUE)),
            withOffset(col(LATENT_MEAN), reader),
            col(LATENT_VARIANCE),
            noise(latent, reader));
    return new Result(compared.drop(LATENT_MEAN, LATENT_VARIANCE, Solution.NOISE_FACTOR), targets);
  }

  /** Scores held-out rows. */
  public Scores evaluate(Dataset<Row> table, Reading reading, Progress progress) {
    design.surveyObservations(table, domain, reading, progress);
    Result compared = compare(table, reading);
    Scores scores = Scores.of(compared.table());
    compared.targets().report("Skipped", progress);
    return scores;
  }

  /**
   * Types the chosen columns of targets, except for ids, and reports how far its rows are moved.
   */
  public Dataset<Row> prepareTargets(
      Dataset<Row> table, Reading reading, Predicate<String> chosen, Progress progress) {
    ColumnReader reader = design.reader(table, reading);
    domain.survey(table, reader, progress);
    Set<String> ids = domain.textColumns(reader);
    return TextColumns.typed(table, chosen.and(name -> !ids.contains(name)));
  }

  /** The longitude and latitude of a table's rows, for a map. */
  public List<Column> lonLat(Dataset<Row> table, Reading reading) {
    return design.reader(table, reading).lonLat().stream().map(Input::values).toList();
  }

  private Column withOffset(Column latent, ColumnReader reader) {
    return design.hasOffset()
        ? latent.plus(design.transform().toLatent(reader.numbers(reader.require(Role.OFFSET))))
        : latent;
  }

  /**
   * A new observation's error variance. Without its own error, a row is a typical one of the fit.
   */
  private Column noise(Dataset<Row> latent, ColumnReader reader) {
    Column typical = lit(summary().typicalSquaredError());
    Column squaredError =
        reader
            .find(Role.ERROR)
            .filter(error -> design.columns().containsKey(Role.ERROR))
            .map(error -> coalesce(nanvl(pow(reader.numbers(error), 2), typical), typical))
            .orElse(typical);
    Column noise = squaredError.multiply(summary().hyperparameters().noise());
    return List.of(latent.columns()).contains(Solution.NOISE_FACTOR)
        ? noise.multiply(col(Solution.NOISE_FACTOR))
        : noise;
  }
}
