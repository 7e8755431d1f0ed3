package dev.whittle.table;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.distributed.Input;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import dev.whittle.option.OptionType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The classes of a classifier, in rising order. Other models have none.
 *
 * @param names each class as text
 */
public record Labels(Kind kind, List<String> names) implements Serializable {
  public static final Labels NONE = new Labels(Kind.TEXT, List.of());

  /** The column of the likeliest class. */
  public static final String PREDICTED = "label_predicted";

  private static final int MOST = 64;

  /** What the fitted column held, and so what a predicted class is written as. */
  public enum Kind {
    TEXT,
    BOOLEAN,
    WHOLE,
    REAL;

    static Kind of(DataType type) {
      if (type instanceof NumericType) {
        return type instanceof FractionalType ? REAL : WHOLE;
      }
      return type.equals(DataTypes.BooleanType) ? BOOLEAN : TEXT;
    }

    boolean isNumeric() {
      return this == WHOLE || this == REAL;
    }
  }

  /** The classes that a column of values holds, unless some are named. */
  public static Labels find(
      Dataset<Row> table, ColumnReader reader, Family family, List<String> named) {
    StructField field = reader.require(Role.VALUE);
    Kind kind =
        Kind.of(
            TextColumns.typed(table, field.name()::equals).schema().apply(field.name()).dataType());
    Labels labels =
        named.isEmpty()
            ? new Labels(kind, distinct(table, reader, field, kind))
            : named(kind, named);
    return labels.completed(family).checked(family, field.name());
  }

  /** The classes as far as a schema tells them: those that are named, or the two of a Boolean. */
  public static Labels expected(DataType type, Family family, List<String> named) {
    Kind kind = Kind.of(type);
    return named(kind, named.isEmpty() && kind == Kind.BOOLEAN ? List.of("false", "true") : named)
        .completed(family);
  }

  private static Labels named(Kind kind, List<String> named) {
    Stream<String> names =
        kind.isNumeric()
            ? named.stream()
                .map(
                    name ->
                        OptionType.NUMBER
                            .reader()
                            .read(LikelihoodOptions.CLASSES.flag(), List.of(name)))
                .sorted()
                .map(Labels::plain)
            : named.stream()
                .map(name -> kind == Kind.BOOLEAN ? name.toLowerCase(Locale.ROOT) : name)
                .sorted();
    Labels labels = new Labels(kind, names.distinct().toList());
    if ((kind == Kind.WHOLE && labels.names.stream().anyMatch(name -> name.contains(".")))
        || (kind == Kind.BOOLEAN && !labels.isWithin(List.of("false", "true")))) {
      throw new BadInputException(
          "--classes %s names a class that the column of values cannot hold.",
          String.join(",", named));
    }
    return labels;
  }

  private static List<String> distinct(
      Dataset<Row> table, ColumnReader reader, StructField field, Kind kind) {
    Column cells =
        kind.isNumeric()
            ? reader.numbers(field)
            : Tables.column(field.name()).cast(DataTypes.StringType);
    Stream<Row> rows =
        table.select(cells.as("label")).distinct().orderBy("label").takeAsList(2 * MOST).stream()
            .filter(row -> !row.isNullAt(0));
    return kind.isNumeric()
        ? rows.map(row -> row.getDouble(0)).filter(Double::isFinite).map(Labels::plain).toList()
        : rows.map(row -> row.getString(0)).filter(name -> !Cells.isMissing(name)).toList();
  }

  private static String plain(double number) {
    if (!Double.isFinite(number)) {
      throw new BadInputException("--classes must be finite numbers, not %s.", number);
    }
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** One of 0 and 1, or of false and true, implies the other. */
  private Labels completed(Family family) {
    if (family != Family.BERNOULLI || names.isEmpty()) {
      return this;
    }
    return new Labels(
        kind,
        Stream.of(List.of("0", "1"), List.of("false", "true"))
            .filter(this::isWithin)
            .findFirst()
            .orElse(names));
  }

  private Labels checked(Family family, String column) {
    int most = family == Family.BERNOULLI ? 2 : MOST;
    if (names.size() < 2 || names.size() > most) {
      throw new BadInputException(
          "--likelihood %s needs %s classes, but column '%s' has %s: %s. Name a column of"
              + " classes%s.",
          family.key(),
          most == 2 ? "2" : "2 to " + most,
          column,
          names.size() > MOST ? "more" : names.size(),
          String.join(", ", names.subList(0, Math.min(5, names.size())))
              + (names.size() > 5 ? ", ..." : ""),
          most == 2 && names.size() > 2 ? ", or use --likelihood categorical" : "");
    }
    return this;
  }

  private boolean isWithin(List<String> pair) {
    return pair.containsAll(names);
  }

  /** Each row's class, as its index. */
  public Input input(ColumnReader reader, StructField field) {
    Input.Range range = Input.Range.any(field.name());
    if (!kind.isNumeric()) {
      return new Input(reader.parsed(field, (cells, text) -> indexOf(text)), range);
    }
    double[] numbers = names.stream().mapToDouble(Double::parseDouble).toArray();
    boolean skip = reader.skipsInvalid();
    UDF1<@Nullable Double, @Nullable Double> index =
        value -> {
          if (value == null || !Double.isFinite(value)) {
            return value;
          }
          int found = Arrays.binarySearch(numbers, value + 0.0);
          return found >= 0
              ? found
              : PointColumns.refuse(
                  skip, range.column(), new BadInputException("%s.", unknown(value)));
        };
    return new Input(udf(index, DataTypes.DoubleType).apply(reader.numbers(field)), range);
  }

  private double indexOf(@Nullable String text) {
    if (text == null || Cells.isMissing(text)) {
      return Double.NaN;
    }
    int index = names.indexOf(kind == Kind.BOOLEAN ? text.toLowerCase(Locale.ROOT) : text);
    if (index < 0) {
      throw new NumberFormatException(unknown(text));
    }
    return index;
  }

  private String unknown(Object label) {
    return "'" + label + "' is not among the model's classes " + names;
  }

  /** A result that holds classes. */
  public StructField field(String name) {
    DataType type =
        switch (kind) {
          case TEXT -> DataTypes.StringType;
          case BOOLEAN -> DataTypes.BooleanType;
          case WHOLE -> DataTypes.LongType;
          case REAL -> DataTypes.DoubleType;
        };
    return DataTypes.createStructField(name, type, true);
  }

  /** The cell of a class. */
  public Object cell(int index) {
    return switch (kind) {
      case TEXT -> names.get(index);
      case BOOLEAN -> Boolean.valueOf(names.get(index));
      case WHOLE -> Long.valueOf(names.get(index));
      case REAL -> Double.valueOf(names.get(index));
    };
  }

  /** A column of classes as their indices, for formats that hold only numbers. */
  public Column indices(Column classes) {
    Column index = lit(null).cast(DataTypes.DoubleType);
    for (int k = 0; k < names.size(); k++) {
      index = when(classes.equalTo(lit(cell(k))), (double) k).otherwise(index);
    }
    return index;
  }

  /** The column of each class's probability. */
  public List<String> columns() {
    return ColumnNames.distinct("probability_", names);
  }
}
