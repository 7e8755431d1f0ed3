package dev.whittle.ml;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.Domain;
import dev.whittle.io.table.Tables;
import dev.whittle.model.ResultColumn;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the stages share besides their parameters. */
final class Stages {
  private static final Logger LOG = LoggerFactory.getLogger(GaussianProcess.class);

  /** In a pipeline, progress goes to Spark's log. */
  static final Progress PROGRESS =
      (level, message) -> {
        if (level == Progress.Level.WARNING) {
          LOG.warn(message);
        } else {
          LOG.info(message);
        }
      };

  private Stages() {}

  static Domain domain(Options options, SparkSession spark) {
    return Domains.open(options, () -> spark, spark.sparkContext().hadoopConfiguration(), PROGRESS);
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
