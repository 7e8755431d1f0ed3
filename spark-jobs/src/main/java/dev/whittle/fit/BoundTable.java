package dev.whittle.fit;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.signum;
import static org.apache.spark.sql.functions.sqrt;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.Transform;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.Domain;
import dev.whittle.io.Failures;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * A table, with all that is needed to read its rows as observations or as targets. Nothing is read
 * until a job runs on the {@link Rows} that it gives.
 */
public record BoundTable(Dataset<Row> table, Domain domain, Design design, ReadOptions reading) {

  public SparkSession spark() {
    return table.sparkSession();
  }

  public ColumnReader reader() {
    return new ColumnReader(table.schema(), reading, design.columns());
  }

  /** Other rows that are read in the same way. */
  public BoundTable with(Dataset<Row> rows) {
    return new BoundTable(rows, domain, design, reading);
  }

  /** The same rows under another design. */
  public BoundTable with(Design other) {
    return new BoundTable(table, domain, other, reading);
  }

  /** The same rows, read with one more column named. */
  public BoundTable with(Role role, String column) {
    return new BoundTable(table, domain, design, reading.with(role, column));
  }

  /**
   * The table with one value in each row: a vector's components, and any derivatives, get rows of
   * their own.
   */
  public BoundTable scalars() {
    ColumnReader reader = reader();
    if (!reader.expects(Role.DERIVATIVES)) {
      return Components.stack(table, domain.axes(), reader).map(this::restacked).orElse(this);
    }
    if (!design.columns().isEmpty() && !design.hasDerivatives()) {
      throw new BadInputException(
          "The model was fitted without --derivatives, so it takes none now.");
    }
    return restacked(Derivatives.stack(table, domain, reader));
  }

  private BoundTable restacked(Stacked stacked) {
    return new BoundTable(stacked.table(), domain, design, stacked.reading());
  }

  /** The table with one value in each row, where derivatives count only if there are no values. */
  public BoundTable values() {
    return design.hasTwoNoises() && reader().find(Role.VALUE).isPresent() ? this : scalars();
  }

  /** The value of each row of a table that has one in each. A class is given as its index. */
  public Input value() {
    ColumnReader reader = reader();
    StructField field = reader.require(Role.VALUE);
    return design.response().family().isClassifier()
        ? design.labels().input(reader, field)
        : reader.measure(Role.VALUE, field, design.response().values(field.name()));
  }

  /** The scalar rows that have a value. */
  BoundTable valued() {
    BoundTable scalars = scalars();
    Column values = scalars.value().values();
    return scalars.with(scalars.table.filter(not(values.isNaN()).and(values.isNotNull())));
  }

  /** Has the domain report how far it moves the rows that have a value. */
  public void survey(Progress progress) {
    BoundTable valued = valued();
    domain.survey(valued.table, valued.reader(), progress);
  }

  /**
   * Says what else a fit should know of the rows: where their covariates come from, and whether
   * they suit the domain.
   */
  public void examine(Progress progress) {
    BoundTable valued = valued();
    new CovariateSources(valued).reportFitted(progress);
    design.covariates().forEach(covariate -> covariate.reportLookalikes(progress));
    if (!design.response().family().isClassifier()) {
      domain.examine(valued.table, valued.reader(), valued.value().values(), progress);
    }
  }

  /** Says which of these targets get another level of a covariate than their own. */
  public void reportLevels(Progress progress) {
    new CovariateSources(this).reportTargets(progress);
  }

  /** The table with the attributes of each row's road, if it is on one. */
  public Dataset<Row> withAttributes() {
    return domain.siteColumns().map(sites -> sites.withAttributes(table, site())).orElse(table);
  }

  /**
   * Rows to fit. Their values are on the latent scale and less any offset, unless they are asked
   * for {@code raw}: then the offset follows the covariates.
   */
  public Rows observations(boolean raw) {
    BoundTable scalars = scalars();
    ColumnReader reader = scalars.reader();
    List<Input> inputs = coordinates(reader, true);
    int coordinates = inputs.size();
    inputs.addAll(scalars.trend(reader));
    boolean subtracted = design.hasOffset() && !raw;
    int covariates = inputs.size() - coordinates - (subtracted ? 1 : 0);
    boolean hasError = reader.expects(Role.ERROR) || design.blend().weighed();
    if (hasError) {
      inputs.add(error(reader));
    }
    inputs.add(
        new BlendColumns(scalars).lessKnown(scalars.value(), inputs.subList(0, coordinates)));
    Layout layout =
        new Layout(
            inputs.stream().map(Input::range).toList(),
            coordinates,
            covariates,
            subtracted,
            hasError,
            design.response().transform() == Transform.LOG && !raw,
            reader.skipsInvalid());
    return new Rows(scalars.table, inputs, layout);
  }

  /** Rows at which to predict. A block's columns are the terms, any offset, and some extras. */
  public Rows targets(List<Input> extras) {
    ColumnReader reader = reader();
    List<Input> inputs = coordinates(reader, false);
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

  /**
   * What {@link Beliefs} needs of each target: its squared error, and then anything that a blend
   * needs.
   *
   * @param typical the squared error of a target that states none
   * @param observed whether the targets are held-out observations
   */
  public List<Input> errors(double typical, boolean observed) {
    ColumnReader reader = reader();
    BlendColumns blended = new BlendColumns(this);
    Column squared =
        design.blend().weighed()
            ? abs(blended.squaredError())
            : reader
                .find(Role.ERROR)
                .filter(error -> design.columns().containsKey(Role.ERROR))
                .map(
                    error ->
                        coalesce(
                            nanvl(pow(reader.measure(Role.ERROR, error), 2), lit(typical)),
                            lit(typical)))
                .orElse(lit(typical));
    String column = design.columns().getOrDefault(Role.ERROR, Role.ERROR.key());
    return Stream.concat(
            Stream.of(
                new Input(
                    squared,
                    new Input.Range(column, 0, Double.MAX_VALUE, "is not a standard deviation"))),
            design.blend().adjusts() ? blended.ofTargets(observed).stream() : Stream.empty())
        .toList();
  }

  /** The first few values, less any offset and first guess. */
  public double[] someDepartures(int count) {
    BoundTable scalars = values();
    ColumnReader reader = scalars.reader();
    Column values =
        new BlendColumns(scalars)
            .lessKnown(scalars.value(), scalars.coordinates(reader, false))
            .values();
    Column departures =
        design.hasOffset()
            ? values.minus(reader.measure(Role.OFFSET, reader.require(Role.OFFSET)))
            : values;
    return Failures.unwrapping(
            () ->
                scalars
                    .table
                    .select(departures.as("departure"))
                    .filter(col("departure").between(-1e19, 1e19))
                    .takeAsList(count))
        .stream()
        .mapToDouble(row -> row.getDouble(0))
        .toArray();
  }

  /** The components to give at these targets. There are none for a scalar, or along a bearing. */
  public List<Domain.Axis> axes() {
    return Components.wanted(domain.axes(), design.columns(), reader());
  }

  /** The longitude and latitude of each row, for a map. */
  public List<Column> lonLat() {
    return reader().lonLat().stream().map(Input::values).toList();
  }

  /**
   * On a network, each row's node or segment as an index. It is null, NaN or out of range if there
   * is none.
   */
  public Column site() {
    return domain.locate(reader()).coordinates().get(0).values();
  }

  /** Warns of each column that is named for a role which neither the domain nor the design has. */
  public void warnOfUnusedColumns(Set<Role> usedElsewhere, Progress progress) {
    Set<Role> used = EnumSet.noneOf(Role.class);
    used.addAll(usedElsewhere);
    used.addAll(design.columns().keySet());
    if (domain.axes().isEmpty()) {
      used.addAll(domain.locate(reader()).columns().keySet());
    } else {
      used.add(Role.BEARING);
    }
    Map<Role, String> unused = new TreeMap<>(reading.columns());
    unused.keySet().removeAll(used);
    unused.forEach(
        (role, name) ->
            progress.warn(
                "%s has no effect here: this model does not read the column '%s'.",
                role.flag(), name));
  }

  private Input error(ColumnReader reader) {
    Family family = design.response().family();
    if (!family.hasNoise()) {
      throw new BadInputException("--likelihood %s takes no --error. Leave it out.", family.key());
    }
    String why = "as a standard deviation must be";
    if (design.blend().weighed()) {
      Column squared = new BlendColumns(this).squaredError();
      return new Input(
          signum(squared).multiply(sqrt(abs(squared))),
          Input.Range.positive(design.columns().getOrDefault(Role.ERROR, Role.ERROR.key()), why));
    }
    StructField error = reader.require(Role.ERROR);
    return reader.measure(Role.ERROR, error, Input.Range.positive(error.name(), why));
  }

  private List<Input> coordinates(ColumnReader reader, boolean observed) {
    List<Input> inputs = new ArrayList<>(domain.locate(reader).coordinates());
    if (design.hasDerivatives()) {
      inputs.add(new Input(Derivatives.order(reader), Input.Range.any(Role.DERIVATIVES.key())));
    }
    Timeline timeline = design.timeline();
    TimeParts parts = design.parts();
    if (parts != null) {
      inputs.addAll(parts.moment(reader, timeline, observed));
    } else if (timeline != null) {
      inputs.add(timeline.input(reader, observed));
    }
    return inputs;
  }

  /** The terms, and then any offset. */
  private List<Input> trend(ColumnReader reader) {
    List<Input> inputs = new ArrayList<>();
    if (design.hasConstantTerm()) {
      inputs.add(
          new Input(
              Derivatives.order(reader).equalTo(0).cast(DataTypes.DoubleType),
              Input.Range.any(Role.DERIVATIVES.key())));
    }
    inputs.addAll(new CovariateSources(this).inputs());
    if (design.hasOffset()) {
      StructField offset =
          reader
              .find(Role.OFFSET)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "The input has no column '%s', the model's offset. Give --offset one of:"
                              + " %s. For targets, --set or --first-guess gives it too.",
                          design.columns().getOrDefault(Role.OFFSET, Role.OFFSET.key()),
                          String.join(", ", table.columns())));
      inputs.add(reader.measure(Role.OFFSET, offset, design.response().guesses(offset.name())));
    }
    return inputs;
  }
}
