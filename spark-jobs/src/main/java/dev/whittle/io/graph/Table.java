package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.csv.CsvReader;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cursor over rows of text, from CSV or Parquet. */
abstract class Table implements AutoCloseable {
  /** What a spreadsheet makes of a long id. */
  private static final Pattern ROUNDED_ID =
      Pattern.compile("\\d([.,]\\d{1,10})?E\\+(1[1-9]|[2-9]\\d)");

  final String file;
  final List<String> names;
  final boolean headed;

  Table(String file, List<String> names, boolean headed) {
    this.file = file;
    this.names = names;
    this.headed = headed;
  }

  static Table csv(Source source, CsvOptions options, Progress progress) {
    CsvReader reader = CsvReader.open(source.hadoop(), source.path(), options, progress);
    return new Table(source.name(), reader.names(), reader.hasHeader()) {
      @Override
      boolean next() {
        return reader.next();
      }

      @Override
      @Nullable String get(int column) {
        return reader.get(column);
      }

      @Override
      Cells cells(int column) {
        return reader.cells(column);
      }

      @Override
      String where() {
        return reader.where();
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  abstract boolean next();

  abstract @Nullable String get(int column);

  abstract Cells cells(int column);

  /** The file and the current row; slow. */
  abstract String where();

  @Override
  public abstract void close();

  /**
   * The column that matches the earliest of the patterns, or -1. Names are compared in lower case,
   * without a unit in brackets and without punctuation.
   */
  int find(String... patterns) {
    for (String pattern : patterns) {
      for (int column = 0; column < names.size(); column++) {
        String name = names.get(column).toLowerCase(Locale.ROOT);
        if (name.replaceAll("[(\\[].*|[^a-z0-9]", "").matches(pattern)) {
          return column;
        }
      }
    }
    return -1;
  }

  /** Runs an action on each row. It refuses a row with an {@link IllegalArgumentException}. */
  void forEachRow(boolean skipInvalid, Progress progress, Runnable action) {
    long skipped = 0;
    String first = "";
    while (next()) {
      try {
        action.run();
      } catch (IllegalArgumentException e) {
        if (skipped++ == 0) {
          String message = String.valueOf(e.getMessage());
          first = message.startsWith(file) ? message : where() + ": " + message;
        }
        if (!skipInvalid) {
          throw new BadInputException("%s To skip such rows, use --skip-invalid.", first)
              .because(e);
        }
      }
    }
    if (skipped > 0) {
      progress.warn("Skipped %,d invalid row(s). The first is %s", skipped, first);
    }
  }

  String id(int column) {
    String id = get(column);
    if (id == null || (!Character.isDigit(id.charAt(id.length() - 1)) && isPlaceholder(id))) {
      throw new BadInputException(
          "The column '%s' has no id, only '%s'. Fill one in.",
          names.get(column), id == null ? "" : id);
    }
    if (id.indexOf('+') > 0 && ROUNDED_ID.matcher(id).matches()) {
      throw new BadInputException(
          "The id %s in column '%s' was rounded by a spreadsheet. Export ids as text.",
          id, names.get(column));
    }
    return id;
  }

  /** A missing value, or a spreadsheet's error such as #REF!. */
  private static boolean isPlaceholder(String id) {
    return Cells.isMissing(id) || (id.startsWith("#") && id.endsWith("!"));
  }

  /** A cell through one of the parsers of {@link Cells}; NaN if it is empty or the column is -1. */
  double parse(int column, ToDoubleFunction<String> parser) {
    String text = column < 0 ? null : get(column);
    try {
      return text == null ? Double.NaN : parser.applyAsDouble(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
              "In column '%s', %s.", names.get(column), String.valueOf(e.getMessage()))
          .because(e);
    }
  }
}
