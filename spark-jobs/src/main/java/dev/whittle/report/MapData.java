package dev.whittle.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.draw.Backdrop;
import dev.whittle.draw.Coasts;
import dev.whittle.draw.ColorScale;
import dev.whittle.draw.GridLayer;
import dev.whittle.draw.Layer;
import dev.whittle.draw.MapImage;
import dev.whittle.draw.Mark;
import dev.whittle.draw.NetworkLayer;
import dev.whittle.draw.Ticks;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ResultColumn;
import dev.whittle.output.Captions;
import dev.whittle.table.Extent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.DeflaterInputStream;

/**
 * What the page's script needs to draw some maps. Arrays are little-endian 32-bit numbers,
 * deflated, in Base64.
 */
final class MapData {
  /** Coasts keep enough detail to be magnified to about this many pixels across. */
  private static final double COAST_PIXELS = 7000;

  private MapData() {}

  /** The maps as JSON that cannot end the element that holds it. */
  static String json(Atlas.Maps maps, FittedModel model) {
    Layer first = maps.layers().get(0);
    Extent extent =
        first.extent().isGlobal() && !(first instanceof GridLayer) ? Extent.GLOBE : first.extent();
    ObjectNode json = JsonFile.object();
    json.set(
        "extent",
        JsonFile.tree(List.of(extent.west(), extent.east(), extent.south(), extent.north())));
    json.set("times", JsonFile.tree(maps.times()));
    boolean isRoads = first instanceof NetworkLayer;
    json.put("isRoads", isRoads).put("legend", first.legend().orElse(""));
    lines(
        json.putObject("coasts"),
        isRoads && !NetworkLayer.hasCoasts(extent)
            ? List.of()
            : Coasts.within(extent, (extent.east() - extent.west()) / COAST_PIXELS));
    if (first instanceof GridLayer cells) {
      json.set("grid", JsonFile.tree(cells.grid()));
    } else {
      marks(json.putObject("marks"), first.marks());
    }
    ArrayNode frames = json.putArray("frames");
    Set<Backdrop.Blank> shown = EnumSet.noneOf(Backdrop.Blank.class);
    for (Layer layer : maps.layers()) {
      frame(frames.addObject(), layer, maps.columns().size(), shown);
    }
    ObjectNode blanks = json.putObject("blanks");
    for (Backdrop.Blank blank : Backdrop.Blank.values()) {
      blanks
          .putObject(blank.name())
          .put("words", blank.words())
          .put("rgb", blank.rgb())
          .put("shown", shown.contains(blank));
    }

    ArrayNode columns = json.putArray("columns");
    IntStream.range(0, maps.columns().size())
        .forEach(k -> column(columns.addObject(), maps, k, model));
    return json.toString().replace("<", "\\u003c");
  }

  /** Writes one time, and adds the blanks that it shows to a set. */
  private static void frame(ObjectNode json, Layer layer, int columns, Set<Backdrop.Blank> shown) {
    IntFunction<float[]> values = layer::values;
    if (layer instanceof GridLayer cells) {
      GridLayer.Coverage coverage = cells.coverage();
      json.put("isMarine", coverage.isMarine())
          .put("covers", pack(Arrays.stream(coverage.cells()).mapToInt(Enum::ordinal)));
      values = k -> cells.drawn(k, coverage);
      shown.addAll(coverage.blanks());
    } else {
      shown.addAll(layer.blanks());
    }
    ArrayNode packed = json.putArray("values");
    // The last byte of a float is below what the page shows, and would not deflate.
    IntStream.range(0, columns)
        .mapToObj(values)
        .forEach(
            own ->
                packed.add(
                    pack(
                        IntStream.range(0, own.length)
                            .map(i -> (Float.floatToIntBits(own[i]) + 0x80) & ~0xff))));
  }

  /** One scale serves all times. */
  private static void column(ObjectNode json, Atlas.Maps maps, int index, FittedModel model) {
    ResultColumn column = maps.columns().get(index);
    MapImage.Panel panel = Captions.panel(index, column, model);
    ColorScale scale =
        ColorScale.spanning(
            panel.palette(),
            maps.layers().stream().map(layer -> layer.values(index)).toArray(float[][]::new));
    json.put("title", panel.title())
        .put("name", column.meaning())
        .put("units", Captions.units(model).orElse(""))
        .put("low", scale.low())
        .put("high", scale.high());
    json.set(
        "colours",
        JsonFile.tree(IntStream.range(0, 256).map(k -> scale.palette().rgb(k / 255.0)).toArray()));
    json.set(
        "ticks",
        JsonFile.tree(
            Ticks.within(scale.low(), scale.high(), 6).stream().map(Ticks::label).toList()));
  }

  private static void marks(ObjectNode json, List<Mark> marks) {
    lines(json, marks.stream().map(Mark::course).toList());
    json.put(
        "widths",
        pack(
            marks.stream()
                .mapToInt(
                    mark -> Float.floatToIntBits(mark.isBeside() ? -mark.width() : mark.width()))));
    json.put(
        "places",
        pack(marks.stream().flatMapToInt(mark -> IntStream.of(mark.first(), mark.last()))));
  }

  private static void lines(ObjectNode json, List<double[]> lines) {
    json.put("lengths", pack(lines.stream().mapToInt(line -> line.length)));
    json.put(
        "points",
        pack(
            lines.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToInt(degrees -> Float.floatToIntBits((float) degrees))));
  }

  private static String pack(IntStream numbers) {
    int[] all = numbers.toArray();
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES * all.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(all);
    try (InputStream deflated = new DeflaterInputStream(new ByteArrayInputStream(bytes.array()))) {
      return Base64.getEncoder().encodeToString(deflated.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
