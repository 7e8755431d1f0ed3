package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.csv.CsvReader;
import dev.whittle.io.geo.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A cursor over rows of text, from CSV, Parquet or a GIS layer. */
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

  static Table csv(Source source) {
    List<Consumer<Progress>> notes = new ArrayList<>();
    return csv(
        source.name(),
        CsvReader.open(
            source.hadoop(),
            source.path(),
            CsvOptions.DETECT,
            (level, message) -> notes.add(progress -> progress.report(level, message))),
        notes);
  }

  private static Table csv(String name, CsvReader reader, List<Consumer<Progress>> notes) {
    return new Table(name, reader.names(), reader.hasHeader()) {
      @Override
      Table raw() {
        return Table.csv(name, reader.raw(), List.of());
      }

      @Override
      void reportLayout(Progress progress) {
        notes.forEach(note -> note.accept(progress));
      }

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

  /** The same file, where no row was guessed to be a header. Close it too. */
  Table raw() {
    return this;
  }

  /** Says what was guessed about the file's layout. */
  void reportLayout(Progress progress) {}

  abstract boolean next();

  abstract @Nullable String get(int column);

  abstract Cells cells(int column);

  /** The polylines in a cell. */
  List<double[]> lines(int column) {
    String text = get(column);
    return text == null ? List.of() : Lines.parse(text);
  }

  /** The file's own words for its coordinate system, if it has any. */
  @Nullable String crs() {
    return null;
  }

  /** Whether it is a GIS layer, whose lines tell their own lengths. */
  boolean isMap() {
    return false;
  }

  /** The column of a name in any letter case, or else of a number from 1. */
  int require(String name) {
    int number = name.matches("\\d{1,6}") ? Integer.parseInt(name) : 0;
    return IntStream.concat(
            IntStream.range(0, names.size())
                .filter(column -> names.get(column).equalsIgnoreCase(name)),
            IntStream.of(number - 1).filter(column -> column >= 0 && column < names.size()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no column '%s'. Give --edge-columns some of %s, or their numbers from"
                        + " 1.",
                    file, name, names));
  }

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
