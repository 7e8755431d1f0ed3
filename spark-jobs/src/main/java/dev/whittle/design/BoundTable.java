package dev.whittle.design;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Transform;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.Domain;
import dev.whittle.io.Failures;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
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

  public RowInputs inputs() {
    return new RowInputs(reader(), domain, design);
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
  public BoundTable valued() {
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
    new CovariateSources(valued.inputs()).reportFitted(valued.table, progress);
    design.covariates().forEach(covariate -> covariate.reportLookalikes(progress));
    if (!design.response().family().isClassifier()) {
      domain.examine(valued.table, valued.reader(), valued.value().values(), progress);
    }
  }

  /** Says which of these targets get another level of a covariate than their own. */
  public void reportLevels(Progress progress) {
    new CovariateSources(inputs()).reportTargets(progress);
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
    RowInputs numbers = scalars.inputs();
    List<Input> inputs = numbers.coordinates(true);
    int coordinates = inputs.size();
    inputs.addAll(numbers.trend());
    boolean subtracted = design.hasOffset() && !raw;
    int covariates = inputs.size() - coordinates - (subtracted ? 1 : 0);
    boolean hasError = reader.expects(Role.ERROR) || design.blend().weighed();
    if (hasError) {
      inputs.add(numbers.error());
    }
    inputs.add(
        new BlendColumns(numbers)
            .lessKnown(spark(), scalars.value(), inputs.subList(0, coordinates)));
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
    return inputs().ofTargets(extras).of(table);
  }

  /** The first few values, less any offset and first guess. */
  public double[] someDepartures(int count) {
    BoundTable scalars = values();
    ColumnReader reader = scalars.reader();
    Column values =
        new BlendColumns(scalars.inputs())
            .lessKnown(spark(), scalars.value(), scalars.inputs().coordinates(false))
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
    return inputs().site();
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
}
