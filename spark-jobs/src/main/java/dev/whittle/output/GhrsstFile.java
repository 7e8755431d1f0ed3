package dev.whittle.output;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Assignment;
import dev.whittle.catalog.PredictionOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.io.Unit;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.stored.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import dev.whittle.table.TimeAxis;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** One day's analysis as an L4 file of the GHRSST Data Specification 2.0. */
public final class GhrsstFile {
  public static final Option<List<Assignment>> ATTRIBUTE =
      Option.list("attribute", "NAME=TEXT", Assignment.TYPE)
          .syntax(Option.Syntax.VERBATIM)
          .help("A global attribute of a GHRSST file, such as institution.");

  private static final Instant EPOCH = Instant.parse("1981-01-01T00:00:00Z");

  /** Temperatures are packed in hundredths of a degree Celsius, from −3 to 45. */
  private static final double STEP = 0.01;

  private static final double ZERO = 273.15;
  private static final int COLDEST = -300;
  private static final int WARMEST = 4500;

  /** No open sea is colder than this many steps: it freezes. */
  private static final int FREEZING = -200;

  private static final int WATER = 1;
  private static final int LAND = 2;

  private final Results results;
  private final Grid grid;
  private final Instant time;
  private final Unit.Change toKelvin;
  private long frozen;

  private GhrsstFile(Results results, Options options, Progress progress) {
    this.results = results;
    grid = results.grid().orElseThrow();
    time =
        results
            .times()
            .map(axis -> axis.instants().get(0))
            .orElseGet(() -> noonOfFiles(results.model(), progress));
    if (Math.abs(Duration.between(EPOCH, time).toSeconds()) > Integer.MAX_VALUE) {
      throw new BadInputException(
          "A GHRSST file's time lies between 1913 and 2048. Give --times another date.");
    }
    toKelvin = toKelvin(results.model(), options);
  }

  private static Instant noonOfFiles(FittedModel model, Progress progress) {
    Instant noon =
        Optional.ofNullable(model.provenance().source().observed())
            .filter(any -> model.provenance().updates().isEmpty())
            .map(Instant::parse)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--format ghrsst needs the date of the analysis, which the model does not"
                            + " know. Give --times, such as 2024-01-31T12:00."))
            .truncatedTo(ChronoUnit.DAYS)
            .plus(12, ChronoUnit.HOURS);
    progress.info(
        "The analysis is dated %s, by the files that were fitted. --times gives another date.",
        noon);
    return noon;
  }

  /** Refuses, before any work, targets that such a file cannot hold. */
  static void check(Optional<Grid> grid, Optional<TimeAxis> times, Options options) {
    if (grid.isEmpty() || times.filter(axis -> !axis.dates() || axis.count() > 1).isPresent()) {
      throw new BadInputException(
          "--format ghrsst needs --grid, and takes one date as --times, such as 2024-01-31T12:00.");
    }
    if (options.has(RowOptions.WHERE) || options.get(PredictionOptions.GRADIENT)) {
      throw new BadInputException(
          "A GHRSST file holds every sea cell of its grid, and no gradient. Leave out --where and"
              + " --gradient.");
    }

    NetcdfGrid.requireRoom(grid.get().cells(), ValueType.SHORT);
  }

  private static Unit.Change toKelvin(FittedModel model, Options options) {
    return Units.of(model, options)
        .filter(
            any ->
                model.domain().geography().isPresent()
                    && model.domain().axes().isEmpty()
                    && model.design().response().family().hasNoise())
        .flatMap(unit -> Unit.between(unit, Unit.KELVIN.symbol()))
        .orElseThrow(
            () ->
                new BadInputException(
                    "--format ghrsst needs a model of temperatures on the globe, but this one's"
                        + " unit is %s. If it has none, give --units K or --units degC.",
                    model.provenance().units().orElse("not known")));
  }

  static void write(Results results, Options options, Output output, Progress progress) {
    GhrsstFile analysis = new GhrsstFile(results, options, progress);
    NetcdfGrid file = analysis.variables();
    GhrsstAttributes attributes = new GhrsstAttributes(file);
    attributes.describe(results.model());
    attributes.cover(analysis.grid, analysis.time);
    Map<String, String> given = new LinkedHashMap<>();
    options.get(ATTRIBUTE).forEach(attribute -> given.put(attribute.name(), attribute.value()));
    given.forEach(
        (name, text) ->
            file.attribute(
                name,
                name.equals("file_quality_level")
                    ? Attribute.of(
                        ValueType.INT, OptionType.whole(0, 3).reader().read(name, List.of(text)))
                    : Attribute.of(text)));
    output.writeFile(file::write);
    if (analysis.frozen > 0) {
      progress.warn(
          "%,d cell(s) were below the freezing point of sea water, and are written as 271.15 K.",
          analysis.frozen);
    }
    List<String> open =
        GhrsstAttributes.OF_PRODUCER.stream().filter(name -> !given.containsKey(name)).toList();
    if (!open.isEmpty()) {
      progress.info(
          "Before you publish the file, give --attribute NAME=TEXT for: %s.",
          String.join(", ", open));
    }
  }

  private String standardName() {
    return GridFile.standardName(results.model())
        .filter(name -> name.matches("sea_surface_(\\w+_)?temperature"))
        .orElse("sea_surface_temperature");
  }

  private NetcdfGrid variables() {
    GridAxes axes = GridAxes.of(grid);
    double turn = 360 * Math.floor((axes.lons()[0] + 180) / 360);
    GridTiles tiles = new GridTiles(results, axes);
    return new NetcdfGrid(
            Arrays.stream(axes.lons()).map(lon -> lon - turn).toArray(),
            axes.lats(),
            ValueType.FLOAT)
        .times(
            ValueType.INT,
            new double[] {(double) Duration.between(EPOCH, time).toSeconds()},
            "standard_name",
            "time",
            "long_name",
            "reference time of sst field",
            "axis",
            "T",
            "calendar",
            "standard",
            "units",
            "seconds since 1981-01-01 00:00:00")
        .variable(
            "analysed_sst",
            ValueType.SHORT,
            ofTemperature(),
            stored(tiles.layer(0), Short.MIN_VALUE, this::temperature))
        .variable(
            "analysis_error",
            ValueType.SHORT,
            ofError(),
            stored(
                tiles.layer(1),
                Short.MIN_VALUE,
                sd ->
                    Math.max(
                        1, Math.min(Short.MAX_VALUE, Math.rint(toKelvin.scale() * sd / STEP)))))
        .variable(
            "sea_ice_fraction",
            ValueType.BYTE,
            ofIce(),
            (first, count) -> DoubleStream.generate(() -> Byte.MIN_VALUE).limit(count).toArray())
        .variable(
            "mask",
            ValueType.BYTE,
            ofMask(),
            stored(tiles.layer(results.columns().size()), LAND, target -> WATER));
  }

  private Map<String, Attribute> ofTemperature() {
    Map<String, Attribute> attributes =
        packed(
            ValueType.SHORT,
            COLDEST,
            WARMEST,
            "analysed sea surface temperature",
            "physicalMeasurement");
    attributes.put("ancillary_variables", Attribute.of("analysis_error"));
    return scaled(attributes, ZERO, "kelvin", standardName());
  }

  private Map<String, Attribute> ofError() {
    return scaled(
        packed(
            ValueType.SHORT,
            0,
            Short.MAX_VALUE,
            "estimated error standard deviation of analysed_sst",
            "qualityInformation"),
        0,
        "kelvin",
        standardName() + " standard_error");
  }

  private static Map<String, Attribute> ofIce() {
    Map<String, Attribute> attributes =
        packed(ValueType.BYTE, 0, 100, "sea ice area fraction", "auxiliaryInformation");
    attributes.put(
        "comment", Attribute.of("The analysis uses no ice data, so every cell is missing."));
    return scaled(attributes, 0, "1", "sea_ice_area_fraction");
  }

  private static Map<String, Attribute> ofMask() {
    Map<String, Attribute> attributes =
        packed(ValueType.BYTE, 1, 31, "sea/land field composite mask", "referenceInformation");
    attributes.put("flag_masks", Attribute.of(ValueType.BYTE, 1, 2, 4, 8, 16));
    attributes.put(
        "flag_meanings",
        Attribute.of("water land optional_lake_surface sea_ice optional_river_surface"));
    attributes.put("comment", Attribute.of("Only water and land are flagged."));
    return attributes;
  }

  private double temperature(double mean) {
    double steps = Math.rint((toKelvin.of(mean) - ZERO) / STEP);
    // Far below freezing is no stray cell, but another unit or another quantity.
    if (steps > WARMEST || steps < -WARMEST) {
      throw new BadInputException(
          "The analysis has a cell at %.1f K, which is no sea temperature. Check the model's unit"
              + " and its rows, or write plain NetCDF.",
          toKelvin.of(mean));
    }
    frozen += steps < FREEZING ? 1 : 0;
    return Math.max(FREEZING, steps);
  }

  private static NetcdfGrid.Values stored(
      NetcdfGrid.Values layer, double missing, DoubleUnaryOperator pack) {
    return (first, count) ->
        Arrays.stream(layer.read(first, count))
            .map(value -> Double.isNaN(value) ? missing : pack.applyAsDouble(value))
            .toArray();
  }

  private static Map<String, Attribute> packed(
      ValueType type, int least, int most, String longName, String content) {
    Map<String, Attribute> attributes =
        NetcdfGrid.texts("long_name", longName, "coverage_content_type", content);
    attributes.put(
        "_FillValue",
        Attribute.of(type, type == ValueType.BYTE ? Byte.MIN_VALUE : Short.MIN_VALUE));
    attributes.put("valid_min", Attribute.of(type, least));
    attributes.put("valid_max", Attribute.of(type, most));
    return attributes;
  }

  private static Map<String, Attribute> scaled(
      Map<String, Attribute> attributes, double offset, String units, String standardName) {
    attributes.putAll(NetcdfGrid.texts("standard_name", standardName, "units", units));
    attributes.put("add_offset", Attribute.of(ValueType.FLOAT, offset));
    attributes.put("scale_factor", Attribute.of(ValueType.FLOAT, STEP));
    return attributes;
  }
}
