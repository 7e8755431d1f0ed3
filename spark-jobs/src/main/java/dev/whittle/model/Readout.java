package dev.whittle.model;

import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** What a model can add to a table of targets. */
public interface Readout {
  /**
   * The new columns, for a scalar field. They follow from the design, so they are known before the
   * fit.
   */
  List<ResultColumn> columns(Domain domain, Design design);

  /** Works them out, from blocks that {@link BoundTable#targets} gives. */
  BlockFunction function(FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape);

  /**
   * Whether its rows are observations, which share their platform's correlated error with the
   * fit's.
   */
  default boolean isOfObservations() {
    return false;
  }

  /** The new columns at these targets: a vector has some for each component. */
  default List<ResultColumn> columnsAt(BoundTable targets) {
    return ResultColumn.along(targets.axes(), columns(targets.domain(), targets.design()));
  }
}
