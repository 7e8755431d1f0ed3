package dev.whittle.io.input;

import org.apache.spark.sql.SparkSession;

/** How far an input is divided between tasks. */
public final class Splits {
  /**
   * Spark's setting for the least number of splits. Unset, that follows the executors of the
   * moment.
   */
  public static final String LEAST = "spark.sql.leafNodeDefaultParallelism";

  private Splits() {}

  /** That number, as Spark's own file sources find it. */
  public static int least(SparkSession spark) {
    return Integer.parseInt(
        spark.conf().get(LEAST, Integer.toString(spark.sparkContext().defaultParallelism())));
  }
}
