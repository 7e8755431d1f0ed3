package dev.whittle.model;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.pow;

import dev.whittle.Progress;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Scores;
import dev.whittle.io.Failures;
import dev.whittle.io.TextColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** A Gaussian process that has seen its data. Immutable; it lives on the driver. */
public record FittedModel(
    Domain domain, Settings settings, Design design, Fit<?> fit, Provenance provenance) {
  /**
   * A table with new columns, which has not been computed yet.
   *
   * @param added the names of the new columns
   * @param targets counts the rows that got no result, as the table is used
   */
  public record Result(Dataset<Row> table, List<String> added, Targets targets) {}

  /** Fits a table. */
  public static FittedModel fit(
      Dataset<Row> table, Domain offered, Settings asked, Reading reading, Progress progress) {
    Domain domain =
        offered.suiting(Design.PLAIN.reader(table, reading)).serving(asked.resolution());
    SparkSession spark = table.sparkSession();
    Settings suited = asked.suiting(domain, reading);
    Design design = Failures.unwrapping(() -> DesignFinder.find(table, domain, suited, reading));
    Settings settings = DesignFinder.withSteps(design, suited, table, reading);
    design.surveyObservations(table, domain, reading, progress);
    Solver<?> solver = Solvers.of(spark, domain, design, settings, progress);
    Fit<?> fit = Fit.of(solver, design.task(table, domain, reading, settings, progress));
    fit.summary().optimum().report(progress);
    Components.Scalars scalars = design.scalars(table, domain, reading);
    StructField value =
        design.hasTwoNoises()
            ? design.reader(table, reading).require(Role.VALUE)
            : design.reader(scalars.table(), scalars.reading()).require(Role.VALUE);
    return new FittedModel(
        domain,
        settings.with(fit.summary().truncation()),
        design,
        fit,
        Provenance.now(spark, value));
  }

  /** A model with the same columns and settings, fitted to other rows. */
  FittedModel refit(Dataset<Row> table, Reading reading, Progress progress) {
    return with(Fit.of(fit.solver(), design.task(table, domain, reading, settings, progress)));
  }

  FittedModel with(Fit<?> other) {
    return new FittedModel(domain, settings, design, other, provenance);
  }

  /** The model of the first latent field itself, without link or offset. */
  public FittedModel latent() {
    return new FittedModel(domain, settings, design.latent(), fit.latent(), provenance);
  }

  public Summary summary() {
    return fit.summary();
  }

  /** The hyperparameters that mean something here. Counts and classes have no noise. */
  public List<Parameter> parameters() {
    return design.parameters(summary().hyperparameters());
  }

  /** A copy whose provenance has one more entry. */
  public FittedModel noting(String topic, String text) {
    return new FittedModel(domain, settings, design, fit, provenance.with(topic, text));
  }

  /** Adds what {@code predict} adds. */
  public Result predict(Dataset<Row> table, Reading reading) {
    return read(Readout.prediction(Outputs.DEFAULT), table, reading);
  }

  /** The columns that {@link #read} adds to these targets: a vector has some for each component. */
  public List<StructField> fields(Readout readout, Dataset<Row> table, Reading reading) {
    return Components.fields(axes(table, reading), readout.fields(this));
  }

  /** Adds a readout's results to targets. */
  public Result read(Readout readout, Dataset<Row> table, Reading reading) {
    return Components.each(
        axes(table, reading),
        table,
        reading,
        readout.fields(this),
        (rows, along, fields) -> append(readout, fields, rows, along, List.of()));
  }

  List<Components.Axis> axes(Dataset<Row> table, Reading reading) {
    return Components.wanted(domain, design, design.reader(table, reading));
  }

  /** Each block has the rows' squared errors after any offset, and then these further inputs. */
  Result append(
      Readout readout,
      List<StructField> fields,
      Dataset<Row> table,
      Reading reading,
      List<Input> further) {
    List<Input> extras = new ArrayList<>(List.of(squaredError(design.reader(table, reading))));
    extras.addAll(further);
    Rows rows = design.targets(table, domain, reading, extras);
    Targets targets = new Targets(rows);
    Labels labels = design.labels();
    boolean[] classes = new boolean[fields.size()];
    IntStream.range(0, classes.length)
        .forEach(k -> classes[k] = design.holdsClasses(fields.get(k).name()));
    Packing packing =
        new Packing(
            fields,
            fields.size(),
            (results, i, k) ->
                classes[k] ? labels.cell((int) results.get(i, k)) : results.get(i, k));
    BlockFunction function =
        readout.function(this, table.sparkSession(), design.shape(rows.layout().coordinates()));
    return new Result(
        targets.append(packing, function),
        fields.stream().map(StructField::name).toList(),
        targets);
  }

  /** Without its own error, a row is a typical one of the fit. */
  private Input squaredError(ColumnReader reader) {
    Column typical = lit(summary().typicalSquaredError());
    Column squared =
        reader
            .find(Role.ERROR)
            .filter(error -> design.columns().containsKey(Role.ERROR))
            .map(error -> coalesce(nanvl(pow(reader.numbers(error), 2), typical), typical))
            .orElse(typical);
    String column = design.columns().getOrDefault(Role.ERROR, Role.ERROR.key());
    return new Input(
        squared, new Input.Range(column, 0, Double.MAX_VALUE, "is not a standard deviation"));
  }

  /**
   * Compares the model with held-out rows. The table gains the columns of a {@link Comparison},
   * which are null in rows that cannot be scored. Derivatives are scored only if there are no
   * values.
   */
  public Result compare(Dataset<Row> table, Reading reading) {
    Components.Scalars scalars =
        design.hasTwoNoises() && design.reader(table, reading).find(Role.VALUE).isPresent()
            ? new Components.Scalars(table, reading)
            : design.scalars(table, domain, reading);
    Input values = design.values(design.reader(scalars.table(), scalars.reading()));
    Readout comparison = new Comparison();
    return append(
        comparison, comparison.fields(this), scalars.table(), scalars.reading(), List.of(values));
  }

  /** Scores held-out rows. */
  public Scores evaluate(Dataset<Row> table, Reading reading, Progress progress) {
    design.surveyObservations(table, domain, reading, progress);
    Result compared = compare(table, reading);
    Scores scores = Comparison.average(compared.table());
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
}
