package dev.whittle.output;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.SiteColumns;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.GeoJson;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Pace;
import dev.whittle.model.Readout;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.Grid;
import dev.whittle.table.TimeAxis;
import java.util.Optional;

/** The formats that an extension does not tell. */
public enum NamedFormat {
  /** A GHRSST L4 file. */
  GHRSST(GridFile.EXTENSION),
  /**
   * OSRM's segment speeds: for each pair of adjacent OpenStreetMap nodes, in each direction, whole
   * km/h.
   */
  OSRM(".csv"),
  /** GeoJSON with a line for each segment, also from a model on nodes. */
  LINES(GeoJson.EXTENSION);

  public static final Option<NamedFormat> OPTION =
      Option.of("format", "FORMAT", OptionType.choice(NamedFormat.class))
          .otherwise("as the extension of --output says")
          .help(
              "With --grid and --times, a GHRSST L4 file. With --all on a graph, a router's speed"
                  + " file, or GeoJSON lines from a model on nodes.");

  private final String extension;

  NamedFormat(String extension) {
    this.extension = extension;
  }

  public String extension() {
    return extension;
  }

  /** Refuses, before any work, targets that it cannot hold. */
  public void check(boolean all, Optional<Grid> grid, Optional<TimeAxis> times, Options options) {
    if (this == GHRSST) {
      GhrsstFile.check(grid, times, options);
    } else if (!all) {
      throw new BadInputException(
          "--format %s needs --all. To choose among the roads, add --where.", OptionType.key(this));
    }
  }

  /** What it writes of a model, given what was asked for. */
  public Readout readout(FittedModel model, Readout asked, Options options, Progress progress) {
    if (this != GHRSST && model.domain().network().isEmpty()) {
      throw new BadInputException(
          "--format %s needs a model on a graph. Leave it out.", OptionType.key(this));
    }
    return this == OSRM ? new Pace(Units.kilometresPerHour(model, options, progress)) : asked;
  }

  /** Writes the results of its {@link #readout}. */
  public void write(Results results, Options options, Output output, Progress progress) {
    Optional<SiteColumns> sites = results.model().domain().siteColumns();
    if (this == GHRSST) {
      GhrsstFile.write(results, options, output, progress);
    } else if (this == OSRM) {
      OsrmFile.write(results, sites.orElseThrow().network(), output, progress);
    } else if (sites.orElseThrow().placed().onNodes()) {
      LinesFile.write(results, sites.get().network().roads(), output);
    } else {
      results.write(output, progress);
    }
  }
}
