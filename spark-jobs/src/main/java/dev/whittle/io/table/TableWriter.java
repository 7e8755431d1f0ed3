package dev.whittle.io.table;

import static org.apache.spark.sql.functions.base64;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.when;

import dev.whittle.io.Locations;
import dev.whittle.io.csv.Guards;
import dev.whittle.io.stored.Output;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Writes tables as a Parquet folder, or as one CSV or GeoJSON file. */
public final class TableWriter {
  /** The extensions that {@link #write} knows. */
  public static final List<String> EXTENSIONS =
      List.of(".parquet", ".csv", ".csv.gz", GeoJson.EXTENSION);

  private static final Pattern UNGUARDED = Pattern.compile(Guards.NEEDED);

  private TableWriter() {}

  /** Writes in the format of the output's extension. */
  public static void write(Dataset<Row> table, Output output) {
    if (Locations.hasExtension(output.path(), ".parquet")) {
      output.write(path -> table.write().parquet(path.toString()));
    } else if (Locations.hasExtension(output.path(), GeoJson.EXTENSION)) {
      GeoJson.write(table, output);
    } else {
      output.withScratch(parts -> writeCsv(table, parts, output));
    }
  }

  /** Tasks format their rows in parallel, and the driver only joins the parts. */
  private static void writeCsv(Dataset<Row> table, Path parts, Output output) throws IOException {
    table
        .select(
            Arrays.stream(table.schema().fields()).map(TableWriter::cell).toArray(Column[]::new))
        .write()
        .option("escape", "\"")
        .option("emptyValue", "")
        .option("lineSep", "\n")
        .option("compression", "none")
        .option("ignoreLeadingWhiteSpace", false)
        .option("ignoreTrailingWhiteSpace", false)
        .csv(parts.toString());
    writeCsvFile(List.of(table.columns()), output, out -> join(parts, 0, out, output.hadoop()));
  }

  /** Writes rows that the driver holds as CSV, byte for byte as a table of them is written. */
  public static void writeCsv(List<String> columns, List<Row> rows, Output output) {
    writeCsvFile(
        columns,
        output,
        out -> {
          for (Row row : rows) {
            out.write(line(IntStream.range(0, row.length()).mapToObj(row::get).toList()));
          }
        });
  }

  private static void writeCsvFile(List<String> columns, Output output, Output.Bytes rows) {
    output.writeFile(
        file -> {
          try (OutputStream out =
              Locations.hasExtension(output.path(), ".gz") ? new GZIPOutputStream(file) : file) {
            out.write(line(columns));
            rows.writeTo(out);
          }
        });
  }

  /** Copies the parts that Spark wrote, in order, without the first few bytes of the whole. */
  static void join(Path parts, int skipped, OutputStream out, Configuration hadoop)
      throws IOException {
    FileSystem files = Locations.fileSystem(parts, hadoop);
    FileStatus[] pieces = files.listStatus(parts, path -> path.getName().startsWith("part-"));
    Arrays.sort(
        pieces,
        Comparator.comparing(piece -> Long.parseLong(piece.getPath().getName().split("-", -1)[1])));
    int left = skipped;
    for (FileStatus piece : pieces) {
      try (InputStream in = files.open(piece.getPath())) {
        left -= in.readNBytes(left).length;
        in.transferTo(out);
      }
    }
  }

  /** A column with its timestamps as ISO 8601 text in UTC, exact in any year. */
  static Column withIsoTimes(StructField field) {
    Column column = Tables.column(field.name());
    if (!field.dataType().equals(DataTypes.TimestampType)) {
      return column;
    }
    UDF1<@Nullable Long, @Nullable String> iso =
        micros -> micros == null ? null : Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString();
    return udf(iso, DataTypes.StringType).apply(unix_micros(column)).as(field.name());
  }

  private static Column cell(StructField field) {
    Column column = withIsoTimes(field);
    if (field.dataType() instanceof StringType) {
      return when(column.rlike(Guards.NEEDED), concat(lit("'"), column))
          .otherwise(column)
          .as(field.name());
    }
    if (field.dataType().equals(DataTypes.BinaryType)) {
      return base64(column).as(field.name());
    }
    return field.dataType() instanceof AtomicType ? column : column.cast(DataTypes.StringType);
  }

  private static byte[] line(List<?> cells) {
    return IntStream.range(0, cells.size())
        .mapToObj(
            k ->
                cells.get(k) instanceof String text
                    ? quoted(text, k == 0)
                    : Objects.toString(cells.get(k), ""))
        .collect(Collectors.joining(",", "", "\n"))
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Spark also quotes a first cell that could be taken for a comment. */
  private static String quoted(String cell, boolean isFirst) {
    String text = UNGUARDED.matcher(cell).find() ? "'" + cell : cell;
    return StringUtils.containsAny(text, "\",\r\n") || (isFirst && text.startsWith("#"))
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
