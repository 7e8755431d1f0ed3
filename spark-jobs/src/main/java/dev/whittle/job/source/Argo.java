package dev.whittle.job.source;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import dev.whittle.Progress;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.io.table.Tables;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;

/** Reads a float's profiles as the Argo user's manual means them to be used. */
final class Argo {
  private static final String ADJUSTED = "_ADJUSTED";
  private static final String FLAG = "_QC";

  /** Of its reference table 2: probably bad, bad, and missing. */
  private static final Object[] BAD = {"3", "4", "9"};

  private Argo() {}

  /**
   * Takes adjusted values where there are any, and leaves out what is flagged as bad. A run that
   * filters on a flag has taken those in hand, and is left as it is.
   */
  static Source correct(Source source, StructField value, Progress progress) {
    String name = value.name();
    if (!source.has(name + FLAG) || !source.has("POSITION" + FLAG) || !source.has("JULD" + FLAG)) {
      return source;
    }
    if (source.filtersOn(FLAG)) {
      progress.info("%s is read as it is stored, because --where names a flag.", source.name());
      return source;
    }
    Column flag = Tables.column(name + FLAG);
    Column values = Tables.column(name);
    boolean adjusts = source.has(name + ADJUSTED) && source.has(name + ADJUSTED + FLAG);
    if (adjusts) {
      // In real-time mode the adjusted values and their flags are blank.
      Column adjusted = Tables.column(name + ADJUSTED + FLAG);
      Column isAdjusted = trim(adjusted).notEqual("");
      values = when(isAdjusted, Tables.column(name + ADJUSTED)).otherwise(values);
      flag = when(isAdjusted, adjusted).otherwise(flag);
    }
    Column bad = flag.isin(BAD).or(col("POSITION" + FLAG).isin(BAD));
    if (source.options().has(ObservationOptions.TIME)) {
      bad = bad.or(col("JULD" + FLAG).isin(BAD));
    }
    String done =
        (adjusts ? name + ADJUSTED + " is used where it is given; " : "")
            + "values and positions flagged 3, 4 or 9 are left out";
    progress.info("%s: %s. --as-stored does none of that.", source.name(), done);
    return source
        .with(source.table().filter(not(coalesce(bad, lit(false)))))
        .corrected(value, values, done);
  }
}
