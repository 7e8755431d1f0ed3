package dev.whittle.job;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Tally;
import dev.whittle.distributed.profile.OddValues;
import dev.whittle.io.Failures;
import dev.whittle.io.Unit;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.TimeAxis;
import dev.whittle.table.TimeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** A table's observations under standard names, checked and skipped as a fit would. */
public final class Conversion {
  private static final List<List<Role>> IDS =
      List.of(List.of(Role.NODE), List.of(Role.EDGE), List.of(Role.SOURCE, Role.TARGET));

  private final Dataset<Row> table;
  private final ColumnReader reader;
  private final List<Input> inputs = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();

  private Conversion(Dataset<Row> table, ReadOptions reading) {
    this.table = table;
    this.reader = new ColumnReader(table.schema(), reading, Map.of());
  }

  /**
   * Checks every row now, and reports those left out. The result has lon and lat or else ids, then
   * time if the table has one, value, and any error, offset and platform.
   */
  public static Dataset<Row> of(Dataset<Row> table, ReadOptions reading, Progress progress) {
    return Failures.unwrapping(() -> new Conversion(table, reading).run(progress));
  }

  private Dataset<Row> run(Progress progress) {
    if (reader.expects(Role.DERIVATIVES)) {
      throw new BadInputException(
          "convert writes one value for each row. Leave out --derivatives.");
    }
    addPlace();
    addTime();
    int coordinates = inputs.size();
    StructField value = reader.require(Role.VALUE);
    Input values = reader.measure(Role.VALUE, value, Input.Range.any(value.name()));
    columns.add(values.values().as(Role.VALUE.key(), units()));
    Optional<StructField> offset = reader.find(Role.OFFSET);
    offset.ifPresent(
        field ->
            add(Role.OFFSET, reader.measure(Role.OFFSET, field, Input.Range.any(field.name()))));
    Optional<StructField> error = reader.find(Role.ERROR);
    error.ifPresent(
        field ->
            add(
                Role.ERROR,
                reader.measure(
                    Role.ERROR,
                    field,
                    Input.Range.positive(field.name(), "as a standard deviation must be"))));
    reader
        .find(Role.PLATFORM)
        .ifPresent(field -> columns.add(Tables.column(field.name()).as(Role.PLATFORM.key())));
    inputs.add(values);

    List<Input.Range> ranges = inputs.stream().map(Input::range).toList();
    Layout layout =
        new Layout(
            ranges,
            coordinates,
            0,
            offset.isPresent(),
            error.isPresent(),
            false,
            reader.skipsInvalid());
    Optional<Tally> tally =
        new Rows(table, inputs, layout)
                .mapPartitions(
                    partition -> List.of(new Parcel<>(partition.read(block -> {}))).iterator())
                .collect()
                .stream()
                .map(Parcel::open)
                .reduce(Tally::plus);
    tally.ifPresent(counts -> counts.report(progress));
    long used = tally.map(Tally::used).orElse(0L);
    if (used == 0) {
      throw new BadInputException(
          "The input has no usable rows. Check the column names and any --where.");
    }
    progress.info("Read %,d observation(s).", used);
    OddValues.report(tally.orElseThrow().profile(), true, progress);

    Column usable = inputs.stream().map(Input::isUsable).reduce(lit(true), Column::and);
    return table.filter(usable).select(columns.toArray(Column[]::new));
  }

  private void add(Role role, Input input) {
    inputs.add(input);
    columns.add(
        input
            .values()
            .as(
                role.key(),
                role == Role.ERROR && reader.statesErrors() ? units() : Metadata.empty()));
  }

  private void addPlace() {
    boolean hasDegrees = reader.find(Role.LON).isPresent() || reader.find(Role.LAT).isPresent();
    Optional<List<Role>> ids =
        Stream.concat(
                IDS.stream().filter(roles -> roles.stream().anyMatch(reader::expects)),
                IDS.stream()
                    .filter(
                        roles ->
                            !hasDegrees
                                && roles.stream().allMatch(role -> reader.find(role).isPresent())))
            .findFirst();
    if (ids.isPresent()) {
      ids.get().forEach(this::addId);
    } else {
      List<Input> lonLat = reader.lonLat();
      add(Role.LON, lonLat.get(0));
      add(Role.LAT, lonLat.get(1));
    }
  }

  /** Without a graph, an id can be missing but not wrong. */
  private void addId(Role role) {
    StructField field = reader.require(role);
    Column present = reader.parsed(field, (cells, id) -> Cells.isMissing(id) ? Double.NaN : 0);
    inputs.add(new Input(present, Input.Range.any(field.name())));
    columns.add(Tables.column(field.name()).as(role.key()));
  }

  /** A time that is not modelled is carried as it is, since it cannot make a fit skip a row. */
  private void addTime() {
    if (!reader.expects(Role.TIME)) {
      Tables.find(table.schema(), Role.TIME.key())
          .ifPresent(field -> columns.add(Tables.column(field.name()).as(Role.TIME.key())));
      return;
    }
    StructField field = reader.require(Role.TIME);
    boolean dates = TimeColumn.holdsDates(table, field);
    Column numbers = TimeColumn.numbers(reader, field, dates);
    inputs.add(new Input(numbers, Input.Range.any(field.name())));
    Column written = numbers;
    if (dates) {
      written =
          field.dataType() instanceof StringType
              ? TimeAxis.timestamps(numbers)
              : Tables.instants(field);
    }
    columns.add(written.as(Role.TIME.key()));
  }

  private Metadata units() {
    return reader.units() == null
        ? Metadata.empty()
        : new MetadataBuilder().putString(Unit.KEY, reader.units()).build();
  }
}
