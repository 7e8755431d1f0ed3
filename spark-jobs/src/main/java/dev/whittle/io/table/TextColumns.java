package dev.whittle.io.table;

import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.io.Failures;
import dev.whittle.io.csv.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Gives numeric types to the columns of a CSV file that can have them without loss. */
public final class TextColumns {
  private static final int EMPTY = 0;
  private static final int WHOLE = 1;
  private static final int DECIMAL = 2;
  private static final int TEXT = 3;

  /** The metadata key that tells text from a CSV file from a column that is meant as text. */
  private static final String UNTYPED = "untyped";

  private static final Pattern CODE =
      Pattern.compile("\\+\\d+|-?0\\d.*|\\d+[eEdD]\\d+|\\d+( \\d+){2,}");

  private TextColumns() {}

  /** Marks some columns as text whose type is not known yet. */
  static Dataset<Row> mark(Dataset<Row> table, Predicate<String> chosen) {
    return table.select(
        Arrays.stream(table.schema().fields())
            .map(field -> chosen.test(field.name()) ? marked(field) : Tables.column(field.name()))
            .toArray(Column[]::new));
  }

  /** Whether text that reads as a number may be a code instead. */
  static boolean isCode(String text) {
    return CODE.matcher(text).matches();
  }

  private static Column marked(StructField field) {
    Metadata metadata =
        new MetadataBuilder().withMetadata(field.metadata()).putBoolean(UNTYPED, true).build();
    return Tables.column(field.name()).as(field.name(), metadata);
  }

  /**
   * Converts each chosen column of CSV text if every one of its cells is a number or missing. A
   * column with anything that may be a code, such as 007, +4420 or 12E3, stays text, and so does
   * one with more digits than a double holds. This costs one pass.
   */
  public static Dataset<Row> typed(Dataset<Row> table, Predicate<String> chosen) {
    return typed(table, chosen, true);
  }

  /** Filters on a condition that sees the chosen columns as numbers. The rows keep their text. */
  static Dataset<Row> filter(Dataset<Row> table, Predicate<String> chosen, String condition) {
    Dataset<Row> doubled = table;
    List<Column> restored = new ArrayList<>();
    for (StructField field : table.schema().fields()) {
      String kept = field.name();
      if (field.metadata().contains(UNTYPED) && chosen.test(kept)) {
        kept = "whittle_text_" + restored.size();
        doubled = doubled.withColumn(kept, Tables.column(field.name()).as(kept, Metadata.empty()));
      }
      restored.add(Tables.column(kept).as(field.name(), field.metadata()));
    }
    return doubled.columns().length == restored.size()
        ? table.filter(condition)
        : typed(doubled, chosen, false).filter(condition).select(restored.toArray(Column[]::new));
  }

  private static Dataset<Row> typed(
      Dataset<Row> table, Predicate<String> chosen, boolean lossless) {
    List<StructField> fields =
        Arrays.stream(table.schema().fields())
            .filter(
                field ->
                    field.dataType() instanceof StringType && field.metadata().contains(UNTYPED))
            .filter(field -> chosen.test(field.name()))
            .toList();
    if (fields.isEmpty()) {
      return table;
    }
    Row kinds =
        Failures.unwrapping(
            () ->
                table
                    .select(fields.stream().map(f -> max(kind(f, lossless))).toArray(Column[]::new))
                    .first());
    Dataset<Row> typed = table;
    for (int i = 0; i < fields.size(); i++) {
      StructField field = fields.get(i);
      int kind = kinds.isNullAt(i) ? EMPTY : kinds.getInt(i);
      if (kind != TEXT) {
        Column numbers =
            numbers(field).cast(kind == WHOLE ? DataTypes.LongType : DataTypes.DoubleType);
        typed = typed.withColumn(field.name(), numbers.as(field.name(), field.metadata()));
      }
    }
    return typed;
  }

  private static Column kind(StructField field, boolean lossless) {
    Cells cells = Cells.of(field);
    UDF1<String, Integer> kind =
        cell -> lossless && cell != null && isCode(cell) ? TEXT : kind(cells, cell);
    return udf(kind, DataTypes.IntegerType).apply(Tables.column(field.name()));
  }

  private static int kind(Cells cells, @Nullable String cell) {
    if (cell == null || Cells.isMissing(cell)) {
      return EMPTY;
    }
    boolean digitsOnly = cell.chars().allMatch(c -> Character.isDigit(c) || c == '-');
    if (digitsOnly && (cell.length() > 15 || (cell.length() > 1 && cell.charAt(0) == '0'))) {
      return TEXT;
    }
    try {
      double value = cells.number(cell);
      return digitsOnly && value == Math.rint(value) ? WHOLE : DECIMAL;
    } catch (NumberFormatException e) {
      return TEXT;
    }
  }

  private static Column numbers(StructField field) {
    Cells cells = Cells.of(field);
    UDF1<String, @Nullable Double> number =
        cell -> Cells.isMissing(cell) ? null : cells.number(cell);
    return udf(number, DataTypes.DoubleType).apply(Tables.column(field.name()));
  }
}
