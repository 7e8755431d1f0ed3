package dev.whittle.ml;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.Domain;
import dev.whittle.io.table.Tables;
import dev.whittle.model.ResultColumn;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the stages share besides their parameters. */
public final class Stages {
  private static final Logger LOG = LoggerFactory.getLogger(GaussianProcess.class);

  /** In a pipeline, progress goes to Spark's log. */
  private static final Progress TO_LOG =
      (level, message) -> {
        if (level == Progress.Level.WARNING) {
          LOG.warn(message);
        } else {
          LOG.info(message);
        }
      };

  private static final ThreadLocal<Progress> LISTENER = ThreadLocal.withInitial(() -> TO_LOG);

  private Stages() {}

  /** Where the stages that this thread runs send their messages. */
  public static Progress progress() {
    return LISTENER.get();
  }

  /** Has them send their messages to another listener. */
  public static void listen(Progress listener) {
    LISTENER.set(listener);
  }

  /** The options that the parameters of each kind of stage are made from, by its class's name. */
  public static Map<String, List<Option<?>>> declarations() {
    return Map.of(
        "GaussianProcess",
        GaussianProcess.OPTIONS,
        "GaussianProcessModel",
        GaussianProcessModel.OPTIONS,
        "FourierFeatures",
        FourierFeatures.OPTIONS);
  }

  public static Domain domain(Options options, SparkSession spark) {
    return Domains.open(
        options, () -> spark, spark.sparkContext().hadoopConfiguration(), progress());
  }

  /** A schema with new columns, none of which may hide one that is there. */
  static StructType extended(StructType schema, List<ResultColumn> columns) {
    StructType extended = schema;
    for (ResultColumn column : columns) {
      extended = extended(extended, column.field());
    }
    return extended;
  }

  static StructType extended(StructType schema, StructField field) {
    if (Tables.find(schema, field.name()).isPresent()) {
      throw new BadInputException(
          "The output column '%s' exists already. Set another name for it.", field.name());
    }
    return schema.add(field);
  }
}
