package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.FileOptions;
import dev.whittle.catalog.PredictionOptions;
import dev.whittle.design.RowInputs;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.csv.CsvFiles;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.io.table.Tables;
import dev.whittle.job.source.SourceChecks;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Readout;
import dev.whittle.model.ResultColumn;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Takes a small CSV file of targets to a CSV file of results without Spark, whose start would be
 * most of the time.
 *
 * <p>It serves only the plain case. Whatever needs a conversion, a warning or an error is left to
 * the usual way, so that each of those is written once.
 */
record FewTargets(FittedModel model, Readout readout, Options options, Job job) {
  private static final int MOST_ROWS = 100_000;
  private static final long MOST_BYTES = 8 << 20;

  private static final List<Option<?>> PLAIN =
      List.of(
          PathOptions.MODEL,
          TargetOptions.INPUT,
          PathOptions.OUTPUT,
          PathOptions.OVERWRITE,
          CommandSpecs.CONFIG,
          CommandSpecs.VERBOSE,
          PredictionOptions.GRADIENT,
          FileOptions.ENCODING,
          FileOptions.DELIMITER,
          FileOptions.DATE_ORDER);

  /** Writes the results, or else does and says nothing, and returns false. */
  boolean tryToWrite(InputFiles files, Output output) {
    if (!isSmallCsv(files)
        || !Locations.hasExtension(output.path(), ".csv", ".csv.gz")
        || !options.hasOnly(PLAIN)
        || !isModelPlain()) {
      return false;
    }
    List<Runnable> notes = new ArrayList<>();
    Progress later = (level, message) -> notes.add(() -> job.report(level, message));
    List<String> added = ResultColumn.names(readout.columns(model.domain(), model.design()));
    Optional<CsvFiles.TextRows> targets;
    Optional<List<Row>> results;
    try {
      targets =
          CsvFiles.collect(job.hadoop(), files, FileOptions.csvOptions(options), MOST_ROWS, later)
              .filter(text -> staysAsItIs(text.schema(), added));
      results = targets.flatMap(this::results);
    } catch (BadInputException | NumberFormatException explainedByTheUsualWay) {
      return false;
    }
    if (results.isEmpty()) {
      return false;
    }
    notes.forEach(Runnable::run);
    TableWriter.writeCsv(
        Stream.concat(Stream.of(targets.orElseThrow().schema().fieldNames()), added.stream())
            .toList(),
        results.get(),
        output);
    return true;
  }

  private static boolean isSmallCsv(InputFiles files) {
    return files.format() == InputFiles.Format.CSV
        && files.files().size() == 1
        && files.files().get(0).getLen() <= MOST_BYTES;
  }

  /** A scalar field that one process holds whole, on a space that needs no files. */
  private boolean isModelPlain() {
    return model.domain().size().isEmpty()
        && model.domain().axes().isEmpty()
        && model.fit().fields().get(0).regions().isEmpty();
  }

  /** Whether no column has to be converted, or renamed to make room for a result. */
  private static boolean staysAsItIs(StructType schema, List<String> added) {
    return Stream.of(schema.fields()).noneMatch(field -> Cells.of(field).hasDecimalComma())
        && added.stream().noneMatch(name -> Tables.find(schema, name).isPresent());
  }

  private Optional<List<Row>> results(CsvFiles.TextRows targets) {
    ColumnReader reader =
        new ColumnReader(
            targets.schema(),
            ReadOptions.of(options).into(model.provenance().source().units()),
            model.design().columns());
    return SourceChecks.hasPlainAngles(reader)
        ? Predictions.ofText(
            model,
            readout,
            new RowInputs(reader, model.domain(), model.design()),
            targets.rows(),
            job::spark)
        : Optional.empty();
  }
}
