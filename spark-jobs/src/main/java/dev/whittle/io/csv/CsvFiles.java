package dev.whittle.io.csv;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.Progress.Level;
import dev.whittle.io.Locations;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Reads CSV files, however they were saved, as one table of text. */
public final class CsvFiles {
  private static final int MAX_NOTES = 10;

  private record Note(Level level, String message) {}

  private CsvFiles() {}

  /**
   * Every column is a nullable string under its trimmed name, with metadata for {@link Cells} and
   * its unit, if the file gives one, under "units". Empty cells are null. Files are matched by
   * column name, in any letter case; where their decimal marks differ, numbers take a point. No
   * Spark job runs here, and {@code input_file_name()} works on the result.
   */
  public static Dataset<Row> read(
      SparkSession spark, List<FileStatus> files, CsvOptions options, Progress progress) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    List<Note> notes = Collections.synchronizedList(new ArrayList<>());
    Progress noted = (level, message) -> notes.add(new Note(level, message));
    // Spark writes empty parts for empty partitions.
    List<FileStatus> filled = files.stream().filter(file -> file.getLen() > 0).toList();
    List<Layout> layouts =
        (filled.isEmpty() ? files : filled)
            .parallelStream().map(file -> Sniffer.sniff(hadoop, file, options, noted)).toList();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Layout layout : layouts) {
      for (Column column : layout.columns()) {
        columns.merge(key(column.name()), column, (first, next) -> merge(first, next, layout));
      }
    }
    for (Layout layout : layouts) {
      if (layout.columns().size() < columns.size()) {
        Map<String, Column> absent = new LinkedHashMap<>(columns);
        layout.columns().forEach(column -> absent.remove(key(column.name())));
        noted.warn(
            "%s lacks the column(s) %s of the other files; they are missing in its rows.",
            name(layout), absent.values().stream().map(Column::name).toList());
      }
    }
    report(notes, progress);
    return CsvSource.load(
        spark,
        DataTypes.createStructType(columns.values().stream().map(Column::toField).toList()),
        layouts);
  }

  /** A thousand files of one kind would say the same a thousand times. */
  private static void report(List<Note> notes, Progress progress) {
    for (Level level : Level.values()) {
      List<String> messages =
          notes.stream().filter(note -> note.level == level).map(Note::message).sorted().toList();
      messages.stream().limit(MAX_NOTES).forEach(message -> progress.report(level, message));
      if (messages.size() > MAX_NOTES) {
        progress.report(
            level, "... and " + (messages.size() - MAX_NOTES) + " more about these files.");
      }
    }
  }

  static String key(String column) {
    return column.toLowerCase(Locale.ROOT);
  }

  private static String name(Layout layout) {
    return Locations.show(new Path(URI.create(layout.uri())));
  }

  private static Column merge(Column first, Column next, Layout layout) {
    // A file that proves no mark reads 1.234 with a point, which a comma elsewhere must not undo.
    Character decimal =
        Objects.equals(first.decimal(), next.decimal()) ? first.decimal() : Character.valueOf('.');
    return new Column(
        first.name(),
        agreed(first.units(), next.units(), "unit", next, layout),
        decimal,
        agreed(first.order(), next.order(), "date order", next, layout));
  }

  private static <T> @Nullable T agreed(
      @Nullable T first, @Nullable T next, String what, Column column, Layout layout) {
    if (first != null && next != null && !first.equals(next)) {
      throw new BadInputException(
          "%s, column '%s' has the %s %s, but an earlier file has %s. Make the files agree.",
          name(layout), column.name(), what, next, first);
    }
    return first != null ? first : next;
  }
}
