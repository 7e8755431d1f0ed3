package dev.whittle.job.source;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.Progress;
import dev.whittle.catalog.FileOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.io.input.Spellings;
import dev.whittle.io.table.Tables;
import dev.whittle.model.FittedModel;
import dev.whittle.table.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Reads the pixels of an L2P or L3 file as the GHRSST Data Specification means them to be used. */
final class Ghrsst {
  private static final String GRADE = "quality_level";
  private static final String BIAS = "sses_bias";
  private static final String ERROR = "sses_standard_deviation";

  private Ghrsst() {}

  /**
   * Leaves out the pixels of bad grade, takes off the bias and uses the stated errors. A run that
   * filters on the grade or has the bias as its offset has taken those in hand, and is left as it
   * is, unless it asks or its model was corrected.
   *
   * @param model the model that the rows are for, if it has been fitted
   */
  static Source correct(
      Source source, StructField value, @Nullable FittedModel model, Progress progress) {
    if (!value.name().equalsIgnoreCase("sea_surface_temperature")
        || !(source.has(GRADE) || source.has(BIAS))) {
      return source;
    }
    Map<Role, String> remembered = model == null ? Map.of() : model.design().columns();
    boolean offset =
        BIAS.equalsIgnoreCase(
            source.options().find(ObservationOptions.OFFSET).orElse(remembered.get(Role.OFFSET)));
    boolean asked = source.options().has(FileOptions.MIN_QUALITY);
    if (!asked
        && (offset || source.filtersOn(GRADE))
        && (model == null || model.provenance().source().corrections() == null)) {
      progress.info(
          "%s is read as it is stored, because the options name %s. With --min-quality its grades,"
              + " biases and errors are all used.",
          source.name(), offset ? BIAS : GRADE);
      return source;
    }
    List<String> done = new ArrayList<>();
    Source result = source;
    if (source.has(GRADE) && (asked || !source.filtersOn(GRADE))) {
      int least = source.options().get(FileOptions.MIN_QUALITY);
      result = result.with(result.table().filter(col(GRADE).isNull().or(col(GRADE).geq(least))));
      done.add("pixels of " + GRADE + " below " + least + " are left out");
      SourceChecks.warnIfLacked(source, GRADE, "so none of their pixels is left out", progress);
    }
    Column values = Tables.column(value.name());
    if (source.has(BIAS) && !offset) {
      values = values.minus(coalesce(col(BIAS), lit(0)));
      done.add(BIAS + " is taken off");
      SourceChecks.warnIfLacked(source, BIAS, "so their pixels keep any bias", progress);
    }
    boolean everywhere =
        Tables.find(source.table().schema(), ERROR)
            .filter(field -> !field.metadata().contains(Spellings.LACKED_BY))
            .isPresent();
    if (everywhere
        && !source.options().has(ObservationOptions.ERROR)
        && (model == null || remembered.containsKey(Role.ERROR))) {
      result = result.with(ObservationOptions.ERROR, ERROR);
      done.add(ERROR + " is each pixel's error");
    }
    if (done.isEmpty()) {
      return source;
    }
    progress.info("%s: %s. --as-stored does none of that.", source.name(), String.join("; ", done));
    return result.corrected(value, values, String.join("; ", done));
  }
}
