package dev.whittle.cli;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.io.InputFiles;
import dev.whittle.io.Tables;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Reading;
import dev.whittle.model.Role;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a table, and which of its columns locate a row. */
final class TableOptions {
  @Option(
      names = "--lon",
      paramLabel = "COL",
      description = "Longitudes. Usual names are found unasked.")
  @Nullable String lon;

  @Option(names = "--lat", paramLabel = "COL", description = "Latitudes.")
  @Nullable String lat;

  @Option(
      names = "--node",
      paramLabel = "COL",
      description = "Node ids, or a mesh's vertices from 0.")
  @Nullable String node;

  @Option(
      names = "--source",
      paramLabel = "COL",
      description = "The node at one end of a road segment.")
  @Nullable String source;

  @Option(names = "--target", paramLabel = "COL", description = "The node at its other end.")
  @Nullable String target;

  @Option(names = "--edge", paramLabel = "COL", description = "Segments, by the edge list's ids.")
  @Nullable String edge;

  @Option(
      names = "--coordinates",
      paramLabel = "COLS",
      description = "A point's columns, or one of arrays (default: x1,x2,... or x,y,z).")
  @Nullable String coordinates;

  @Option(
      names = "--bearing",
      paramLabel = "COL",
      description = "For a vector field, the direction of each value in degrees east of north.")
  @Nullable String bearing;

  @Option(
      names = "--time",
      paramLabel = "COL",
      description = "Timestamps or numbers. Time is modelled only if this is given.")
  @Nullable String time;

  @Option(
      names = "--value",
      paramLabel = "COL",
      description = "The observed values: a column or a NetCDF variable; u,v for vectors.")
  @Nullable String value;

  @Option(
      names = "--derivatives",
      paramLabel = "COLS",
      description =
          "Observed derivatives, one for each coordinate; on the Earth east,north, per km.")
  @Nullable String derivatives;

  @Option(
      names = "--error",
      paramLabel = "COL",
      description = "Each row's sd, up to a learnt factor.")
  @Nullable String error;

  @Option(
      names = "--offset",
      paramLabel = "COL",
      description = "A known first guess, such as a climatology.")
  @Nullable String offset;

  @Option(
      names = "--where",
      paramLabel = "EXPR",
      description = "A Spark SQL condition that rows must meet.")
  @Nullable String where;

  @Option(
      names = "--select",
      paramLabel = "DIM=INDEX",
      split = ",",
      description = "One index, from 0, along a NetCDF dimension.")
  Map<String, Integer> select = new LinkedHashMap<>();

  @Option(
      names = "--set",
      paramLabel = "COL=VALUE",
      description = "Gives every row this value in a column.")
  Map<String, String> constants = new LinkedHashMap<>();

  @Option(
      names = "--fill",
      paramLabel = "NUMBER",
      split = ",",
      description = "Numbers that mean missing.")
  List<Double> fills = new ArrayList<>();

  @Option(names = "--skip-invalid", description = "Pass over impossible rows, and count them.")
  boolean skipInvalid;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A CSV file's encoding, if not detected.")
  @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Its delimiter, or tab or space.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "Its decimal mark: point or comma.")
  @Nullable String decimal;

  @Option(names = "--date-order", paramLabel = "ORDER", description = "Its dates: dmy, mdy or ymd.")
  @Nullable String dateOrder;

  CsvOptions csv() {
    return CsvOptions.parse(encoding, delimiter, decimal, dateOrder);
  }

  /** Reads files, and applies {@code --set} and {@code --where}. */
  Dataset<Row> read(InputFiles files, Job job) {
    return read(
        files,
        new NetcdfOptions(value == null ? null : firstVariable(value), select, time != null),
        job);
  }

  /** The same for a fitted model, whose variable is read from NetCDF files that have it. */
  Dataset<Row> read(InputFiles files, FittedModel model, Job job) {
    Map<Role, String> remembered = model.design().columns();
    String variable = value == null ? null : firstVariable(value);
    if (variable == null && files.format() == InputFiles.Format.NETCDF) {
      variable =
          Optional.ofNullable(remembered.get(Role.VALUE))
              .map(TableOptions::firstVariable)
              .filter(name -> NetcdfFiles.holds(files.files().get(0), name, job.hadoop()))
              .orElse(null);
    }
    return read(files, new NetcdfOptions(variable, select, remembered.containsKey(Role.TIME)), job);
  }

  /** A vector's other components come with the first, as its siblings. */
  private static String firstVariable(String names) {
    return names.split(",", -1)[0].strip();
  }

  private Dataset<Row> read(InputFiles files, NetcdfOptions netcdf, Job job) {
    return refine(Tables.read(job.spark(), files, csv(), netcdf, job));
  }

  /** Applies {@code --set} and {@code --where}. */
  Dataset<Row> refine(Dataset<Row> table) {
    Dataset<Row> refined = withConstants(table);
    return where == null ? refined : Tables.where(refined, where);
  }

  /** Applies {@code --set}. */
  Dataset<Row> withConstants(Dataset<Row> table) {
    Dataset<Row> refined = table;
    for (Map.Entry<String, String> constant : constants.entrySet()) {
      refined = refined.withColumn(constant.getKey(), lit(constant.getValue()));
    }
    return refined;
  }

  Reading reading() {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      String name =
          switch (role) {
            case LON -> lon;
            case LAT -> lat;
            case NODE -> node;
            case SOURCE -> source;
            case TARGET -> target;
            case EDGE -> edge;
            case COORDINATES -> coordinates;
            case BEARING -> bearing;
            case TIME -> time;
            case VALUE -> value;
            case DERIVATIVES -> derivatives;
            case ERROR -> error;
            case OFFSET -> offset;
          };
      if (name != null) {
        columns.put(role, name);
      }
    }
    return new Reading(columns, fills, skipInvalid);
  }
}
