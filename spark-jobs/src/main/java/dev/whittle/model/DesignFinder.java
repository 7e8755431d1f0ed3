package dev.whittle.model;

import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Parameter;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Finds the {@link Design} of a table that is to be fitted. */
final class DesignFinder {
  private DesignFinder() {}

  static Design find(Dataset<Row> given, Domain domain, Settings settings, Reading reading) {
    Components.Scalars scalars = Design.PLAIN.scalars(given, domain, reading);
    Dataset<Row> table = scalars.table();
    ColumnReader reader = Design.PLAIN.reader(table, scalars.reading());
    domain.coordinates(reader);
    Family family = settings.response().family();
    Labels labels = family.isClassifier() ? Labels.find(table, reader, family) : Labels.NONE;
    Column values = Design.values(reader, settings.response(), labels).values();
    reader.find(Role.ERROR);
    reader.find(Role.OFFSET);
    // A level that has no value could not be estimated.
    Dataset<Row> valued = table.filter(not(values.isNaN()).and(values.isNotNull()));
    List<Covariate> covariates =
        Stream.concat(settings.covariates().stream(), settings.categorical().stream())
            .distinct()
            .map(name -> Covariate.find(valued, name, settings.categorical().contains(name)))
            .toList();
    Timeline timeline = reader.expects(Role.TIME) ? Timeline.find(table, reader) : null;
    Learning learning = settings.learning();
    if (timeline == null
        && (learning.isGiven(Parameter.TIMESCALE)
            || learning.priors().containsKey(Parameter.TIMESCALE))) {
      throw new BadInputException("--timescale needs --time, to name the column of times.");
    }
    return new Design(
        Derivatives.unstacked(Components.unstacked(reader.found(), reading), reading),
        settings.mean(),
        covariates,
        settings.response(),
        labels,
        timeline,
        boundsTime(domain, settings));
  }

  /** Only neighbours serve any time. A basis, or steps, end a little beyond the observed period. */
  private static boolean boundsTime(Domain domain, Settings settings) {
    return settings.resolution() == Resolution.SPECTRAL || domain.embedding().isEmpty();
  }

  /** The settings, with the steps in time taken from the table if they are needed and not given. */
  static Settings withSteps(Design design, Settings settings, Dataset<Row> table, Reading reading) {
    Timeline timeline = design.timeline();
    boolean stepped = design.boundedTime() && settings.resolution() == Resolution.FULL;
    return timeline != null && stepped && settings.tuning().timeRank() == null
        ? settings.with(
            settings.tuning().withTimeRank(timeline.steps(table, design.reader(table, reading))))
        : settings;
  }
}
