package dev.whittle.model;

import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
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
    List<Covariate> covariates,
    Transform transform,
    @Nullable Timeline timeline,
    boolean boundedTime) {
  /** A design without time. */
  public Design(Map<Role, String> columns, List<Covariate> covariates, Transform transform) {
    this(columns, covariates, transform, null, false);
  }

  /** The design of a prior, which has no columns of its own. */
  static final Design PLAIN = new Design(Map.of(), List.of(), Transform.NONE);

  /** Finds the columns of a table that is to be fitted. */
  static Design find(Dataset<Row> table, Domain domain, Settings settings, Reading reading) {
    ColumnReader reader = new ColumnReader(table.schema(), reading, Map.of());
    domain.coordinates(reader);
    Column values = reader.numbers(reader.require(Role.VALUE));
    reader.find(Role.ERROR);
    reader.find(Role.OFFSET);
    // A level that has no value could not be estimated.
    Dataset<Row> valued = table.filter(not(values.isNaN()).and(values.isNotNull()));
    List<Covariate> covariates =
        Stream.concat(settings.covariates().stream(), settings.categorical().stream())
            .distinct()
            .map(name -> Covariate.find(valued, name, settings.categorical().contains(name)))
            .toList();
    Timeline timeline = reader.expects(Role.TIME) ? Timeline.find(table, reader) : null;
    if (timeline == null && settings.given().containsKey(Parameter.TIMESCALE)) {
      throw new BadInputException("--timescale needs --time, to name the column of times.");
    }
    return new Design(
        reader.found(), covariates, settings.transform(), timeline, boundsTime(domain, settings));
  }

  /** Only neighbours serve any time. A basis, or steps, end a little beyond the observed period. */
  private static boolean boundsTime(Domain domain, Settings settings) {
    return settings.resolution() == Resolution.SPECTRAL || domain.embedding().isEmpty();
  }

  /** The settings, with the steps in time taken from the table if they are needed and not given. */
  Settings withSteps(Settings settings, Dataset<Row> table, Reading reading) {
    boolean stepped = boundedTime && settings.resolution() == Resolution.FULL;
    return timeline != null && stepped && settings.tuning().timeRank() == null
        ? settings.with(
            settings.tuning().withTimeRank(timeline.steps(table, reader(table, reading))))
        : settings;
  }

  /** The solver for this design. */
  Solver solver(SparkSession spark, Domain domain, Settings settings, Progress progress) {
    return timeline == null
        ? domain.solver(spark, settings, progress)
        : domain.timedSolver(spark, settings, timeline.period(), progress);
  }

  /** The names of the trend's terms, without the constant. */
  List<String> terms() {
    return covariates.stream().flatMap(covariate -> covariate.terms().stream()).toList();
  }

  ColumnReader reader(Dataset<Row> table, Reading reading) {
    return new ColumnReader(table.schema(), reading, columns);
  }

  /** Rows to fit or to score. With {@code weighted}, they need their errors if the fit had any. */
  public Rows observations(Dataset<Row> table, Domain domain, Reading reading, boolean weighted) {
    ColumnReader reader = reader(table, reading);
    List<Input> last = new ArrayList<>();
    boolean hasError = weighted && reader.expects(Role.ERROR);
    if (hasError) {
      StructField error = reader.require(Role.ERROR);
      last.add(
          reader.input(
              error, Input.Range.positive(error.name(), "as a standard deviation must be")));
    }
    last.add(measured(reader, Role.VALUE));
    return rows(table, domain, reader, last);
  }

  /** Has the domain report how far it moves the rows that have a value. */
  void surveyObservations(Dataset<Row> table, Domain domain, Reading reading, Progress progress) {
    ColumnReader reader = reader(table, reading);
    Column values = reader.numbers(reader.require(Role.VALUE));
    domain.survey(table.filter(not(values.isNaN()).and(values.isNotNull())), reader, progress);
  }

  /** Rows at which to predict. */
  Rows targets(Dataset<Row> table, Domain domain, Reading reading) {
    return rows(table, domain, reader(table, reading), List.of());
  }

  /** Takes the value as the last input, after the error if there is one. */
  private Rows rows(Dataset<Row> table, Domain domain, ColumnReader reader, List<Input> last) {
    List<Input> inputs = new ArrayList<>(domain.coordinates(reader));
    if (timeline != null) {
      inputs.add(timeline.input(reader, boundedTime));
    }
    int coordinates = inputs.size();
    covariates.forEach(covariate -> inputs.addAll(covariate.inputs(reader)));
    if (hasOffset()) {
      inputs.add(measured(reader, Role.OFFSET));
    }
    inputs.addAll(last);
    Layout layout =
        new Layout(
            inputs.stream().map(Input::range).toList(),
            coordinates,
            terms().size(),
            hasOffset(),
            last.size() == 2,
            transform == Transform.LOG,
            reader.skipsInvalid());
    return new Rows(table, inputs, layout);
  }

  boolean hasOffset() {
    return columns.containsKey(Role.OFFSET);
  }

  private Input measured(ColumnReader reader, Role role) {
    StructField field = reader.require(role);
    return reader.input(field, transform.range(field.name()));
  }
}
