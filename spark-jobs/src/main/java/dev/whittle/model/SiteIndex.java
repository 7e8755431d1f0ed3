package dev.whittle.model;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Where a table's rows lie on a model's {@link Network}. */
public final class SiteIndex {
  private SiteIndex() {}

  /** Each row's node or segment, as an index. It is null, NaN or out of range if there is none. */
  public static Column of(FittedModel model, Dataset<Row> table, Reading reading) {
    return model.domain().coordinates(model.design().reader(table, reading)).get(0).values();
  }
}
