package dev.whittle.cli;

import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.FileOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.fit.BoundTable;
import dev.whittle.io.InputFiles;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import dev.whittle.io.table.Tables;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Units;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.RowFilter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Reads a command's files as a table. */
final class TableInput {
  /** The options of every command that reads a table. */
  private static final List<OptionGroup> GROUPS =
      List.of(Catalog.OBSERVATION, Catalog.LOCATION, Catalog.ROWS, Catalog.FILES);

  private TableInput() {}

  /** A command's own groups of options, followed by those for its table. */
  static List<OptionGroup> after(OptionGroup... own) {
    return Stream.concat(Stream.of(own), GROUPS.stream()).toList();
  }

  /** Every row of some files, before {@code --set} and {@code --where}. */
  static Dataset<Row> unfiltered(InputFiles files, Options options, Job job) {
    return read(
        files,
        options.find(ObservationOptions.VALUE).map(TableInput::firstVariable),
        options.has(ObservationOptions.TIME),
        options,
        job);
  }

  /** The chosen rows for a fitted model, whose variable is read from NetCDF files that have it. */
  static BoundTable forModel(InputFiles files, FittedModel model, Options options, Job job) {
    Map<Role, String> remembered = model.design().columns();
    Optional<String> variable =
        options
            .find(ObservationOptions.VALUE)
            .map(TableInput::firstVariable)
            .or(
                () ->
                    Optional.ofNullable(remembered.get(Role.VALUE))
                        .map(TableInput::firstVariable)
                        .filter(
                            name ->
                                files.format() == InputFiles.Format.NETCDF
                                    && NetcdfFiles.holds(
                                        files.files().get(0), name, job.hadoop())));
    Dataset<Row> table = read(files, variable, remembered.containsKey(Role.TIME), options, job);
    BoundTable rows =
        model.bind(
            RowFilter.apply(
                model.domain().lengthen(table, options, remembered, job).table(), options),
            ReadOptions.of(options));
    // Maps and masks read positions on any domain, and the value picks a NetCDF variable.
    rows.warnOfUnusedColumns(Set.of(Role.LON, Role.LAT, Role.VALUE), job);
    rows.reportLevels(job);
    Units.requireAgreement(model, options);
    return rows;
  }

  /** A vector's other components come with the first, as its siblings. */
  private static String firstVariable(String names) {
    return ColumnReader.split(names).get(0);
  }

  private static Dataset<Row> read(
      InputFiles files, Optional<String> variable, boolean timed, Options options, Job job) {
    options.warnOfUnused(
        Catalog.FILES.options(),
        files.format() == InputFiles.Format.CSV ? Set.of(Scope.CSV) : Set.of(),
        job);
    Map<String, Integer> select = new LinkedHashMap<>();
    options.get(FileOptions.SELECT).forEach(pick -> select.put(pick.getKey(), pick.getValue()));
    return Tables.read(
        job.spark(),
        files,
        FileOptions.csvOptions(options),
        new NetcdfOptions(variable.orElse(null), select, timed),
        job);
  }
}
