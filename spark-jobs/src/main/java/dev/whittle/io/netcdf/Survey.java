package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Unit;
import dev.whittle.io.input.Spellings;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.Dimension;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Tiling;
import dev.whittle.io.netcdf.format.Variable;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What the driver learns from the headers: the columns of all files, and each file's cells. */
final class Survey {
  /** The selected cells of one file, and the shape of the blocks in which it stores them. */
  record Part(String uri, long bytes, long[] start, long[] count, long[] grain)
      implements Serializable {
    Box box() {
      return new Box(start, count);
    }
  }

  private final NetcdfOptions options;
  private final Progress progress;
  private final List<Part> parts = new ArrayList<>();
  private final Map<String, StructField> fields = new LinkedHashMap<>();
  private final Map<String, String> firstFiles = new HashMap<>();
  private final Set<String> conflicting = new HashSet<>();
  private final Set<String> warned = new HashSet<>();
  private final Set<Object> gridTimes = new HashSet<>();

  /** By a column's key, how many files have it. */
  private final Map<String, Integer> holders = new HashMap<>();

  /** By a column's key, a file that lacks it. */
  private final Map<String, String> lacking = new HashMap<>();

  private final Set<String> sensors = new TreeSet<>();
  private final List<Long> starts = new ArrayList<>();
  private boolean rectilinear = true;
  private @Nullable String variable;
  private @Nullable String units;
  private String firstName = "";

  Survey(List<FileStatus> files, Configuration conf, NetcdfOptions options, Progress progress) {
    if (files.isEmpty()) {
      throw new BadInputException("There are no NetCDF files to read. Check the path.");
    }
    this.options = options;
    this.progress = progress;
    variable = options.variable();
    for (FileStatus status : files) {
      try (NetcdfFile file = NetcdfFile.open(status.getPath(), status.getLen(), conf)) {
        add(status, new VariableTable(file, options()));
      }
    }
    if (gridTimes.size() > 1 && !options.timeModelled()) {
      progress.warn(
          "The %,d files hold grids of %,d different times, which are pooled as if measured at"
              + " once. Give one file, or model time with --time time.",
          files.size(), gridTimes.size());
    }
  }

  /** The options, with the variable and the units that the first file settled. */
  NetcdfOptions options() {
    return new NetcdfOptions(variable, options.select(), options.timeModelled(), units);
  }

  List<Part> parts() {
    return parts;
  }

  StructType schema() {
    return new StructType(
        fields.values().stream()
            .filter(field -> !conflicting.contains(field.name()))
            .map(this::described)
            .toArray(StructField[]::new));
  }

  private StructField described(StructField field) {
    MetadataBuilder metadata = new MetadataBuilder().withMetadata(field.metadata());
    String key = field.name().toLowerCase(Locale.ROOT);
    int others = parts.size() - holders.getOrDefault(key, 0) - 1;
    if (others >= 0) {
      metadata.putString(
          Spellings.LACKED_BY,
          lacking.getOrDefault(key, firstName)
              + (others > 0 ? " and " + others + " more file(s)" : ""));
    }
    if (field.metadata().contains(NetcdfFiles.IS_VALUE)) {
      describeValues(metadata);
    }
    return new StructField(field.name(), field.dataType(), true, metadata.build());
  }

  private void describeValues(MetadataBuilder metadata) {
    if (rectilinear) {
      metadata.putBoolean(NetcdfFiles.IS_RECTILINEAR, true);
    }
    if (!sensors.isEmpty()) {
      metadata.putStringArray(NetcdfFiles.SENSORS, sensors.toArray(String[]::new));
    }
    if (!starts.isEmpty()) {
      metadata.putString(
          NetcdfFiles.OBSERVED,
          Instant.EPOCH
              .plus(starts.stream().sorted().toList().get(starts.size() / 2), ChronoUnit.MICROS)
              .toString());
    }
  }

  private void add(FileStatus status, VariableTable cells) {
    Variable data = cells.value().variable();
    if (variable == null) {
      variable = data.path();
      progress.info("Reading variable %s of %s.", variable, cells.file().name());
      add(status, new VariableTable(cells.file(), options()));
      return;
    }
    if (parts.isEmpty()) {
      firstName = cells.file().name();
      units = data.text("units");
    }
    Box box = cells.box();
    parts.add(
        new Part(
            status.getPath().toUri().toString(),
            status.getLen(),
            box.start(),
            box.count(),
            data.grain()));
    for (CellColumn column : cells.columns()) {
      merge(column, column.equals(cells.value()));
    }
    fields.keySet().stream()
        .filter(key -> cells.column(key).isEmpty())
        .forEach(key -> lacking.putIfAbsent(key, cells.file().name()));
    rectilinear &= cells.isRectilinear();
    noteSensor(cells);
    Stream.of(cells.lon(), cells.lat(), cells.value()).forEach(this::warnOfIgnoredAttributes);
    cells.time().ifPresent(time -> noteTime(cells, time));
    Arrays.stream(cells.pooledAxes()).forEach(axis -> warnOfPooling(cells, axis));
  }

  private void merge(CellColumn column, boolean isValue) {
    String key = column.name().toLowerCase(Locale.ROOT);
    StructField field = column.field(isValue);
    StructField known = fields.computeIfAbsent(key, absent -> field);
    String firstFile = firstFiles.computeIfAbsent(key, absent -> column.file());
    holders.merge(key, 1, Integer::sum);
    if (!known.dataType().equals(field.dataType()) && conflicting.add(known.name())) {
      progress.warn(
          "Column %s is a %s in %s but a %s in %s, and is left out. To use it, read these files"
              + " separately.",
          column.name(),
          known.dataType().simpleString(),
          firstFile,
          field.dataType().simpleString(),
          column.file());
    }
    if (isValue && !units(known).equalsIgnoreCase(units(field))) {
      noteUnits(column, units(known), firstFile);
    }
  }

  private void noteUnits(CellColumn column, String wanted, String firstFile) {
    String own = column.variable().text("units");
    if (Unit.between(own, wanted).isEmpty()) {
      throw new BadInputException(
          "Variable %s is in %s in %s, but in %s in %s, which cannot be converted. If they mean the"
              + " same, give each an --input of its own, with --with units=UNIT.",
          column.name(), wanted, firstFile, own, column.file());
    }
    if (own.isEmpty() || wanted.isEmpty()) {
      warnOnce(
          "units",
          "Variable %s has the units \"%s\" in %s but \"%s\" in %s, and is not converted. Check"
              + " that they mean the same.",
          column.name(),
          wanted,
          firstFile,
          own,
          column.file());
    } else if (warned.add("units " + own)) {
      progress.info(
          "Converting %s from %s to %s in %s, and in any file like it.",
          column.name(), own, wanted, column.file());
    }
  }

  /** A file of GHRSST pixels names its sensor, and the satellite that carries it. */
  private void noteSensor(VariableTable cells) {
    if (cells.column("sst_dtime").isPresent()) {
      NetcdfFile file = cells.file();
      Stream.of("sensor", "instrument")
          .map(file::text)
          .filter(name -> !name.isEmpty())
          .findFirst()
          .ifPresent(sensor -> sensors.add((sensor + " " + file.text("platform")).strip()));
    }
  }

  private void warnOfIgnoredAttributes(CellColumn column) {
    Unpacker unpacker = new Unpacker(column.file(), column.variable());
    for (String attribute : unpacker.unpacked()) {
      warnOnce(
          column.name() + attribute,
          "%s: variable %s is packed, but declares %s as floats. These limits are applied to the"
              + " unpacked values.",
          column.file(),
          column.variable().path(),
          attribute);
    }
    for (String attribute : unpacker.ignored()) {
      warnOnce(
          column.name() + attribute,
          "%s: variable %s declares %s, which its type (%s) cannot hold exactly, so no cell is"
              + " dropped for it. Use --where to drop such values.",
          column.file(),
          column.variable().path(),
          attribute,
          column.variable().type().name().toLowerCase(Locale.ROOT));
    }
  }

  private void noteTime(VariableTable cells, CellColumn time) {
    Variable source = time.variable();
    Optional<CfTime> axis = CfTime.of(source);
    if (axis.isEmpty() && source.text("units").contains(" since ")) {
      warnOnce(
          "time",
          "%s: the units \"%s\" and calendar \"%s\" of variable %s give no dates, so time is read"
              + " as plain numbers.",
          time.file(),
          source.text("units"),
          source.text("calendar"),
          source.path());
    }
    Box box = cells.box();
    if (box.cells() > 0 && Arrays.stream(time.axes()).allMatch(d -> box.count()[d] == 1)) {
      double stored = time.numbers(Tiling.of(box, 1).tile(0))[0];
      axis.map(known -> known.timestamp(stored))
          .filter(start -> start != CfTime.MISSING)
          .ifPresent(starts::add);
      if (cells.isRectilinear()) {
        gridTimes.add(axis.<Object>map(known -> known.timestamp(stored)).orElse(stored));
      }
    }
  }

  private void warnOfPooling(VariableTable cells, int axis) {
    boolean isTime = cells.time().filter(time -> time.follows(axis)).isPresent();
    Dimension dimension = cells.value().variable().dimensions().get(axis);
    if (!(isTime && options.timeModelled())) {
      warnOnce(
          "pooled " + dimension.name(),
          "%s: variable %s has %,d %s along %s, which are pooled as one field. Pick one with"
              + " --select %s=INDEX (0 to %d)%s.",
          cells.file().name(),
          cells.value().name(),
          dimension.length(),
          isTime ? "times" : "layers",
          dimension.name(),
          dimension.name(),
          dimension.length() - 1,
          isTime ? ", or model time with --time time" : "");
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void warnOnce(String topic, String format, Object... arguments) {
    if (warned.add(topic)) {
      progress.warn(format, arguments);
    }
  }

  private static String units(StructField field) {
    return Objects.requireNonNullElse(Unit.of(field), "");
  }
}
