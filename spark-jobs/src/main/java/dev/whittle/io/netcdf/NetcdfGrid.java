package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ClassicWriter;
import dev.whittle.io.netcdf.format.ClassicWriter.Declaration;
import dev.whittle.io.netcdf.format.Dimension;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes variables on a grid of longitudes and latitudes as CF NetCDF (64-bit offset, doubles). The
 * file is written front to back, one row at a time, so it may go to any stream.
 */
public final class NetcdfGrid {

  private static final Pattern NAME =
      Pattern.compile("[\\w\\P{ASCII}]([^/\\p{Cntrl}]*[^/\\p{Cntrl} ])?");
  private static final int MAX_NAME_BYTES = 256;

  private record Axis(Declaration declaration, double[] values) {
    Dimension dimension() {
      return declaration.dimensions().get(0);
    }
  }

  private record Layer(Map<String, Attribute> attributes, double[] values) {}

  private final Axis lon;
  private final Axis lat;
  private final Map<String, Layer> layers = new LinkedHashMap<>();
  private final Map<String, Attribute> attributes = new LinkedHashMap<>();
  private @Nullable Axis time;

  /**
   * Takes the centres of the cells in degrees. Longitudes run east, and those after the date line
   * are continued past 180. Latitudes run north or south.
   */
  public NetcdfGrid(double[] lons, double[] lats) {
    if ((long) lons.length * lats.length > ClassicWriter.MAX_CELLS) {
      throw new BadInputException(
          "A grid of %,d by %,d cells exceeds the %,d of a NetCDF variable. Use a coarser --grid, a"
              + " smaller --region or Parquet.",
          lons.length, lats.length, ClassicWriter.MAX_CELLS);
    }
    double[] eastward = lons.clone();
    for (int i = 1; i < eastward.length; i++) {
      eastward[i] += eastward[i] < eastward[i - 1] ? 360 : 0;
    }
    lon =
        axis(
            "lon",
            eastward,
            "standard_name",
            "longitude",
            "long_name",
            "longitude",
            "units",
            "degrees_east",
            "axis",
            "X");
    lat =
        axis(
            "lat",
            lats.clone(),
            "standard_name",
            "latitude",
            "long_name",
            "latitude",
            "units",
            "degrees_north",
            "axis",
            "Y");
    attributes.put("Conventions", Attribute.of("CF-1.8"));
  }

  /** Adds a time axis of dates. */
  public NetcdfGrid times(List<Instant> times) {
    double[] seconds =
        times.stream().mapToDouble(t -> t.getEpochSecond() + t.getNano() / 1e9).toArray();
    time =
        axis(
            "time",
            seconds,
            "standard_name",
            "time",
            "units",
            "seconds since 1970-01-01 00:00:00",
            "calendar",
            "proleptic_gregorian",
            "axis",
            "T");
    return this;
  }

  /** Adds a time axis of plain numbers. */
  public NetcdfGrid times(double[] times) {
    time = axis("time", times.clone(), "long_name", "time");
    return this;
  }

  /** Adds a global attribute, such as {@code title}, {@code source} or {@code history}. */
  public NetcdfGrid attribute(String name, String text) {
    attributes.put(checked(name), Attribute.of(text));
    return this;
  }

  /** Adds a numeric global attribute. */
  public NetcdfGrid attribute(String name, double number) {
    attributes.put(checked(name), Attribute.of(number));
    return this;
  }

  /**
   * Adds a variable from an array laid out as [time][lat][lon], which is not copied. Empty texts
   * are left out.
   */
  public NetcdfGrid variable(String name, String units, String longName, double[] values) {
    Map<String, Attribute> own = texts("long_name", longName, "units", units);
    own.put("_FillValue", Attribute.of(Double.NaN));
    if (List.of("lon", "lat", "time").contains(name)
        || layers.putIfAbsent(checked(name), new Layer(own, values)) != null) {
      throw new BadInputException(
          "The NetCDF output would have two variables called \"%s\". Rename the column.", name);
    }
    return this;
  }

  /** Writes the file, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    List<Dimension> shape =
        Stream.of(time, lat, lon).filter(Objects::nonNull).map(Axis::dimension).toList();
    long cells = shape.stream().mapToLong(Dimension::length).reduce(1, Math::multiplyExact);
    List<Declaration> declarations = new ArrayList<>();
    Stream.of(lon, lat, time)
        .filter(Objects::nonNull)
        .forEach(axis -> declarations.add(axis.declaration()));
    layers.forEach(
        (name, layer) -> {
          if (layer.values().length != cells) {
            throw new IllegalArgumentException(
                name + " has " + layer.values().length + " values for " + cells + " cells");
          }
          declarations.add(new Declaration(name, shape, layer.attributes()));
        });
    out.write(
        ClassicWriter.header(declarations, time == null ? null : time.dimension(), attributes));
    write(out, lon.values());
    write(out, lat.values());
    int width = lon.values().length;
    int height = lat.values().length;
    for (int t = 0; t < (time == null ? 1 : time.values().length); t++) {
      if (time != null) {
        write(out, time.values()[t]);
      }
      for (Layer layer : layers.values()) {
        for (int row = t * height; row < (t + 1) * height; row++) {
          write(out, Arrays.copyOfRange(layer.values(), row * width, (row + 1) * width));
        }
      }
    }
    out.flush();
  }

  private static void write(OutputStream out, double... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  private static Axis axis(String name, double[] values, String... attributes) {
    boolean rising = IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
    boolean falling = IntStream.range(1, values.length).allMatch(i -> values[i] < values[i - 1]);
    if (values.length == 0
        || !(rising || falling)
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "The %s axis of a NetCDF grid must have finite, distinct values in order. Write Parquet"
              + " or CSV instead.",
          name);
    }
    return new Axis(
        new Declaration(name, List.of(new Dimension(name, values.length)), texts(attributes)),
        values);
  }

  /** Attributes from alternating names and texts. */
  private static Map<String, Attribute> texts(String... pairs) {
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (!pairs[i + 1].isEmpty()) {
        attributes.put(pairs[i], Attribute.of(pairs[i + 1]));
      }
    }
    return attributes;
  }

  private static String checked(String name) {
    if (!NAME.matcher(name).matches()
        || name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
      throw new BadInputException(
          "\"%s\" cannot be a name in NetCDF, which starts with a letter, digit or underscore, has"
              + " no slash or final space, and at most 256 bytes. Rename it, or write Parquet or"
              + " CSV.",
          name);
    }
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
