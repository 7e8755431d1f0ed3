package dev.whittle.output;

import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.table.Grid;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/** The global attributes that the GHRSST Data Specification makes mandatory. */
record GhrsstAttributes(NetcdfGrid file) {
  private static final DateTimeFormatter COMPACT =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Those that only the producer can know. */
  static final List<String> OF_PRODUCER =
      List.of(
          "institution",
          "id",
          "license",
          "references",
          "metadata_link",
          "acknowledgment",
          "creator_name",
          "creator_email",
          "creator_url",
          "publisher_name",
          "publisher_email",
          "publisher_url");

  private void text(String text, String... names) {
    Stream.of(names).forEach(name -> file.attribute(name, text));
  }

  private void degrees(double value, String... names) {
    Stream.of(names).forEach(name -> file.attribute(name, Attribute.of(ValueType.FLOAT, value)));
  }

  /** Says what the product is, and what it was made from. */
  void describe(FittedModel model) {
    text("CF-1.8, ACDD-1.3", "Conventions");
    text("Analysed sea surface temperature", "title");
    text(
        "A Gaussian-process analysis of sea surface temperature, with the sd of its error.",
        "summary");
    text("2.0", "gds_version_id");
    text("3, 64-bit offset", "netcdf_version_id");
    text("Whittle " + Provenance.version(), "product_version");
    text("L4", "processing_level");
    text("grid", "cdm_data_type");
    text("org.ghrsst", "naming_authority");
    text("Group for High Resolution Sea Surface Temperature", "project");
    text(UUID.randomUUID().toString(), "uuid");
    text(COMPACT.format(Instant.now()), "date_created");
    text(Objects.requireNonNullElse(model.provenance().source().input(), "unknown"), "source");
    List<String> platforms = model.design().blend().names();
    text(
        platforms.isEmpty() ? "unknown" : String.join(", ", platforms),
        "platform",
        "sensor",
        "instrument");
    text("Oceans > Ocean Temperature > Sea Surface Temperature", "keywords");
    text("NASA Global Change Master Directory (GCMD) Science Keywords", "keywords_vocabulary");
    text("NetCDF Climate and Forecast (CF) Metadata Convention", "standard_name_vocabulary");
    text("unknown", OF_PRODUCER.toArray(String[]::new));
    file.attribute("file_quality_level", Attribute.of(ValueType.INT, 0));
    GridFile.describe(file, model);
  }

  /** Says which region and which day it covers. */
  void cover(Grid grid, Instant time) {
    Instant day = time.truncatedTo(ChronoUnit.DAYS);
    text(COMPACT.format(day), "start_time", "time_coverage_start");
    text(COMPACT.format(day.plus(1, ChronoUnit.DAYS)), "stop_time", "time_coverage_end");
    text((float) grid.step() + " degree", "spatial_resolution");
    text("degrees_north", "geospatial_lat_units");
    text("degrees_east", "geospatial_lon_units");
    double west = grid.west() - 360 * Math.floor((grid.west() + 180) / 360);
    double east = west + grid.columns() * grid.step();
    degrees(west, "westernmost_longitude", "geospatial_lon_min");
    degrees(east > 180 + 1e-6 ? east - 360 : east, "easternmost_longitude", "geospatial_lon_max");
    degrees(grid.south(), "southernmost_latitude", "geospatial_lat_min");
    degrees(
        grid.south() + grid.rows() * grid.step(), "northernmost_latitude", "geospatial_lat_max");
    degrees(grid.step(), "geospatial_lon_resolution", "geospatial_lat_resolution");
  }
}
