package dev.whittle.benchmark;

import org.apache.spark.sql.SparkSession;

/**
 * The least that a Spark program can do with a table: start, and sum its columns if one is named.
 */
public final class PlainSum {
  private PlainSum() {}

  public static void main(String[] arguments) {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      if (arguments.length > 0) {
        System.out.println(
            spark
                .read()
                .parquet(arguments[0])
                .selectExpr("sum(lon)", "sum(lat)", "sum(value)")
                .first());
      }
    }
  }
}
