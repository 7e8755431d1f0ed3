package dev.whittle.model;

import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.likelihood.Likelihood;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * How a table's columns become observations. A model remembers this.
 *
 * @param columns the names that the fit used
 * @param timeline null if time is not modelled
 * @param boundedTime whether rows must lie near the timeline's period
 */
public record Design(
    Map<Role, String> columns,
    Mean mean,
    List<Covariate> covariates,
    Response response,
    Labels labels,
    @Nullable Timeline timeline,
    boolean boundedTime) {
  /** The design of a prior, which has no columns of its own. */
  public static final Design PLAIN =
      new Design(Map.of(), Mean.CONSTANT, List.of(), Response.GAUSSIAN, Labels.NONE, null, false);

  /** The design of the latent field itself. */
  Design latent() {
    Map<Role, String> others = new HashMap<>(columns);
    others.remove(Role.OFFSET);
    return new Design(
        others, mean, covariates, Response.GAUSSIAN, Labels.NONE, timeline, boundedTime);
  }

  /** What the values are called. */
  public String subject() {
    return columns.getOrDefault(Role.VALUE, Role.VALUE.key());
  }

  /** Whether a result holds classes: the predicted one, or a draw of several. */
  public boolean holdsClasses(String result) {
    Family family = response.family();
    return (family.isClassifier() && result.equals(Labels.PREDICTED))
        || (family == Family.CATEGORICAL && result.matches("sample_\\d+"));
  }

  boolean hasOffset() {
    return columns.containsKey(Role.OFFSET);
  }

  boolean hasDerivatives() {
    return columns.containsKey(Role.DERIVATIVES);
  }

  /** Whether both values and derivatives are observed. */
  boolean hasTwoNoises() {
    return hasDerivatives() && columns.containsKey(Role.VALUE);
  }

  /** Whether the constant is a term, which is 0 in the rows of derivatives. */
  boolean hasConstantTerm() {
    return hasDerivatives() && mean == Mean.CONSTANT;
  }

  /** The names of the trend's terms, besides a constant that every row has. */
  List<String> terms() {
    return hasConstantTerm()
        ? List.of("constant")
        : covariates.stream().flatMap(covariate -> covariate.terms().stream()).toList();
  }

  /** What a block means, if its points have this many coordinates. */
  Beliefs.Shape shape(int coordinates) {
    int order = coordinates - (timeline == null ? 1 : 2);
    return new Beliefs.Shape(terms().size(), hasOffset(), hasDerivatives() ? order : -1);
  }

  Likelihood likelihood(Map<String, Double> learnt) {
    return response.likelihood(labels.names().size(), hasTwoNoises(), learnt);
  }

  List<Parameter> parameters(Hyperparameters values) {
    return values.parameters().stream()
        .filter(parameter -> response.family().hasNoise() || !parameter.equals(Parameter.NOISE))
        .toList();
  }

  /** The parameters in a line. */
  String show(Hyperparameters values, Likelihood likelihood) {
    return Stream.concat(
            parameters(values).stream()
                .map(parameter -> Map.entry(parameter.key(), values.get(parameter))),
            likelihood.parameters().entrySet().stream())
        .map(entry -> String.format(Locale.ROOT, "%s %.4g", entry.getKey(), entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  ColumnReader reader(Dataset<Row> table, Reading reading) {
    return new ColumnReader(table.schema(), reading, columns);
  }

  /** The table with one value in each row. */
  Components.Scalars scalars(Dataset<Row> table, Domain domain, Reading reading) {
    ColumnReader reader = reader(table, reading);
    if (reader.expects(Role.DERIVATIVES) && !columns.isEmpty() && !hasDerivatives()) {
      throw new BadInputException(
          "The model was fitted without --derivatives, so it takes none now.");
    }
    return reader.expects(Role.DERIVATIVES)
        ? Derivatives.stack(table, domain, reader)
        : Components.stack(table, domain, reader);
  }

  /** A fit of a table's rows. */
  Fit.Task task(
      Dataset<Row> table, Domain domain, Reading reading, Settings settings, Progress progress) {
    Learning learning =
        response.family().hasNoise()
            ? settings.learning()
            : settings.learning().holding(Parameter.NOISE, 1);
    return new Fit.Task(
        observations(table, domain, reading, Fit.isIterated(this, settings.tuning())),
        this,
        settings.tuning(),
        new Solver.Request(learning, terms(), progress));
  }

  /**
   * Rows to fit. Their values are on the latent scale and less any offset, unless they are asked
   * for {@code raw}: then the offset follows the covariates.
   */
  public Rows observations(Dataset<Row> given, Domain domain, Reading reading, boolean raw) {
    Components.Scalars scalars = scalars(given, domain, reading);
    ColumnReader reader = reader(scalars.table(), scalars.reading());
    List<Input> inputs = coordinates(domain, reader);
    int coordinates = inputs.size();
    inputs.addAll(trend(reader));
    boolean subtracted = hasOffset() && !raw;
    int covariateCount = inputs.size() - coordinates - (subtracted ? 1 : 0);
    boolean hasError = reader.expects(Role.ERROR);
    if (hasError) {
      requireNoise();
      StructField error = reader.require(Role.ERROR);
      inputs.add(
          reader.input(
              error, Input.Range.positive(error.name(), "as a standard deviation must be")));
    }
    inputs.add(values(reader));
    Layout layout =
        new Layout(
            inputs.stream().map(Input::range).toList(),
            coordinates,
            covariateCount,
            subtracted,
            hasError,
            response.transform() == Transform.LOG && !raw,
            reader.skipsInvalid());
    return new Rows(scalars.table(), inputs, layout);
  }

  private void requireNoise() {
    if (!response.family().hasNoise()) {
      throw new BadInputException(
          "--likelihood %s takes no --error. Leave it out.", response.family().key());
    }
  }

  /** Has the domain report how far it moves the rows that have a value. */
  void surveyObservations(Dataset<Row> given, Domain domain, Reading reading, Progress progress) {
    Components.Scalars scalars = scalars(given, domain, reading);
    ColumnReader reader = reader(scalars.table(), scalars.reading());
    Column values = values(reader).values();
    domain.survey(
        scalars.table().filter(not(values.isNaN()).and(values.isNotNull())), reader, progress);
  }

  /** Rows at which to predict. A block's columns are the terms, any offset, and some extras. */
  Rows targets(Dataset<Row> table, Domain domain, Reading reading, List<Input> extras) {
    ColumnReader reader = reader(table, reading);
    List<Input> inputs = coordinates(domain, reader);
    int coordinates = inputs.size();
    inputs.addAll(trend(reader));
    inputs.addAll(extras);
    List<Input.Range> ranges = inputs.stream().map(Input::range).toList();
    return new Rows(
        table,
        inputs,
        new Layout(
            ranges,
            coordinates,
            inputs.size() - coordinates,
            false,
            false,
            false,
            reader.skipsInvalid()));
  }

  private List<Input> coordinates(Domain domain, ColumnReader reader) {
    List<Input> inputs = new ArrayList<>(domain.coordinates(reader));
    if (hasDerivatives()) {
      inputs.add(new Input(Derivatives.order(reader), Input.Range.any(Role.DERIVATIVES.key())));
    }
    if (timeline != null) {
      inputs.add(timeline.input(reader, boundedTime));
    }
    return inputs;
  }

  /** The terms, and then any offset. */
  private List<Input> trend(ColumnReader reader) {
    List<Input> inputs = new ArrayList<>();
    if (hasConstantTerm()) {
      inputs.add(
          new Input(
              Derivatives.order(reader).equalTo(0).cast(DataTypes.DoubleType),
              Input.Range.any(Role.DERIVATIVES.key())));
    }
    covariates.forEach(covariate -> inputs.addAll(covariate.inputs(reader)));
    if (hasOffset()) {
      StructField offset = reader.require(Role.OFFSET);
      inputs.add(reader.input(offset, response.guesses(offset.name())));
    }
    return inputs;
  }

  Input values(ColumnReader reader) {
    return values(reader, response, labels);
  }

  static Input values(ColumnReader reader, Response response, Labels labels) {
    StructField field = reader.require(Role.VALUE);
    return response.family().isClassifier()
        ? labels.input(reader, field)
        : reader.input(field, response.values(field.name()));
  }
}
