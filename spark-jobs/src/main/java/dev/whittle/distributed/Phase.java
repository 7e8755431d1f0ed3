package dev.whittle.distributed;

import dev.whittle.io.Failures;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/** The long parts of the work. Their Spark jobs carry a description, which Spark's UI shows. */
public enum Phase {
  SPECTRUM,
  PASS,
  SOLVE;

  /** The local property that holds a job's description. */
  public static final String PROPERTY = "spark.job.description";

  public String description() {
    return "Whittle: " + name().toLowerCase(Locale.ROOT);
  }

  /** Runs Spark work under this description. Bad input that a task met is thrown unwrapped. */
  public <T> T run(SparkSession spark, Supplier<T> work) {
    SparkContext context = spark.sparkContext();
    String outer = context.getLocalProperty(PROPERTY);
    context.setLocalProperty(PROPERTY, description());
    try {
      return Failures.unwrapping(work);
    } finally {
      context.setLocalProperty(PROPERTY, outer);
    }
  }
}
