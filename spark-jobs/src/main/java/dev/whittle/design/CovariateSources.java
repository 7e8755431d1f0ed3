package dev.whittle.design;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.domain.SiteColumns;
import dev.whittle.graph.Attribute;
import dev.whittle.graph.road.Network;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import dev.whittle.table.Covariate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * Where the covariates of a table's rows come from: its own columns, or else the attributes of the
 * graph.
 */
public record CovariateSources(RowInputs rows) {
  /**
   * A table's column and the graph's are taken for different things if they disagree in more than
   * this share of the rows.
   */
  private static final double MOST_DISAGREEMENT = 0.2;

  private boolean inTable(String name) {
    return Tables.find(rows.reader().schema(), name).isPresent();
  }

  private Optional<Attribute> attribute(String name) {
    return rows.domain().network().flatMap(network -> network.attributes().find(name));
  }

  private SiteColumns sites() {
    return rows.domain().siteColumns().orElseThrow();
  }

  /** Looks at a column that is to be fitted. */
  public Covariate find(Dataset<Row> table, String name, boolean categorical) {
    Optional<Network> network = rows.domain().network().filter(any -> !inTable(name));
    if (network.isEmpty()) {
      return Covariate.find(table, name, categorical);
    }
    if (attribute(name).isEmpty()) {
      throw new BadInputException(
          "The input has no column '%s', and nor has the graph. Give --covariates some of: %s.",
          name,
          Stream.concat(
                  Stream.of(table.columns()), network.get().attributes().all().keySet().stream())
              .distinct()
              .collect(Collectors.joining(", ")));
    }
    return Covariate.find(
        table.select(
            (categorical ? sites().text(name, rows.site()) : sites().typed(name, rows.site()))
                .as(name)),
        name,
        categorical);
  }

  /** The terms of all the covariates. */
  List<Input> inputs() {
    return rows.design().covariates().stream()
        .flatMap(
            covariate ->
                covariate
                    .inputs(
                        rows.reader(),
                        attribute(covariate.column())
                            .map(
                                attribute ->
                                    new Covariate.InGraph(
                                        () -> sites().text(covariate.column(), rows.site()),
                                        attribute.levels())))
                    .stream())
        .toList();
  }

  /**
   * Says what a fit takes from the graph, and warns of a column that the graph has with other
   * values.
   */
  void reportFitted(Dataset<Row> table, Progress progress) {
    for (Covariate covariate : rows.design().covariates()) {
      String name = covariate.column();
      if (attribute(name).isPresent() && !inTable(name)) {
        long filled = sites().network().attributes().filled(name);
        progress.info(
            "The covariate '%s' comes from the graph.%s",
            name,
            filled == 0
                ? ""
                : String.format(
                    Locale.ROOT,
                    " %,d directed segments state none, and take that of their class.",
                    filled));
      } else if (attribute(name).isPresent()) {
        compare(table, covariate, progress);
      }
    }
  }

  private void compare(Dataset<Row> table, Covariate covariate, Progress progress) {
    String name = covariate.column();
    Column theirs = sites().text(name, rows.site());
    Column numbers = theirs.cast(DataTypes.DoubleType);
    Column differs =
        covariate.levels().isEmpty()
            ? abs(rows.reader()
                    .numbers(Tables.require(rows.reader().schema(), name, "--covariates"))
                    .minus(numbers))
                .gt(abs(numbers).multiply(0.05))
            : Tables.column(name).cast(DataTypes.StringType).notEqual(theirs);
    Row share =
        Failures.unwrapping(() -> table.agg(avg(differs.cast(DataTypes.DoubleType))).first());
    if (!share.isNullAt(0) && share.getDouble(0) > MOST_DISAGREEMENT) {
      progress.warn(
          "The input's '%s' differs from the graph's in %.0f%% of the rows. The fit uses the"
              + " input's, but targets without that column get the graph's, whose speed limits are"
              + " in km/h. Leave out the column, or rename it.",
          name, 100 * share.getDouble(0));
    }
  }

  /** Says which targets get another level than their own, or no result. */
  void reportTargets(Progress progress) {
    for (Covariate covariate : rows.design().covariates()) {
      String name = covariate.column();
      if (covariate.levels().isEmpty()) {
        continue;
      }
      Optional<Attribute> attribute = attribute(name);
      if (rows.design().platforms().equals(Optional.of(covariate)) && !inTable(name)) {
        progress.info(
            "The targets name no platform, so each is taken as '%s', the reference. For another,"
                + " give --set %s=NAME.",
            covariate.levels().get(0), name);
      } else if (attribute.isEmpty() && !inTable(name)) {
        String message =
            String.format(
                "The targets have no '%1$s', so each is taken as '%2$s', the commonest level in the"
                    + " fit. For another, add that column or give --set %1$s=LEVEL.",
                name, covariate.levels().get(0));
        progress.report(
            rows.domain().network().isPresent() ? Progress.Level.WARNING : Progress.Level.INFO,
            message);
      }
      List<String> unseen =
          attribute.map(Attribute::levels).orElse(List.of()).stream()
              .filter(level -> !covariate.levels().contains(level))
              .sorted()
              .toList();
      if (!unseen.isEmpty()) {
        progress.warn(
            "The fit had no rows for some values of '%s': %s%s.",
            name,
            unseen.stream()
                .limit(12)
                .map(
                    level ->
                        level
                            + covariate
                                .standIn(level)
                                .map(other -> " is taken as " + other)
                                .orElse(" gets no result"))
                .collect(Collectors.joining(", ")),
            unseen.size() > 12 ? ", and more" : "");
      }
    }
  }
}
