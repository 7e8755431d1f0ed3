package dev.whittle.model;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.Tables;
import dev.whittle.io.TextColumns;
import dev.whittle.io.csv.Cells;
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
  static final Labels NONE = new Labels(Kind.TEXT, List.of());

  /** The column of the likeliest class. */
  static final String PREDICTED = "label_predicted";

  private static final int MOST = 64;

  /** What the fitted column held, and so what a predicted class is written as. */
  public enum Kind {
    TEXT,
    BOOLEAN,
    WHOLE,
    REAL
  }

  /** Looks at the column of values. */
  static Labels find(Dataset<Row> table, ColumnReader reader, Family family) {
    StructField field = reader.require(Role.VALUE);
    DataType type =
        TextColumns.typed(table, field.name()::equals).schema().apply(field.name()).dataType();
    Kind kind =
        type instanceof FractionalType
            ? Kind.REAL
            : type instanceof NumericType
                ? Kind.WHOLE
                : type.equals(DataTypes.BooleanType) ? Kind.BOOLEAN : Kind.TEXT;
    boolean numeric = type instanceof NumericType;
    Column cells =
        numeric ? reader.numbers(field) : Tables.column(field.name()).cast(DataTypes.StringType);
    List<String> names =
        table.select(cells.as("label")).distinct().orderBy("label").takeAsList(2 * MOST).stream()
            .filter(row -> !row.isNullAt(0))
            .filter(
                row ->
                    numeric
                        ? Double.isFinite(row.getDouble(0))
                        : !Cells.isMissing(row.getString(0)))
            .map(
                row ->
                    numeric
                        ? BigDecimal.valueOf(row.getDouble(0)).stripTrailingZeros().toPlainString()
                        : row.getString(0))
            .toList();
    if (family == Family.BERNOULLI && !names.isEmpty()) {
      names =
          Stream.of(List.of("0", "1"), List.of("false", "true"))
              .filter(new Labels(kind, names)::isWithin)
              .findFirst()
              .orElse(names);
    }
    int most = family == Family.BERNOULLI ? 2 : MOST;
    if (names.size() < 2 || names.size() > most) {
      throw new BadInputException(
          "--likelihood %s needs %s classes, but column '%s' has %s: %s. Name a column of"
              + " classes%s.",
          family.key(),
          most == 2 ? "2" : "2 to " + most,
          field.name(),
          names.size() > MOST ? "more" : names.size(),
          String.join(", ", names.subList(0, Math.min(5, names.size())))
              + (names.size() > 5 ? ", ..." : ""),
          most == 2 && names.size() > 2 ? ", or use --likelihood categorical" : "");
    }
    return new Labels(kind, names);
  }

  private boolean isWithin(List<String> pair) {
    return pair.containsAll(names);
  }

  /** Each row's class, as its index. */
  Input input(ColumnReader reader, StructField field) {
    Input.Range range = Input.Range.any(field.name());
    if (kind == Kind.TEXT || kind == Kind.BOOLEAN) {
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
          return found >= 0 ? found : PointColumns.refuse(skip, range.column(), unknown(value));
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
  StructField field(String name) {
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
  Object cell(int index) {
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
