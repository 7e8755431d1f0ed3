package dev.whittle.cli;

import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.FileOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.io.input.InputFiles;
import dev.whittle.job.source.Source;
import dev.whittle.job.source.SourceReader;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.RowFilter;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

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

  /** The observations of some inputs, before any {@code --where} that their options still hold. */
  static Source observations(List<SourceReader.Request> inputs, Options options, Job job) {
    return new SourceReader(job.spark(), null, job).observations(inputs, options);
  }

  /** The chosen observations for a fitted model. */
  static BoundTable observations(
      List<SourceReader.Request> inputs, FittedModel model, Options options, Job job) {
    return bind(
        new SourceReader(job.spark(), model, job).observations(inputs, options), model, job);
  }

  /** Every row of some files, as it is stored. */
  static Source stored(InputFiles files, FittedModel model, Options options, Job job) {
    options.warnOfUnused(
        Catalog.FILES.options(),
        files.format() == InputFiles.Format.CSV ? Set.of(Scope.CSV) : Set.of(),
        job);
    Stream.of(FileOptions.MIN_QUALITY, FileOptions.AS_STORED)
        .filter(options::has)
        .forEach(
            option ->
                job.warn("%s has no effect here. It serves only observations.", option.flag()));
    return new SourceReader(job.spark(), model, job).stored(files.name(), files, options);
  }

  /** The chosen rows of a source, as a model reads them. */
  static BoundTable bind(Source source, FittedModel model, Job job) {
    Options options = source.options();
    BoundTable rows =
        model.bind(
            RowFilter.apply(
                model
                    .domain()
                    .lengthen(source.table(), options, model.design().columns(), job)
                    .table(),
                options),
            ReadOptions.of(options));
    // Maps and masks read positions on any domain, and the value picks a NetCDF variable.
    rows.warnOfUnusedColumns(Set.of(Role.LON, Role.LAT, Role.VALUE), job);
    rows.reportLevels(job);
    return rows;
  }
}
