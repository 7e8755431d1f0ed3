package dev.whittle.io.netcdf;

import dev.whittle.io.Unit;
import dev.whittle.io.input.Angle;
import dev.whittle.io.netcdf.Links.Link;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.Variable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A variable seen as a column with a value for each cell of the variable being read.
 *
 * @param derived gives the numbers at some cells, unless they are the variable's own
 */
record CellColumn(
    String file,
    String name,
    Variable variable,
    List<Link> links,
    Kind kind,
    @Nullable Function<Box, double[]> derived) {
  /** How stored values become the column's. */
  enum Kind {
    NUMBER,
    /** Stored in radians, or in degrees west or south. */
    ANGLE,
    /** Derived from projected coordinates. */
    DEGREES,
    TIME,
    TEXT
  }

  DataType type() {
    return switch (kind) {
      case NUMBER, ANGLE, DEGREES -> DataTypes.DoubleType;
      case TIME -> DataTypes.TimestampType;
      case TEXT -> DataTypes.StringType;
    };
  }

  /** The column's description, with the variable's name, units and long name as metadata. */
  StructField field(boolean isValue) {
    if (kind == Kind.DEGREES) {
      return new StructField(
          name, type(), true, new MetadataBuilder().putString(Unit.KEY, "degrees").build());
    }
    MetadataBuilder metadata =
        new MetadataBuilder().putString(NetcdfFiles.SOURCE_NAME, variable.path());
    String units = kind == Kind.ANGLE ? "degrees" : kind == Kind.TIME ? "" : variable.text("units");
    if (!units.isEmpty()) {
      metadata.putString(Unit.KEY, units);
    }
    for (String attribute : List.of("long_name", "standard_name")) {
      if (!variable.text(attribute).isEmpty()) {
        metadata.putString(attribute, variable.text(attribute));
      }
    }
    if (isValue) {
      metadata.putBoolean(NetcdfFiles.IS_VALUE, true);
    }
    return new StructField(name, type(), true, metadata.build());
  }

  /** The same column in another unit. */
  CellColumn converted(Unit.Change change) {
    return change.equals(Unit.Change.NONE)
        ? this
        : new CellColumn(
            file,
            name,
            variable,
            links,
            kind,
            cells -> Arrays.stream(numbers(cells)).map(change::of).toArray());
  }

  /** Whether the column changes along a dimension of the variable being read. */
  boolean follows(int axis) {
    return links.stream().anyMatch(link -> link.axis() == axis);
  }

  /** The dimensions of the variable being read along which the column changes. */
  int[] axes() {
    return links.stream().mapToInt(Link::axis).filter(axis -> axis >= 0).toArray();
  }

  /** The numbers at some cells, NaN where missing. */
  double[] numbers(Box cells) {
    if (derived != null) {
      return derived.apply(cells);
    }
    Gather gather = Gather.of(links, cells);
    double[] source = new Unpacker(file, variable).read(gather.source());
    if (kind == Kind.ANGLE) {
      double degrees = Angle.of("", variable.text("units")).degrees();
      Arrays.setAll(source, i -> degrees * source[i]);
    }
    int[] positions = gather.positions();
    double[] values = new double[positions.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = positions[i] < 0 ? Double.NaN : source[positions[i]];
    }
    return values;
  }

  /** Puts the values at some cells into an empty vector. */
  void fill(Box cells, OnHeapColumnVector vector) {
    switch (kind) {
      case NUMBER, ANGLE, DEGREES -> fillNumbers(numbers(cells), vector);
      case TIME -> fillTimes(Gather.of(links, cells), vector);
      case TEXT -> fillTexts(Gather.of(links, cells), vector);
    }
  }

  private static void fillNumbers(double[] values, OnHeapColumnVector vector) {
    vector.putDoubles(0, values.length, values, 0);
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        vector.putNull(i);
      }
    }
  }

  private void fillTimes(Gather gather, OnHeapColumnVector vector) {
    double[] stored = new Unpacker(file, variable).read(gather.source());
    long[] times =
        Arrays.stream(stored).mapToLong(CfTime.of(variable).orElseThrow()::timestamp).toArray();
    int[] positions = gather.positions();
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] < 0 || times[positions[i]] == CfTime.MISSING) {
        vector.putNull(i);
      } else {
        vector.putLong(i, times[positions[i]]);
      }
    }
  }

  private void fillTexts(Gather gather, OnHeapColumnVector vector) {
    Box source = variable.whole();
    System.arraycopy(gather.source().start(), 0, source.start(), 0, links.size());
    System.arraycopy(gather.source().count(), 0, source.count(), 0, links.size());
    long width = source.rank() > links.size() ? source.count()[links.size()] : 1;
    String[] texts = variable.readText(source, (int) width);
    // Each text is stored once, however many cells share it.
    int[] offsets = new int[texts.length];
    int[] lengths = new int[texts.length];
    String fill = variable.text("_FillValue");
    for (int i = 0; i < texts.length; i++) {
      byte[] utf8 = texts[i].equals(fill) ? new byte[0] : texts[i].getBytes(StandardCharsets.UTF_8);
      lengths[i] = utf8.length;
      offsets[i] = vector.arrayData().appendBytes(utf8.length, utf8, 0);
    }
    int[] positions = gather.positions();
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] < 0 || lengths[positions[i]] == 0) {
        vector.putNull(i);
      } else {
        vector.putArray(i, offsets[positions[i]], lengths[positions[i]]);
      }
    }
  }
}
