package dev.whittle.io.csv;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.Progress.Level;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.input.Partition;
import dev.whittle.io.input.Spellings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads CSV files, however they were saved, as one table of text. */
public final class CsvFiles {
  private static final int MAX_NOTES = 10;

  private record Note(Level level, String message) {}

  private CsvFiles() {}

  /**
   * Every column is a nullable string under its trimmed name, with metadata for {@link Cells} and
   * its unit, if the file gives one, under "units". Empty cells are null. Files are matched by
   * their {@link Spellings}; where their decimal marks differ, numbers take a point. No Spark job
   * runs here, and {@code input_file_name()} works on the result.
   */
  public static Dataset<Row> read(
      SparkSession spark, InputFiles input, CsvOptions options, Progress progress) {
    Plan plan = plan(spark.sparkContext().hadoopConfiguration(), input, options, progress);
    return withBuoyTimes(CsvSource.load(spark, plan.schema, plan.parts));
  }

  /**
   * The same rows, read here and without Spark, unless they are too many or need a column that
   * Spark computes.
   */
  public static Optional<TextRows> collect(
      Configuration hadoop, InputFiles input, CsvOptions options, int most, Progress progress) {
    Plan plan = plan(hadoop, input, options, progress);
    if (buoyYear(plan.schema).isPresent()) {
      return Optional.empty();
    }
    List<Row> rows = new ArrayList<>();
    try (SliceReader reader =
        new SliceReader(
            hadoop,
            plan.schema,
            plan.parts.stream().map(part -> new CsvScan.Slice(part, 0, Long.MAX_VALUE)).toList())) {
      while (reader.next()) {
        if (rows.size() == most) {
          return Optional.empty();
        }
        Object[] cells = new Object[plan.schema.size()];
        Arrays.setAll(cells, k -> Objects.toString(reader.get().getUTF8String(k), null));
        rows.add(RowFactory.create(cells));
      }
    }
    return Optional.of(new TextRows(plan.schema, rows));
  }

  /** A table of text on the driver. */
  public record TextRows(StructType schema, List<Row> rows) {}

  /** The columns of some files together, and how to read each file. */
  private record Plan(StructType schema, List<TablePart> parts) {}

  private static Plan plan(
      Configuration hadoop, InputFiles input, CsvOptions options, Progress progress) {
    List<Note> notes = Collections.synchronizedList(new ArrayList<>());
    Progress noted = (level, message) -> notes.add(new Note(level, message));
    List<Layout> layouts =
        filled(input.files(), noted).parallelStream()
            .flatMap(file -> TextFile.in(file, options.sheet(), hadoop, noted).stream())
            .map(file -> Sniffer.sniff(hadoop, file, options, noted))
            .toList();
    Map<List<String>, String> headers = new LinkedHashMap<>();
    for (Layout layout : layouts) {
      headers.putIfAbsent(
          Stream.concat(layout.names().stream(), partition(layout, input).keySet().stream())
              .toList(),
          layout.file().name());
    }
    Spellings spellings = new Spellings(headers, noted);
    Map<String, Column> columns = new HashMap<>();
    List<TablePart> parts = new ArrayList<>();
    for (Layout layout : layouts) {
      for (Column column : layout.columns()) {
        String name = spellings.common(column.name());
        columns.merge(
            name,
            new Column(name, column.units(), column.decimal(), column.order()),
            (first, next) -> merge(first, next, layout));
      }
      Map<String, String> constants = new HashMap<>();
      partition(layout, input)
          .forEach((name, value) -> constants.put(spellings.common(name), value));
      parts.add(new TablePart(layout, spellings.common(layout.names()), constants));
    }
    report(notes, progress);
    List<StructField> fields =
        spellings.columns().stream()
            .map(
                name ->
                    spellings.described(
                        columns.getOrDefault(name, new Column(name, null, null, null)).toField()))
            .toList();
    return new Plan(DataTypes.createStructType(fields), parts);
  }

  /**
   * Spark writes empty parts for empty partitions. Any other empty file may be a download that
   * failed.
   */
  private static List<FileStatus> filled(List<FileStatus> files, Progress progress) {
    List<FileStatus> filled = files.stream().filter(file -> file.getLen() > 0).toList();
    if (filled.isEmpty()) {
      return files;
    }
    files.stream()
        .filter(file -> file.getLen() == 0 && !file.getPath().getName().startsWith("part-"))
        .forEach(
            file ->
                progress.warn("%s is empty, and is passed over.", Locations.show(file.getPath())));
    return filled;
  }

  /** The columns that only a file's folders give. */
  private static Map<String, String> partition(Layout layout, InputFiles input) {
    Map<String, String> values =
        new LinkedHashMap<>(Partition.of(layout.file().path(), input.base()).values());
    values.keySet().removeIf(name -> layout.names().stream().anyMatch(name::equalsIgnoreCase));
    return values;
  }

  /**
   * The National Data Buoy Center gives a time in five columns, of which the month and the minute
   * differ only in case.
   */
  private static Dataset<Row> withBuoyTimes(Dataset<Row> table) {
    return buoyYear(table.schema())
        .map(
            year ->
                table.withColumn(
                    "time",
                    concat(
                        col(year),
                        lit("-"),
                        col("MM"),
                        lit("-"),
                        col("DD"),
                        lit(" "),
                        col("hh"),
                        lit(":"),
                        col(Sniffer.MINUTE))))
        .orElse(table);
  }

  /** The first of those five columns, if a table has them and no time. */
  private static Optional<String> buoyYear(StructType schema) {
    List<String> names = List.of(schema.fieldNames());
    return Optional.of(names.contains("YY") ? "YY" : "YYYY")
        .filter(
            year ->
                names.containsAll(List.of(year, "MM", "DD", "hh", Sniffer.MINUTE))
                    && names.stream().noneMatch("time"::equalsIgnoreCase));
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
          layout.file().name(), column.name(), what, next, first);
    }
    return first != null ? first : next;
  }
}
