package dev.whittle.output;

import java.util.Arrays;
import dev.whittle.catalog.Assignment;
import dev.whittle.BadInputException;
import java.util.function.BiConsumer;
import java.time.temporal.ChronoUnit;
import java.time.format.DateTimeFormatter;
import java.util.stream.DoubleStream;
import java.util.function.DoubleUnaryOperator;
import java.time.Duration;
import dev.whittle.model.FittedModel;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import dev.whittle.io.netcdf.NetcdfGrid;
import java.util.Objects;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.Optional;
import dev.whittle.option.Options;
import dev.whittle.io.Output;
import dev.whittle.catalog.PredictionOptions;
import dev.whittle.Progress;
import dev.whittle.model.Provenance;
import dev.whittle.catalog.RowOptions;
import java.util.stream.Stream;
import dev.whittle.table.TimeAxis;
import java.util.UUID;
import dev.whittle.io.Unit;
import dev.whittle.model.Units;
import dev.whittle.io.netcdf.format.ValueType;
import java.time.ZoneOffset;
import dev.whittle.io.netcdf.format.Attribute;

/** One day's analysis as an L4 file of the GHRSST Data Specification 2.0. */
public final class GhrsstFile {
  public static final Option<List<Assignment>> ATTRIBUTE = Option.list("attribute", "NAME=TEXT", Assignment.TYPE).syntax(Option.Syntax.VERBATIM)
      .help("A global attribute of a GHRSST file, such as institution.");

  private static final Instant EPOCH = Instant.parse("1981-01-01T00:00:00Z");
  private static final DateTimeFormatter COMPACT = DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Temperatures are packed in hundredths of a degree Celsius, from −3 to 45. */
  private static final double STEP = 0.01;

  private static final double ZERO = 273.15;
  private static final int COLDEST = -300;
  private static final int WARMEST = 4500;

  /** No open sea is colder than this many steps: it freezes. */
  private static final int FREEZING = -200;

  private static final int WATER = 1;
  private static final int LAND = 2;

  /** Mandatory attributes that only the producer can know. */
  private static final List<String> OF_PRODUCER = List.of("institution", "id", "license", "references", "metadata_link", "acknowledgment", "creator_name", "creator_email", "creator_url", "publisher_name", "publisher_email", "publisher_url");

  private final Results results;
  private final Grid grid;
  private final Instant time;
  private final Unit.Change toKelvin;
  private long frozen;

  private GhrsstFile(Results results, Options options) {
    this.results = results;
    grid = results.grid().orElseThrow();
    time = results.times().orElseThrow().instants().get(0);
    toKelvin = toKelvin(results.model(), options);
  }

  /** Refuses, before any work, targets that such a file cannot hold. */
  static void check(Optional<Grid> grid, Optional<TimeAxis> times, Options options) {
    if (grid.isEmpty() || times.filter(axis -> axis.dates() && axis.count() == 1).isEmpty()) {
      throw new BadInputException("--format ghrsst needs --grid, and --times with the one date of the analysis, such as 2024-01-31T12:00.");
    }
    if (options.has(RowOptions.WHERE) || options.get(PredictionOptions.GRADIENT)) {
      throw new BadInputException("A GHRSST file holds every sea cell of its grid, and no gradient. Leave out --where and --gradient.");
    }
    if (Math.abs(Duration.between(EPOCH, times.get().instants().get(0)).toSeconds()) > Integer.MAX_VALUE) {
      throw new BadInputException("A GHRSST file's time lies between 1913 and 2048. Give --times another date.");
    }
    NetcdfGrid.requireRoom(grid.get().cells(), ValueType.SHORT);
  }

  private static Unit.Change toKelvin(FittedModel model, Options options) {
    return Units.of(model, options).filter(any -> model.domain().geography().isPresent() && model.domain().axes().isEmpty() && model.design().response().family().hasNoise())
        .flatMap(unit -> Unit.between(unit, Unit.KELVIN.symbol()))
        .orElseThrow(() -> new BadInputException("--format ghrsst needs a model of temperatures on the globe, but this one's unit is %s. If it has none, give --units K or --units degC.", model.provenance().units().orElse("not known")));
  }

  static void write(Results results, Options options, Output output, Progress progress) {
    GhrsstFile analysis = new GhrsstFile(results, options);
    NetcdfGrid file = analysis.variables();
    analysis.describe(file);
    Map<String, String> given = new LinkedHashMap<>();
    options.get(ATTRIBUTE).forEach(attribute -> given.put(attribute.name(), attribute.value()));
    given.forEach((name, text) -> file.attribute(name, name.equals("file_quality_level") ? Attribute.of(ValueType.INT, OptionType.whole(0, 3).reader().read(name, List.of(text))) : Attribute.of(text)));
    output.writeFile(file::write);
    if (analysis.frozen > 0) {
      progress.warn("%,d cell(s) were below the freezing point of sea water, and are written as 271.15 K.", analysis.frozen);
    }
    List<String> open = OF_PRODUCER.stream().filter(name -> !given.containsKey(name)).toList();
    if (!open.isEmpty()) {
      progress.info("Before you publish the file, give --attribute NAME=TEXT for: %s.", String.join(", ", open));
    }
  }

  private String standardName() {
    return GridFile.standardName(results.model()).filter(name -> name.matches("sea_surface_(\\w+_)?temperature")).orElse("sea_surface_temperature");
  }

  private NetcdfGrid variables() {
    GridAxes axes = GridAxes.of(grid);
    double turn = 360 * Math.floor((axes.lons()[0] + 180) / 360);
    GridTiles tiles = new GridTiles(results, axes);
    Map<String, Attribute> mask = packed(ValueType.BYTE, 1, 31, "long_name", "sea/land field composite mask", "coverage_content_type", "referenceInformation",
        "flag_meanings", "water land optional_lake_surface sea_ice optional_river_surface", "comment", "Only water and land are flagged.");
    mask.put("flag_masks", Attribute.of(ValueType.BYTE, 1, 2, 4, 8, 16));
    return new NetcdfGrid(Arrays.stream(axes.lons()).map(lon -> lon - turn).toArray(), axes.lats(), ValueType.FLOAT)
        .times(ValueType.INT, new double[] {(double) Duration.between(EPOCH, time).toSeconds()}, "standard_name", "time", "long_name", "reference time of sst field", "axis", "T", "calendar", "standard", "units", "seconds since 1981-01-01 00:00:00")
        .variable("analysed_sst", ValueType.SHORT, scaled(ZERO, packed(ValueType.SHORT, COLDEST, WARMEST, "long_name", "analysed sea surface temperature", "standard_name", standardName(), "units", "kelvin", "coverage_content_type", "physicalMeasurement", "ancillary_variables", "analysis_error")),
            stored(tiles.layer(0), Short.MIN_VALUE, this::temperature))
        .variable("analysis_error", ValueType.SHORT, scaled(0, packed(ValueType.SHORT, 0, Short.MAX_VALUE, "long_name", "estimated error standard deviation of analysed_sst", "standard_name", standardName() + " standard_error", "units", "kelvin", "coverage_content_type", "qualityInformation")),
            stored(tiles.layer(1), Short.MIN_VALUE, sd -> Math.max(1, Math.min(Short.MAX_VALUE, Math.rint(toKelvin.scale() * sd / STEP)))))
        .variable("sea_ice_fraction", ValueType.BYTE, scaled(0, packed(ValueType.BYTE, 0, 100, "long_name", "sea ice area fraction", "standard_name", "sea_ice_area_fraction", "units", "1", "coverage_content_type", "auxiliaryInformation", "comment", "The analysis uses no ice data, so every cell is missing.")),
            (first, count) -> DoubleStream.generate(() -> Byte.MIN_VALUE).limit(count).toArray())
        .variable("mask", ValueType.BYTE, mask, stored(tiles.layer(results.columns().size()), LAND, target -> WATER));
  }

  private double temperature(double mean) {
    double steps = Math.rint((toKelvin.of(mean) - ZERO) / STEP);
    // Far below freezing is no stray cell, but another unit or another quantity.
    if (steps > WARMEST || steps < -WARMEST) {
      throw new BadInputException("The analysis has a cell at %.1f K, which is no sea temperature. Check the model's unit and its rows, or write plain NetCDF.", toKelvin.of(mean));
    }
    frozen += steps < FREEZING ? 1 : 0;
    return Math.max(FREEZING, steps);
  }

  private static NetcdfGrid.Values stored(NetcdfGrid.Values layer, double missing, DoubleUnaryOperator pack) {
    return (first, count) -> Arrays.stream(layer.read(first, count)).map(value -> Double.isNaN(value) ? missing : pack.applyAsDouble(value)).toArray();
  }

  private static Map<String, Attribute> packed(ValueType type, int least, int most, String... texts) {
    Map<String, Attribute> attributes = NetcdfGrid.texts(texts);
    attributes.put("_FillValue", Attribute.of(type, type == ValueType.BYTE ? Byte.MIN_VALUE : Short.MIN_VALUE));
    attributes.put("valid_min", Attribute.of(type, least));
    attributes.put("valid_max", Attribute.of(type, most));
    return attributes;
  }

  private static Map<String, Attribute> scaled(double offset, Map<String, Attribute> attributes) {
    attributes.put("add_offset", Attribute.of(ValueType.FLOAT, offset));
    attributes.put("scale_factor", Attribute.of(ValueType.FLOAT, STEP));
    return attributes;
  }

  private void describe(NetcdfGrid file) {
    FittedModel model = results.model();
    String platforms = model.design().blend().platforms().isEmpty() ? "unknown" : String.join(", ", model.design().blend().names());
    Instant day = time.truncatedTo(ChronoUnit.DAYS);
    Instant next = day.plus(1, ChronoUnit.DAYS);
    NetcdfGrid.texts("Conventions", "CF-1.8, ACDD-1.3", "title", "Analysed sea surface temperature",
        "summary", "A Gaussian-process analysis of sea surface temperature, with the sd of its error.",
        "gds_version_id", "2.0", "netcdf_version_id", "3, 64-bit offset", "product_version", "Whittle " + Provenance.version(), "processing_level", "L4", "cdm_data_type", "grid",
        "naming_authority", "org.ghrsst", "project", "Group for High Resolution Sea Surface Temperature", "uuid", UUID.randomUUID().toString(),
        "date_created", COMPACT.format(Instant.now()), "start_time", COMPACT.format(day), "time_coverage_start", COMPACT.format(day), "stop_time", COMPACT.format(next), "time_coverage_end", COMPACT.format(next),
        "source", Objects.requireNonNullElse(model.provenance().source().input(), "unknown"), "platform", platforms, "sensor", platforms, "instrument", platforms,
        "keywords", "Oceans > Ocean Temperature > Sea Surface Temperature", "keywords_vocabulary", "NASA Global Change Master Directory (GCMD) Science Keywords",
        "standard_name_vocabulary", "NetCDF Climate and Forecast (CF) Metadata Convention",
        "spatial_resolution", (float) grid.step() + " degree", "geospatial_lat_units", "degrees_north", "geospatial_lon_units", "degrees_east").forEach(file::attribute);
    OF_PRODUCER.forEach(name -> file.attribute(name, "unknown"));
    file.attribute("file_quality_level", Attribute.of(ValueType.INT, 0));
    double west = grid.west() - 360 * Math.floor((grid.west() + 180) / 360);
    double east = west + grid.columns() * grid.step();
    double north = grid.south() + grid.rows() * grid.step();
    BiConsumer<String, Double> degrees = (names, value) -> Stream.of(names.split(" ", -1)).forEach(name -> file.attribute(name, Attribute.of(ValueType.FLOAT, value)));
    degrees.accept("westernmost_longitude geospatial_lon_min", west);
    degrees.accept("easternmost_longitude geospatial_lon_max", east > 180 + 1e-6 ? east - 360 : east);
    degrees.accept("southernmost_latitude geospatial_lat_min", grid.south());
    degrees.accept("northernmost_latitude geospatial_lat_max", north);
    degrees.accept("geospatial_lon_resolution geospatial_lat_resolution", grid.step());
    GridFile.describe(file, model);
  }
}
