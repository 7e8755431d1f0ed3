package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ClassicWriter;
import dev.whittle.io.netcdf.format.ClassicWriter.Declaration;
import dev.whittle.io.netcdf.format.Dimension;
import dev.whittle.io.netcdf.format.ValueType;
import java.io.IOException;
import java.io.OutputStream;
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
 * Writes variables on a grid of longitudes and latitudes as CF NetCDF (64-bit offset). The file is
 * written front to back, a stretch of cells at a time, so it may go to any stream and be of any
 * size.
 */
public final class NetcdfGrid {
  private static final Pattern NAME =
      Pattern.compile("[\\w\\P{ASCII}]([^/\\p{Cntrl}]*[^/\\p{Cntrl} ])?");
  private static final int MAX_NAME_BYTES = 256;
  private static final int STRETCH = 1 << 16;

  /** Gives a variable's numbers as they are to be stored. */
  @FunctionalInterface
  public interface Values {
    /** So many cells, from one on, of all that lie in the order [time][lat][lon]. */
    double[] read(long first, int count);
  }

  private record Axis(Declaration declaration, double[] values) {
    Dimension dimension() {
      return declaration.dimensions().get(0);
    }
  }

  private record Layer(ValueType type, Map<String, Attribute> attributes, Values values) {}

  private final Axis lon;
  private final Axis lat;
  private final Map<String, Layer> layers = new LinkedHashMap<>();
  private final Map<String, Attribute> attributes = new LinkedHashMap<>();
  private @Nullable Axis time;

  /** Takes the centres of the cells in degrees, and stores them as doubles. */
  public NetcdfGrid(double[] lons, double[] lats) {
    this(lons, lats, ValueType.DOUBLE);
  }

  /**
   * Takes the centres of the cells in degrees. Longitudes run east, and those after the date line
   * are continued past 180. Latitudes run north or south.
   */
  public NetcdfGrid(double[] lons, double[] lats, ValueType type) {
    double[] eastward = lons.clone();
    for (int i = 1; i < eastward.length; i++) {
      eastward[i] += eastward[i] < eastward[i - 1] ? 360 : 0;
    }
    lon =
        axis(
            "lon",
            type,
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
            type,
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

  /** Refuses a grid that is too large for a variable of some type. */
  public static void requireRoom(long cells, ValueType type) {
    long most = ClassicWriter.MAX_BYTES / type.bytes();
    if (cells > most) {
      throw new BadInputException(
          "A grid of %,d cells exceeds the %,d of a NetCDF variable. Use a coarser --grid, a"
              + " smaller --region or Parquet.",
          cells, most);
    }
  }

  /** Adds a time axis of dates. */
  public NetcdfGrid times(List<Instant> times) {
    return times(
        ValueType.DOUBLE,
        times.stream().mapToDouble(t -> t.getEpochSecond() + t.getNano() / 1e9).toArray(),
        "standard_name",
        "time",
        "long_name",
        "time",
        "units",
        "seconds since 1970-01-01 00:00:00",
        "calendar",
        "proleptic_gregorian",
        "axis",
        "T");
  }

  /** Adds a time axis of plain numbers. */
  public NetcdfGrid times(double[] times) {
    return times(ValueType.DOUBLE, times.clone(), "long_name", "time");
  }

  /** Adds any time axis, with the names and the texts of its attributes in turn. */
  public NetcdfGrid times(ValueType type, double[] times, String... texts) {
    time = axis("time", type, times, texts);
    return this;
  }

  /** Adds a global attribute, such as {@code title}, {@code source} or {@code history}. */
  public NetcdfGrid attribute(String name, String text) {
    return attribute(name, Attribute.of(text));
  }

  /** Adds a numeric global attribute. */
  public NetcdfGrid attribute(String name, double number) {
    return attribute(name, Attribute.of(number));
  }

  /** Adds a global attribute of any type. */
  public NetcdfGrid attribute(String name, Attribute value) {
    attributes.put(checked(name), value);
    return this;
  }

  /** Adds a variable. */
  public NetcdfGrid variable(
      String name, ValueType type, Map<String, Attribute> own, Values values) {
    requireRoom((long) lon.values().length * lat.values().length, type);
    if (List.of("lon", "lat", "time").contains(name)
        || layers.putIfAbsent(checked(name), new Layer(type, own, values)) != null) {
      throw new BadInputException(
          "The NetCDF output would have two variables called \"%s\". Rename the column.", name);
    }
    return this;
  }

  /** Writes the file, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    List<Dimension> shape =
        Stream.of(time, lat, lon).filter(Objects::nonNull).map(Axis::dimension).toList();
    List<Declaration> declarations = new ArrayList<>();
    Stream.of(lon, lat, time)
        .filter(Objects::nonNull)
        .forEach(axis -> declarations.add(axis.declaration()));
    layers.forEach(
        (name, layer) ->
            declarations.add(new Declaration(name, layer.type(), shape, layer.attributes())));
    out.write(
        ClassicWriter.header(declarations, time == null ? null : time.dimension(), attributes));
    // Axes are of types that need no padding.
    out.write(lon.declaration().type().encode(lon.values()));
    out.write(lat.declaration().type().encode(lat.values()));
    long cells = (long) lon.values().length * lat.values().length;
    for (int t = 0; t < (time == null ? 1 : time.values().length); t++) {
      if (time != null) {
        out.write(time.declaration().type().encode(new double[] {time.values()[t]}));
      }
      for (Layer layer : layers.values()) {
        for (long done = 0; done < cells; done += STRETCH) {
          out.write(
              layer
                  .type()
                  .encode(
                      layer
                          .values()
                          .read(t * cells + done, (int) Math.min(STRETCH, cells - done))));
        }
        out.write(ClassicWriter.padding(cells * layer.type().bytes()));
      }
    }
    out.flush();
  }

  private static Axis axis(String name, ValueType type, double[] values, String... attributes) {
    double[] stored =
        Arrays.stream(values)
            .map(value -> type == ValueType.FLOAT ? (float) value : value)
            .toArray();
    boolean rising = IntStream.range(1, stored.length).allMatch(i -> stored[i] > stored[i - 1]);
    boolean falling = IntStream.range(1, stored.length).allMatch(i -> stored[i] < stored[i - 1]);
    if (stored.length == 0
        || !(rising || falling)
        || !Arrays.stream(stored).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "The %s axis of a NetCDF grid must have finite, distinct values in order. Write Parquet"
              + " or CSV instead.",
          name);
    }
    return new Axis(
        new Declaration(name, type, List.of(new Dimension(name, stored.length)), texts(attributes)),
        stored);
  }

  /** Attributes from alternating names and texts. Empty texts are left out. */
  public static Map<String, Attribute> texts(String... pairs) {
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
