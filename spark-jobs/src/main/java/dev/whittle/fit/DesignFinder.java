package dev.whittle.fit;

import dev.whittle.Progress;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.design.Blend;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Components;
import dev.whittle.design.CovariateSources;
import dev.whittle.design.Derivatives;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Parameter;
import dev.whittle.io.table.Tables;
import dev.whittle.solver.Settings;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Covariate;
import dev.whittle.table.Labels;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Response;
import dev.whittle.table.Role;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Finds the {@link Design} of a table that is to be fitted. */
public final class DesignFinder {
  /** The names of covariates whose levels are platforms. */
  private static final Pattern PLATFORM =
      Pattern.compile(
          "(?i)(platform|sensor|instrument|satellite|mission|source)([_ ]?(name|type|id|code))?");

  private DesignFinder() {}

  /** Looks at the columns, and at the rows as far as classes, levels and times need. */
  public static Design find(Dataset<Row> table, Domain domain, Settings settings) {
    ReadOptions reading = ReadOptions.of(settings.options());
    BoundTable scalars = new BoundTable(table, domain, Design.PLAIN, reading).scalars();
    ColumnReader reader = scalars.reader();
    Map<Role, String> columns = new HashMap<>(domain.locate(reader).columns());
    Response response = Response.of(settings.options());
    Labels labels =
        response.family().isClassifier()
            ? Labels.find(
                scalars.table(), reader, response.family(), settings.get(LikelihoodOptions.CLASSES))
            : Labels.NONE;
    columns.putAll(
        reader.columnsOf(
            List.of(
                Role.VALUE, Role.ERROR, Role.OFFSET, Role.TIME, Role.REPLICATES, Role.PLATFORM)));
    // A level that has no value could not be estimated.
    BoundTable valued =
        new BoundTable(table, domain, Design.outline(Map.of(), response, labels), reading).valued();
    String platform = columns.get(Role.PLATFORM);
    List<String> categorical = new ArrayList<>(settings.get(TrendOptions.CATEGORICAL));
    if (platform != null && Covariate.levels(valued.table(), platform).size() > 1) {
      categorical.add(platform);
    }
    List<Covariate> covariates =
        Stream.concat(settings.get(TrendOptions.COVARIATES).stream(), categorical.stream())
            .map(name -> Tables.find(table.schema(), name).map(StructField::name).orElse(name))
            .distinct()
            .map(
                name ->
                    new CovariateSources(valued.inputs())
                        .find(
                            valued.table(),
                            name,
                            categorical.stream().anyMatch(name::equalsIgnoreCase)))
            .toList();
    if (platform == null
        && Blender.suits(domain, response, settings)
        && !settings.learning().isGiven(Parameter.NOISE)) {
      covariates.stream()
          .filter(
              covariate ->
                  !covariate.levels().isEmpty() && PLATFORM.matcher(covariate.column()).matches())
          .findFirst()
          .ifPresent(covariate -> columns.put(Role.PLATFORM, covariate.column()));
    }
    Timeline timeline =
        reader.expects(Role.TIME)
            ? Timeline.find(scalars.table(), reader, boundsTime(domain, settings))
            : null;
    return new Design(
        Derivatives.unstacked(Components.unstacked(columns, reading), reading),
        settings.mean(),
        covariates,
        response,
        labels,
        timeline,
        null,
        Blend.NONE);
  }

  /** Only neighbours serve any time. A basis, or steps, end a little beyond the observed period. */
  private static boolean boundsTime(Domain domain, Settings settings) {
    return settings.resolution() == Resolution.SPECTRAL || domain.space().embedding().isEmpty();
  }

  /** The settings, with the steps in time taken from the table if they are needed and not given. */
  public static Settings withSteps(Settings settings, BoundTable rows, Progress progress) {
    Timeline timeline = rows.design().timeline();
    if (timeline == null
        || !timeline.bounded()
        || settings.resolution() != Resolution.FULL
        || settings.options().has(SolverOptions.TIME_RANK)) {
      return settings;
    }
    OptionalInt own =
        timeline.ownSteps(rows.table(), rows.reader(), rows.domain().size().orElseThrow());
    if (own.isEmpty()) {
      progress.warn(
          "Each row is moved to the nearest of %d even steps, because one kernel of space and time"
              + " cannot afford the data's own. Leave out --lengthscale, --variance and --timescale"
              + " to keep every time, or give --time-rank.",
          Timeline.USUAL_STEPS);
    }
    return settings.with(SolverOptions.TIME_RANK, own.orElse(Timeline.USUAL_STEPS));
  }
}
