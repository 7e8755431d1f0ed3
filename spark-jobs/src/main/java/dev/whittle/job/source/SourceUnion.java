package dev.whittle.job.source;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.design.Blend;
import dev.whittle.distributed.Input;
import dev.whittle.io.input.Angle;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Covariate;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.RowFilter;
import dev.whittle.table.TimeAxis;
import dev.whittle.table.TimeColumn;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Joins several sources into one table. Each role's column takes the model's name or else the first
 * source's, and values take the first unit that is known. Any other column is kept if every source
 * has it.
 */
final class SourceUnion {
  /** What a table may call its values unasked, where another source has said what they are. */
  private static final List<String> USUAL_VALUES = List.of("value", "sst");

  private final List<Source> sources;
  private final @Nullable FittedModel model;
  private final Map<Role, String> remembered;
  private final Progress progress;
  private final List<ColumnReader> readers;
  private final JoinedValues values;
  private final UnionColumns columns;

  /** The columns that now hold degrees, whatever their names say. */
  private final Set<String> angles = new HashSet<>();

  private Options options;

  SourceUnion(List<Source> given, @Nullable FittedModel model, Progress progress) {
    this.model = model;
    this.progress = progress;
    remembered = model == null ? Map.of() : model.design().columns();
    List<Source> filtered =
        given.stream()
            .map(source -> source.with(RowFilter.apply(source.table(), source.options())))
            .toList();
    sources = filtered.stream().map(source -> withValue(source, filtered)).toList();
    String units =
        Stream.concat(
                Stream.ofNullable(model).map(own -> own.provenance().source().units()),
                sources.stream().map(source -> reader(source, null).units()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    readers = sources.stream().map(source -> reader(source, units)).toList();
    values = new JoinedValues(sources, readers, units);
    columns = new UnionColumns(sources);
    options = sources.get(0).options();
    for (Option<?> applied :
        List.of(
            RowOptions.WHERE,
            RowOptions.SET,
            RowOptions.FILL,
            ObservationOptions.UNITS,
            ObservationOptions.ERROR,
            ObservationOptions.PLATFORM)) {
      options = options.with(applied, null);
    }
  }

  private ColumnReader reader(Source source, @Nullable String wanted) {
    return new ColumnReader(
        source.table().schema(), ReadOptions.of(source.options()).into(wanted), remembered);
  }

  private Source withValue(Source source, List<Source> all) {
    if (source.options().has(ObservationOptions.VALUE)) {
      return source;
    }
    return Stream.of(
            Stream.ofNullable(remembered.get(Role.VALUE))
                .filter(names -> source.has(ColumnReader.split(names).get(0))),
            NetcdfFiles.valueField(source.table().schema()).map(StructField::name).stream(),
            all.stream()
                .flatMap(other -> other.options().find(ObservationOptions.VALUE).stream())
                .filter(source::has),
            USUAL_VALUES.stream().filter(source::has))
        .flatMap(names -> names)
        .findFirst()
        .map(name -> source.with(ObservationOptions.VALUE, name))
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no obvious column of values. After its --input, give --with value= one"
                        + " of: %s.",
                    source.name(), String.join(", ", source.table().columns())));
  }

  Source joined() {
    for (Role role : Role.values()) {
      if (role != Role.ERROR && role != Role.PLATFORM) {
        add(role);
      }
    }
    addPlatforms(addErrors());
    addOthers();
    Dataset<Row> table = columns.union();
    for (String value : ColumnReader.split(options.get(ObservationOptions.VALUE))) {
      table = Tables.withMetadata(table, value, values.metadata());
    }
    for (String angle : angles) {
      table = Tables.withMetadata(table, angle, Angle.IN_DEGREES);
    }
    values.reportUnits(progress);
    return new Source(
        sources.stream().map(Source::name).collect(Collectors.joining(", ")), table, options);
  }

  /** Work on one source, whose refusal names it. */
  private <T> T within(int source, Function<ColumnReader, T> work) {
    try {
      return work.apply(readers.get(source));
    } catch (BadInputException e) {
      throw new BadInputException(
              "%s: %s For this input alone, follow it by --with OPTION=VALUE.",
              sources.get(source).name(), e)
          .because(e);
    }
  }

  private void add(Role role) {
    Optional<String> named =
        readers.stream()
            .flatMap(reader -> Stream.ofNullable(reader.reading().columns().get(role)))
            .findFirst();
    boolean needed =
        named.isPresent()
            || (remembered.containsKey(role) && (role == Role.TIME || role == Role.OFFSET));
    List<List<StructField>> fields =
        IntStream.range(0, sources.size())
            .mapToObj(s -> within(s, reader -> fields(reader, role, named, needed)))
            .toList();
    if (fields.stream().anyMatch(List::isEmpty)) {
      if (role == Role.LON || role == Role.LAT) {
        requireNoneOrAll(role, fields);
      }
      return;
    }
    List<String> names =
        remembered.containsKey(role)
            ? ColumnReader.split(remembered.get(role))
            : fields.get(0).stream().map(StructField::name).toList();
    if (Set.of(Role.LON, Role.LAT, Role.BEARING).contains(role)) {
      angles.addAll(names);
    }
    boolean dates =
        role == Role.TIME && TimeColumn.holdsDates(sources.get(0).table(), fields.get(0).get(0));
    for (int s = 0; s < sources.size(); s++) {
      if (fields.get(s).size() != names.size()) {
        throw new BadInputException(
            "%s names %d column(s) for %s, but others name %d.",
            sources.get(s).name(), fields.get(s).size(), role.flag(), names.size());
      }
      for (int k = 0; k < names.size(); k++) {
        StructField field = fields.get(s).get(k);
        columns.put(s, names.get(k), within(s, reader -> read(reader, role, field, dates)));
      }
    }
    options = options.with(role.option(), named.isPresent() ? String.join(",", names) : null);
  }

  /**
   * Positions that only some sources have are of no use, unless the domain has other ways to locate
   * a row.
   */
  private void requireNoneOrAll(Role role, List<List<StructField>> fields) {
    boolean byIds =
        Stream.of(Role.NODE, Role.EDGE, Role.SOURCE, Role.WAY)
            .anyMatch(id -> readers.stream().allMatch(reader -> reader.find(id).isPresent()));
    if (!byIds && fields.stream().anyMatch(own -> !own.isEmpty())) {
      within(fields.indexOf(List.<StructField>of()), reader -> reader.require(role));
    }
  }

  private static List<StructField> fields(
      ColumnReader reader, Role role, Optional<String> named, boolean needed) {
    List<String> names = reader.names(role);
    if (names.size() > 1) {
      return names.stream()
          .map(name -> Tables.require(reader.schema(), name, role.flag()))
          .toList();
    }
    Optional<StructField> field =
        reader
            .find(role)
            .or(
                () ->
                    Stream.concat(named.stream(), Stream.of(role.key()).filter(any -> needed))
                        .flatMap(name -> Tables.find(reader.schema(), name).stream())
                        .findFirst());
    return field.isPresent() || !needed ? field.stream().toList() : List.of(reader.require(role));
  }

  private Column read(ColumnReader reader, Role role, StructField field, boolean dates) {
    Family family =
        model == null
            ? options.get(LikelihoodOptions.LIKELIHOOD)
            : model.design().response().family();
    return switch (role) {
      case LON -> reader.lonLat().get(0).values();
      case LAT -> reader.lonLat().get(1).values();
      case BEARING -> reader.bearing(field, Input.Range.any(field.name())).values();
      case TIME -> {
        Column numbers = TimeColumn.numbers(reader, field, dates);
        yield dates ? when(numbers.between(-1e15, 1e15), TimeAxis.timestamps(numbers)) : numbers;
      }
      case VALUE ->
          family.isClassifier() ? Tables.column(field.name()) : reader.measure(role, field);
      case OFFSET, DERIVATIVES -> reader.measure(role, field);
      case COORDINATES ->
          field.dataType() instanceof StringType
              ? reader.numbers(field)
              : Tables.column(field.name());
      default -> Tables.column(field.name());
    };
  }

  /**
   * Gives a source without errors a weight of 1 in a fit, and later its platform's typical error.
   * Returns whether only some have errors.
   */
  private boolean addErrors() {
    List<Optional<StructField>> fields =
        IntStream.range(0, sources.size())
            .mapToObj(s -> within(s, reader -> reader.find(Role.ERROR)))
            .toList();
    if (fields.stream().allMatch(Optional::isEmpty)) {
      return false;
    }
    String name = remembered.getOrDefault(Role.ERROR, Role.ERROR.key());
    for (int s = 0; s < sources.size(); s++) {
      ColumnReader reader = readers.get(s);
      columns.put(
          s,
          name,
          fields
              .get(s)
              .map(field -> reader.measure(Role.ERROR, field))
              .orElse(lit(model == null ? 1 : Double.NaN)));
      columns.put(
          s,
          Blend.STATED,
          sources.get(s).has(Blend.STATED) ? col(Blend.STATED) : lit(Blend.kindOfErrors(reader)));
    }
    options = options.with(ObservationOptions.ERROR, name);
    return fields.stream().anyMatch(Optional::isEmpty);
  }

  /**
   * Sources are one platform, unless one has a name or only some state errors. Then one without a
   * name takes its file's.
   */
  private void addPlatforms(boolean unlike) {
    String name = remembered.getOrDefault(Role.PLATFORM, Role.PLATFORM.key());
    List<Optional<Column>> named =
        IntStream.range(0, sources.size())
            .mapToObj(
                s ->
                    within(s, reader -> reader.find(Role.PLATFORM))
                        .map(field -> Tables.column(field.name()).cast(DataTypes.StringType))
                        .or(
                            () ->
                                Optional.of(
                                        String.join(", ", SourceReader.sensors(values.field(s))))
                                    .filter(sensor -> !sensor.isEmpty())
                                    .map(sensor -> lit(sensor))))
            .toList();
    if (model == null
        ? !unlike && named.stream().allMatch(Optional::isEmpty)
        : !remembered.containsKey(Role.PLATFORM)) {
      return;
    }
    for (int s = 0; s < sources.size(); s++) {
      Source source = sources.get(s);
      columns.put(
          s,
          name,
          named
              .get(s)
              .or(
                  () ->
                      Tables.find(source.table().schema(), name)
                          .map(field -> Tables.column(field.name()).cast(DataTypes.StringType)))
              .orElse(lit(stem(source.name()))));
    }
    options = options.with(ObservationOptions.PLATFORM, name);
  }

  /** The last name in a path, without its extensions. */
  private static String stem(String path) {
    return path.replaceFirst("/+$", "")
        .replaceFirst(".*/", "")
        .replaceFirst("(\\.[A-Za-z]\\w{1,6})+$", "");
  }

  /** The covariates are typed, since the union forgets which text came from a CSV file. */
  private void addOthers() {
    for (String name : sources.get(0).table().columns()) {
      if (!columns.has(name) && sources.stream().allMatch(source -> source.has(name))) {
        for (int s = 0; s < sources.size(); s++) {
          StructField field = Tables.require(sources.get(s).table().schema(), name, "--input");
          columns.put(
              s,
              name,
              holdsNumbers(name) ? readers.get(s).numbers(field) : Tables.column(field.name()));
        }
      }
    }
  }

  private boolean holdsNumbers(String name) {
    boolean covariate =
        model == null
            ? options.get(TrendOptions.COVARIATES).stream().anyMatch(name::equalsIgnoreCase)
                && options.get(TrendOptions.CATEGORICAL).stream().noneMatch(name::equalsIgnoreCase)
            : model.design().covariates().contains(new Covariate(name, List.of()));
    return (covariate || name.matches("(?i)[xyz]|x\\d+|angle"))
        && sources.stream()
            .allMatch(
                source ->
                    Tables.require(
                                TextColumns.typed(source.table(), name::equalsIgnoreCase).schema(),
                                name,
                                "--input")
                            .dataType()
                        instanceof NumericType);
  }
}
