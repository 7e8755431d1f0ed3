package dev.whittle.job.source;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.FileOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.design.Blend;
import dev.whittle.inference.blend.PlatformCells;
import dev.whittle.io.Unit;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import dev.whittle.io.table.Tables;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.RowFilter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Reads files as tables of observations or of targets. */
public final class SourceReader {
  private static final String STATED_ERROR = "stated_error";

  private final SparkSession spark;
  private final @Nullable FittedModel model;
  private final Map<Role, String> remembered;
  private final Progress progress;

  /**
   * One {@code --input}.
   *
   * @param own the options that serve it alone
   */
  public record Request(String name, InputFiles files, Options own) {}

  /** A reader of rows for a model, or of rows to fit if that is null. */
  public SourceReader(SparkSession spark, @Nullable FittedModel model, Progress progress) {
    this.spark = spark;
    this.model = model;
    this.remembered = model == null ? Map.of() : model.design().columns();
    this.progress = progress;
  }

  /**
   * The observations of one or more inputs. The result's options still hold any {@code --set} and
   * {@code --where} that are to be applied.
   */
  public Source observations(List<Request> requests, Options shared) {
    if (requests.size() == 1) {
      Request only = requests.get(0);
      return completed(stored(only.name, only.files, shared.overriddenBy(only.own)));
    }
    List<Source> sources = requests.stream().map(request -> oneOfSeveral(request, shared)).toList();
    for (Option<String> option : List.of(RowOptions.WHERE, ObservationOptions.ERROR)) {
      if (shared.has(option)
          && sources.stream()
              .noneMatch(source -> source.options().find(option).equals(shared.find(option)))) {
        throw new BadInputException(
            "%s %s fits none of the inputs. Check the names of its columns.",
            option.flag(), shared.get(option));
      }
    }
    return new SourceUnion(sources.stream().map(this::completed).toList(), model, progress)
        .joined();
  }

  /** A shared option passes over an input that it does not fit. */
  private Source oneOfSeveral(Request request, Options shared) {
    boolean netcdf = request.files.format() == InputFiles.Format.NETCDF;
    Options options = netcdf ? shared : shared.with(FileOptions.SELECT, null);
    if (netcdf
        && shared
            .find(ObservationOptions.VALUE)
            .filter(value -> !holds(request.files, firstVariable(value)))
            .isPresent()) {
      options = options.with(ObservationOptions.VALUE, null);
    }
    Source source = stored(request.name, request.files, options.overriddenBy(request.own));
    Options own = request.own;
    if (!own.has(ObservationOptions.UNITS)
        && reader(source.with(ObservationOptions.UNITS, null)).units() != null) {
      source = source.with(ObservationOptions.UNITS, null);
    }
    String error = shared.orNull(ObservationOptions.ERROR);
    if (error != null
        && !own.has(ObservationOptions.ERROR)
        && !source.has(error)
        && number(error).isEmpty()) {
      progress.warn("%s has no column '%s', so --error does not serve it.", request.name, error);
      source = source.with(ObservationOptions.ERROR, null);
    }
    if (shared.has(RowOptions.WHERE) && !own.has(RowOptions.WHERE)) {
      try {
        RowFilter.apply(source.table().limit(0), source.options());
      } catch (BadInputException unfit) {
        progress.warn(
            "%s lacks a column that --where names, so none of its rows is left out by that.",
            request.name);
        source = source.with(RowOptions.WHERE, null);
      }
    }
    return source;
  }

  private ColumnReader reader(Source source) {
    return new ColumnReader(source.table().schema(), ReadOptions.of(source.options()), remembered);
  }

  /** A vector's other components come with the first, as its siblings. */
  private static String firstVariable(String names) {
    return ColumnReader.split(names).get(0);
  }

  private boolean holds(InputFiles files, String variable) {
    return files.format() == InputFiles.Format.NETCDF
        && NetcdfFiles.holds(
            files.files().get(0), variable, spark.sparkContext().hadoopConfiguration());
  }

  /**
   * Every row of some files, as it is stored. The model's variable is read from NetCDF files that
   * have it.
   */
  public Source stored(String name, InputFiles files, Options options) {
    Optional<String> variable =
        options
            .find(ObservationOptions.VALUE)
            .map(SourceReader::firstVariable)
            .or(
                () ->
                    Optional.ofNullable(remembered.get(Role.VALUE))
                        .map(SourceReader::firstVariable)
                        .filter(own -> holds(files, own)));

    boolean timed =
        model == null ? options.has(ObservationOptions.TIME) : remembered.containsKey(Role.TIME);
    Source source =
        new Source(
            name,
            Tables.read(
                spark,
                files,
                FileOptions.csvOptions(options),
                new NetcdfOptions(
                    variable.orElse(null),
                    FileOptions.selection(options.get(FileOptions.SELECT)),
                    timed),
                progress),
            options);
    Set<String> named = ReadOptions.namedColumns(options, remembered);
    for (String column : source.table().columns()) {
      if (named.contains(column)
          || options
              .find(RowOptions.WHERE)
              .filter(Pattern.compile("(?i)\\b" + Pattern.quote(column) + "\\b").asPredicate())
              .isPresent()) {
        SourceChecks.warnIfLacked(
            source,
            column,
            "so it is missing in every row there, and those rows are left out",
            progress);
      }
    }
    return SourceChecks.withAngles(source, reader(source), progress);
  }

  /**
   * A source with its file's corrections, and with a column for an error or a platform that was
   * given as a constant.
   */
  private Source completed(Source stored) {
    SourceChecks.requireInEveryFile(stored, reader(stored));
    Source source = stored.with(RowFilter.withConstants(stored.table(), stored.options()));
    StructField value = NetcdfFiles.valueField(source.table().schema()).orElse(null);
    if (value != null
        && model != null
        && !source.options().has(ObservationOptions.VALUE)
        && isOfOneColumn()
        && reader(source).find(Role.VALUE).isEmpty()
        && Unit.parse(Unit.of(value)).isPresent()
        && Unit.parse(model.provenance().source().units()).isPresent()) {
      progress.info("Taking %s for the model's %s.", value.name(), model.design().subject());
      source = source.with(ObservationOptions.VALUE, value.name());
    }
    if (value != null && !source.options().get(FileOptions.AS_STORED)) {
      source = Argo.correct(Ghrsst.correct(source, value, model, progress), value, progress);
    }
    if (stored.options().has(FileOptions.MIN_QUALITY)
        && (stored.options().get(FileOptions.AS_STORED) || !source.has("quality_level"))) {
      progress.warn("--min-quality has no effect on %s.", source.name());
    }
    return withPlatform(withError(source), value);
  }

  /** Whether the model's values were one column, and not a vector's components. */
  private boolean isOfOneColumn() {
    String names = remembered.get(Role.VALUE);
    return names != null && ColumnReader.split(names).size() == 1;
  }

  private static OptionalDouble number(String text) {
    return text.matches("\\d*\\.?\\d+([eE][-+]?\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(text))
        : OptionalDouble.empty();
  }

  private static Source withError(Source source) {
    OptionalDouble constant =
        source
            .options()
            .find(ObservationOptions.ERROR)
            .filter(error -> !source.has(error))
            .map(SourceReader::number)
            .orElse(OptionalDouble.empty());
    return constant.isEmpty()
        ? source
        : source
            .with(
                source
                    .table()
                    .withColumn(STATED_ERROR, lit(constant.getAsDouble()))
                    .withColumn(Blend.STATED, lit(PlatformCells.OWN_UNIT)))
            .with(ObservationOptions.ERROR, STATED_ERROR);
  }

  private Source withPlatform(Source source, @Nullable StructField value) {
    String given = source.options().orNull(ObservationOptions.PLATFORM);
    List<String> sensors = sensors(value);
    if (given == null && sensors.size() > 1) {
      progress.warn(
          "%s holds the sensors %s, which count as one platform. To give each a bias and an error,"
              + " give each an --input.",
          source.name(), sensors);
    }
    String column = remembered.getOrDefault(Role.PLATFORM, Role.PLATFORM.key());
    if (given == null) {
      boolean known =
          model != null
              && !source.has(column)
              && model.design().blend().names().contains(String.join(", ", sensors));
      return known
          ? source.with(source.table().withColumn(column, lit(String.join(", ", sensors))))
          : source;
    }
    if (source.has(given) && model == null) {
      return source;
    }
    Column names =
        Tables.find(source.table().schema(), given)
            .map(field -> Tables.column(field.name()))
            .orElse(lit(given));
    return source
        .with(source.table().withColumn(column, names))
        .with(ObservationOptions.PLATFORM, column);
  }

  /** The sensors that the files of a variable name. */
  static List<String> sensors(@Nullable StructField value) {
    return value != null && value.metadata().contains(NetcdfFiles.SENSORS)
        ? List.of(value.metadata().getStringArray(NetcdfFiles.SENSORS))
        : List.of();
  }
}
