package dev.whittle.io.csv;

import dev.whittle.Progress;
import dev.whittle.io.csv.Head.Line;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a sample of rows proves about each column's decimal mark and date order. */
final class Conventions {
  static final String BUOY_MARK = "MM";

  // Bits of evidence. A cell such as 1.234 or 1,234 can be read both ways and proves nothing.
  private static final int POINT = 1;
  private static final int COMMA = 2;
  private static final int OPEN_POINT = 4;
  private static final int OPEN_COMMA = 8;

  private final String file;
  private final char delimiter;
  private final List<Line> rows;
  private final CsvOptions options;
  private final int[] evidence;
  private final int fileMarks;

  Conventions(String file, char delimiter, int columns, List<Line> rows, CsvOptions options) {
    this.file = file;
    this.delimiter = delimiter;
    this.rows = rows;
    this.options = options;
    evidence = new int[columns];
    int marks = 0;
    for (Line row : rows) {
      for (int i = 0; i < Math.min(columns, row.filled()); i++) {
        evidence[i] |= evidence(row.cells().get(i), evidence[i]);
        marks |= evidence[i] & (POINT | COMMA);
      }
    }
    fileMarks = marks;
  }

  private static int evidence(String cell, int known) {
    boolean hasComma = cell.indexOf(',') >= 0;
    if (!hasComma && ((known & POINT) != 0 || cell.indexOf('.') < 0)) {
      return 0;
    }
    String text = Numbers.normalize(cell);
    boolean point = !Double.isNaN(Numbers.read(text, '.'));
    boolean comma = !Double.isNaN(Numbers.read(text, ','));
    if (point && comma) {
      return hasComma ? OPEN_COMMA : OPEN_POINT;
    }
    return point ? POINT : comma ? COMMA : 0;
  }

  /** The column's own evidence comes first, then that of the whole file. */
  @Nullable Character decimal(int column, String name, Progress progress) {
    if (options.decimal() != null) {
      return options.decimal();
    }
    int own = evidence[column] & (POINT | COMMA);
    int marks = own != 0 ? own : fileMarks;
    Character mark = null;
    if (marks == POINT || marks == COMMA) {
      mark = marks == POINT ? '.' : ',';
    }
    boolean doubtful =
        ((evidence[column] & OPEN_POINT) != 0 && (marks == 0 ? delimiter == ';' : marks != POINT))
            || ((evidence[column] & OPEN_COMMA) != 0 && marks == POINT);
    if (doubtful && own != POINT && own != COMMA) {
      progress.warn(
          "%s, column '%s': a value such as 1.234 or 1,234 can be read two ways. The decimal mark"
              + " is taken to be '%s'; if it is not, use --decimal.",
          file, name, mark == null ? '.' : mark);
    }
    return mark;
  }

  @Nullable DateOrder dateOrder(int column) {
    if (options.dateOrder() != null) {
      return options.dateOrder();
    }
    Set<DateOrder> proven = EnumSet.noneOf(DateOrder.class);
    boolean compact = true;
    boolean any = false;
    for (Line row : rows) {
      String cell = column < row.filled() ? row.cells().get(column) : "";
      if (Numbers.isMissing(cell)) {
        continue;
      }
      if (!any && !Times.isTime(cell)) {
        return null;
      }
      any = true;
      compact = compact && Times.isCompactDate(cell);
      DateOrder order = Times.evidence(cell);
      if (order != null) {
        proven.add(order);
      }
    }
    if (any && compact) {
      return DateOrder.YMD;
    }
    return proven.size() == 1 ? proven.iterator().next() : null;
  }

  /** Whether some column has MM among nothing but numbers. */
  boolean hasBuoyMarks() {
    return IntStream.range(0, evidence.length)
        .anyMatch(
            column -> {
              List<String> cells =
                  rows.stream()
                      .filter(row -> column < row.filled())
                      .map(row -> row.cells().get(column))
                      .toList();
              return cells.contains(BUOY_MARK)
                  && cells.stream().anyMatch(Numbers::isNumber)
                  && cells.stream()
                      .allMatch(
                          cell ->
                              cell.equals(BUOY_MARK)
                                  || Numbers.isMissing(cell)
                                  || Numbers.isNumber(cell));
            });
  }
}
