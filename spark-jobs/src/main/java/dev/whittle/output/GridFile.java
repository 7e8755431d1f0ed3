package dev.whittle.output;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Unit;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.stored.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.model.ResultColumn;
import dev.whittle.store.ProvenanceJson;
import dev.whittle.table.GridAxes;
import dev.whittle.table.TimeAxis;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;

/** Writes results on a grid as CF NetCDF. Cells that have no row are missing. */
public final class GridFile {
  public static final String EXTENSION = ".nc";

  private GridFile() {}

  /** Writes results whose places lie on some axes. */
  public static void write(Results given, GridAxes axes, Output output) {
    Results results = given.asNumbers();
    NetcdfGrid file = new NetcdfGrid(axes.lons(), axes.lats());
    if (results.times().isPresent()) {
      TimeAxis times = results.times().get();
      file = times.dates() ? file.times(times.instants()) : file.times(times.values());
    }
    FittedModel model = results.model();
    file.attribute("title", Captions.title("Gaussian-process analysis", model))
        .attribute("source", "Whittle " + Provenance.version());
    describe(file, model);
    GridTiles tiles = new GridTiles(results, axes);
    for (int k = 0; k < results.columns().size(); k++) {
      ResultColumn column = results.columns().get(k);
      // CF does not know every spelling, such as °C.
      String unit =
          Captions.units(model)
              .map(
                  text ->
                      Unit.parse(text)
                          .filter(
                              known -> !text.matches("(?i)kelvin|celsius|degrees?_[CFK]|\\w+/\\w+"))
                          .map(Unit::symbol)
                          .orElse(text))
              .map(text -> column.quantity().isSlope() ? text + " km-1" : text)
              .orElse("");
      Map<String, Attribute> attributes =
          NetcdfGrid.texts(
              "standard_name",
              standardName(column, model),
              "long_name",
              Captions.title(column.meaning(), model),
              "units",
              unit);
      attributes.put("_FillValue", Attribute.of(Double.NaN));
      file.variable(column.name(), ValueType.DOUBLE, attributes, tiles.layer(k));
    }
    output.writeFile(file::write);
  }

  /**
   * What CF calls a model's values: what their file did, or else what a temperature's usual name
   * implies.
   */
  static Optional<String> standardName(FittedModel model) {
    boolean temperature =
        Unit.parse(model.provenance().source().units())
            .filter(unit -> unit.kind() == Unit.Kind.TEMPERATURE)
            .isPresent();
    return Optional.ofNullable(model.provenance().source().standardName())
        .or(
            () ->
                Optional.of("sea_surface_temperature")
                    .filter(
                        name ->
                            temperature
                                && model
                                    .design()
                                    .subject()
                                    .matches("(?i)(analysed_)?sst|tos|" + name)))
        .filter(
            any ->
                model.design().response().family().hasNoise()
                    && model.provenance().units().isPresent());
  }

  private static String standardName(ResultColumn column, FittedModel model) {
    return standardName(model)
        .map(
            name ->
                switch (column.quantity()) {
                  case MEAN, DRAW -> name;
                  case SD -> name + " standard_error";
                  default -> "";
                })
        .orElse("");
  }

  /** Says how a file was made. */
  static void describe(NetcdfGrid file, FittedModel model) {
    file.attribute("history", Instant.now().truncatedTo(ChronoUnit.SECONDS) + " written by Whittle")
        .attribute("comment", model.summary().description())
        .attribute("model_rows", model.summary().totals().rows());
    Hyperparameters values = model.summary().hyperparameters();
    for (Parameter parameter : model.parameters()) {
      file.attribute("model_" + parameter.key().replace('.', '_'), values.get(parameter));
    }
    file.attribute("model_likelihood", model.design().response().family().key());
    ProvenanceJson.entries(model.provenance())
        .forEach((topic, text) -> file.attribute("fit_" + topic, text));
  }
}
