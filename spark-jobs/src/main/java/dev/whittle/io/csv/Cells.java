package dev.whittle.io.csv;

import java.io.Serializable;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text of one column. Every method gives NaN for a missing value (null, empty, NA, NaN
 * and the like), and otherwise a finite number or a {@link NumberFormatException} whose message
 * quotes the text and gives a remedy, for the caller to put after the file and column. Thread-safe.
 */
public final class Cells implements Serializable {
  private static final long serialVersionUID = 1L;

  private final char decimal;
  private final @Nullable DateOrder order;

  Cells(Column column) {
    this.decimal = column.decimal() == null ? Numbers.UNKNOWN : column.decimal();
    this.order = column.order();
  }

  /** Follows the conventions that {@link CsvFiles} found, if the field has them. */
  public static Cells of(StructField field) {
    return new Cells(Column.of(field));
  }

  /** Whether the text stands for a missing value. */
  public static boolean isMissing(@Nullable String cell) {
    return cell == null || Numbers.isMissing(Numbers.trim(cell));
  }

  /** Whether the column's numbers are written like 12,5. */
  public boolean hasDecimalComma() {
    return decimal == ',';
  }

  /** A number, perhaps with grouped digits or a typographic minus. */
  public double number(@Nullable String cell) {
    if (cell == null) {
      return Double.NaN;
    }
    double value = plain(cell);
    if (Double.isFinite(value)) {
      return value;
    }
    return isMissing(cell) ? Double.NaN : Numbers.parse(cell, decimal);
  }

  /** Degrees east, from a number or from text such as W 12.5 or 12°30'W. Not wrapped. */
  public double longitude(@Nullable String cell) {
    return angle(cell, "EW", "longitude");
  }

  /** Degrees north, from a number or from text such as 12.5S. The range is not checked. */
  public double latitude(@Nullable String cell) {
    return angle(cell, "NS", "latitude");
  }

  /**
   * Seconds since 1970 in UTC for a date. A plain number comes back as it is, unless the column's
   * order is {@link DateOrder#YMD} and it spells a date such as 20240131.
   */
  public double time(@Nullable String cell) {
    if (cell == null || isMissing(cell)) {
      return Double.NaN;
    }
    double seconds = Times.iso(cell);
    if (!Double.isNaN(seconds)) {
      return seconds;
    }
    return isDate(cell) ? Times.parse(cell, order) : number(cell);
  }

  /** Whether {@link #time} takes a cell that is not missing for a date, and not for a number. */
  public boolean isDate(String cell) {
    if (order == DateOrder.YMD && Times.isCompactDate(cell)) {
      return true;
    }
    return Double.isNaN(plain(cell)) && !Numbers.isNumber(cell);
  }

  /**
   * The seconds by which a date's stated offset is ahead of UTC, or NaN if it states none. Z states
   * none.
   */
  public double offset(@Nullable String cell) {
    return cell == null ? Double.NaN : Times.offset(cell);
  }

  private double plain(String cell) {
    return Numbers.plain(cell, decimal == ',' ? ',' : '.');
  }

  private double angle(@Nullable String cell, String hemispheres, String kind) {
    if (cell == null) {
      return Double.NaN;
    }
    double value = plain(cell);
    if (Double.isFinite(value)) {
      return value;
    }
    if (isMissing(cell)) {
      return Double.NaN;
    }
    // No angle reaches a thousand, so either mark is a decimal mark.
    value = Numbers.plain(Numbers.normalize(cell).replace(',', '.'), '.');
    return Double.isFinite(value) ? value : Angles.parse(cell, hemispheres, kind);
  }
}
