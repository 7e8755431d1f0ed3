package dev.whittle.table;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.Failures;
import dev.whittle.io.Unit;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.input.Angle;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.Tables;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Finds the columns of one table by their roles, and reads them as numbers. Immutable. */
public final class ColumnReader {
  private final StructType schema;
  private final ReadOptions reading;
  private final Map<Role, String> remembered;

  /** Turns text into a number: NaN if it is missing, or a {@link NumberFormatException}. */
  @FunctionalInterface
  public interface Parser extends Serializable {
    double parse(Cells cells, @Nullable String text);
  }

  public ColumnReader(StructType schema, ReadOptions reading, Map<Role, String> remembered) {
    this.schema = schema;
    this.reading = reading;
    this.remembered = remembered;
  }

  /** The column that this job names, or else the model's, or else one with a usual spelling. */
  public Optional<StructField> find(Role role) {
    String named = reading.columns().get(role);
    return named != null
        ? Optional.of(Tables.require(schema, named, role.flag()))
        : Optional.ofNullable(remembered.get(role))
            .flatMap(name -> Tables.find(schema, name))
            .or(() -> role == Role.VALUE ? obviousValue() : role.guess(schema));
  }

  /** A NetCDF file's variable, or a column called value. It never stands in for a model's own. */
  private Optional<StructField> obviousValue() {
    return remembered.containsKey(Role.VALUE)
        ? Optional.empty()
        : NetcdfFiles.valueField(schema).or(() -> Tables.find(schema, Role.VALUE.key()));
  }

  public StructField require(Role role) {
    return find(role)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The input has no column '%s'. Give %s one of: %s.",
                    remembered.getOrDefault(role, role.key()),
                    role.flag(),
                    String.join(", ", schema.fieldNames())));
  }

  /** The columns of a role that has several: this job's, the model's, or the first usual set. */
  Optional<List<StructField>> findAll(Role role, List<List<String>> usual) {
    Stream<List<String>> sets =
        reading.columns().containsKey(role)
            ? Stream.of(names(role))
            : Stream.concat(Stream.of(names(role)), usual.stream())
                .filter(
                    set ->
                        !set.isEmpty()
                            && set.stream()
                                .allMatch(name -> Tables.find(schema, name).isPresent()));
    return sets.findFirst()
        .map(set -> set.stream().map(name -> Tables.require(schema, name, role.flag())).toList());
  }

  /** The names that this job or the model gives a role. A column's own commas do not count. */
  public List<String> names(Role role) {
    String named = reading.columns().getOrDefault(role, remembered.get(role));
    return named == null
        ? List.of()
        : Tables.find(schema, named).isPresent() ? List.of(named) : split(named);
  }

  public static List<String> split(String names) {
    return Arrays.stream(names.split(",", -1)).map(String::strip).toList();
  }

  /** A reader of the same table, to which just these columns are named. */
  public ColumnReader only(Map<Role, String> columns) {
    return new ColumnReader(schema, reading.only(columns), Map.of());
  }

  /** The same reader, without the model's names for some roles. */
  public ColumnReader forgetting(List<Role> roles) {
    Map<Role, String> kept = new HashMap<>(remembered);
    roles.forEach(kept::remove);
    return new ColumnReader(schema, reading, kept);
  }

  /** The same reader, to which no cell is an error. */
  public ColumnReader lenient() {
    return new ColumnReader(schema, reading.lenient(), remembered);
  }

  public ReadOptions reading() {
    return reading;
  }

  /** Whether this job or the model names a column for a role. */
  public boolean expects(Role role) {
    return reading.columns().containsKey(role) || remembered.containsKey(role);
  }

  /** The names of the columns that {@link #find} finds for some roles. */
  public Map<Role, String> columnsOf(List<Role> roles) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    roles.forEach(role -> find(role).ifPresent(field -> columns.put(role, field.name())));
    return columns;
  }

  public StructType schema() {
    return schema;
  }

  public boolean skipsInvalid() {
    return reading.skipInvalid();
  }

  /** Longitude and latitude in degrees. */
  public List<Input> lonLat() {
    StructField lon = require(Role.LON);
    StructField lat = require(Role.LAT);
    String fill = "If it is a fill value, give it to --fill.";
    return List.of(
        angle(
            lon,
            Cells::longitude,
            new Input.Range(lon.name(), -720, 720, "is not a longitude in degrees. " + fill)),
        angle(
            lat,
            Cells::latitude,
            new Input.Range(
                lat.name(),
                -90,
                90,
                "is not a latitude from -90 to 90. If longitude and latitude are swapped, say which"
                    + " is which with --lon and --lat. "
                    + fill)));
  }

  /** A column of angles in degrees east or north, whichever unit and sense it declares. */
  public Input angle(StructField field, Parser parser, Input.Range range) {
    Angle angle = Angle.of(field);
    if (angle == Angle.OTHER) {
      throw new BadInputException(
          "Column '%s'%s is not a longitude or a latitude. Convert it to degrees east or north.",
          field.name(), Unit.of(field) == null ? "" : ", in " + Unit.of(field) + ",");
    } else if (angle == Angle.DEGREES) {
      return input(field, parser, range);
    }
    // A cell such as 12.5W has its own unit and sense.
    Column own =
        Tables.column(field.name()).cast(DataTypes.StringType).rlike("(?i)^[NSEW]\\W*\\d|[NSEW°]$");
    return new Input(
        numbers(field, parser).multiply(when(own, 1.0).otherwise(angle.degrees())), range);
  }

  /** A column of bearings in degrees, or in radians if it says so. */
  public Input bearing(StructField field, Input.Range range) {
    return Angle.of(field) == Angle.RADIANS
        ? angle(field, Cells::number, range)
        : input(field, range);
  }

  /** A column of plain numbers that must lie in a range. */
  public Input input(StructField field, Input.Range range) {
    return input(field, Cells::number, range);
  }

  /** The unit of the values: the one that the user stated, or else their column's, or null. */
  public @Nullable String units() {
    return reading.units() != null
        ? reading.units()
        : names(Role.VALUE).stream()
            .limit(1)
            .flatMap(name -> Tables.find(schema, name).stream())
            .findFirst()
            .or(() -> expects(Role.VALUE) ? Optional.empty() : obviousValue())
            .map(Unit::of)
            .orElse(null);
  }

  /** A column of values, errors, offsets or derivatives, in the unit that is wanted. */
  public Input measure(Role role, StructField field, Input.Range range) {
    String ofValues = units();
    String wanted = reading.wanted() == null ? ofValues : reading.wanted();
    // Errors and offsets are in the values' unit, unless they declare another that can be
    // converted.
    boolean own =
        role != Role.VALUE
            && Unit.of(field) != null
            && Unit.between(Unit.of(field), wanted).isPresent();
    Unit.Change change = Unit.require(own ? Unit.of(field) : ofValues, wanted, "The input");
    boolean level =
        role == Role.VALUE
            || (role == Role.OFFSET && !field.name().toLowerCase(Locale.ROOT).contains("bias"));
    Unit.Change applied = level ? change : change.ofDifferences();
    Input input = input(field, range);
    return applied.equals(Unit.Change.NONE) ? input : new Input(applied.of(input.values()), range);
  }

  /** The same as plain numbers. */
  public Column measure(Role role, StructField field) {
    return measure(role, field, Input.Range.any(field.name())).values();
  }

  /** Whether the errors are sds in the values' own unit, and not just relative weights. */
  public boolean statesErrors() {
    return units() != null
        && find(Role.ERROR)
            .filter(
                error ->
                    Unit.of(error) == null
                        ? reading.units() != null
                        : Unit.between(Unit.of(error), units()).isPresent())
            .isPresent();
  }

  /** A column of numbers, or of text that a parser reads, which must lie in a range. */
  public Input input(StructField field, Parser parser, Input.Range range) {
    Column numbers = numbers(field, parser);
    if (!reading.fills().isEmpty()) {
      return new Input(numbers, range);
    }
    if (field.dataType() instanceof StringType) {
      Cells cells = Cells.of(field);
      int index = schema.fieldIndex(field.name());
      return new Input(numbers, range, false, row -> parser.parse(cells, row.getString(index)));
    }
    boolean floating = Set.of(DataTypes.DoubleType, DataTypes.FloatType).contains(field.dataType());
    return new Input(numbers, range, floating, null);
  }

  /** A column of plain numbers as doubles. */
  public Column numbers(StructField field) {
    return numbers(field, Cells::number);
  }

  /** A column as doubles, with NaN for a fill value and infinity for text that is skipped. */
  public Column numbers(StructField field, Parser parser) {
    Column numbers;
    if (field.dataType() instanceof StringType) {
      numbers = parsed(field, parser);
    } else if (field.dataType() instanceof NumericType
        || field.dataType().equals(DataTypes.BooleanType)) {
      numbers = Tables.column(field.name()).cast(DataTypes.DoubleType);
    } else {
      throw new BadInputException(
          "Column '%s' holds %s, not numbers. Name another column.",
          field.name(), field.dataType().simpleString());
    }
    if (reading.fills().isEmpty()) {
      return numbers;
    }
    // A fill that was stored in single precision differs from the same digits in double.
    Object[] fills =
        reading.fills().stream()
            .flatMap(fill -> Stream.of(fill, (double) fill.floatValue()))
            .toArray();
    return when(numbers.isin(fills), lit(Double.NaN)).otherwise(numbers);
  }

  /** Applies a parser to a column's text. */
  public Column parsed(StructField field, Parser parser) {
    Cells cells = Cells.of(field);
    String name = field.name();
    boolean skip = reading.skipInvalid();
    UDF1<String, Double> parse =
        text -> {
          try {
            return parser.parse(cells, text);
          } catch (NumberFormatException e) {
            if (skip) {
              return Double.POSITIVE_INFINITY;
            }
            throw Failures.badCell(name, String.valueOf(e.getMessage()));
          }
        };
    return udf(parse, DataTypes.DoubleType).apply(Tables.column(name).cast(DataTypes.StringType));
  }
}
