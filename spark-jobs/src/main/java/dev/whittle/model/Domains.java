package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The registry of domains. */
public final class Domains {
  private Domains() {}

  /** The domain that {@code --space} names. */
  public static Domain named(String name) {
    if (name.equalsIgnoreCase(SphereDomain.NAME)) {
      return new SphereDomain();
    }
    if (name.equalsIgnoreCase(GraphDomain.NAME)) {
      throw new BadInputException("--space graph needs a graph. Give --graph or --spectrum.");
    }
    throw new BadInputException("--space '%s' is not known. Use %s.", name, SphereDomain.NAME);
  }

  /** The domain that a user's options name or imply. Only a graph asks for Spark. */
  public static Domain chosen(
      @Nullable String name, GraphSource graph, Supplier<SparkSession> spark, Progress progress) {
    if (!graph.isGiven()) {
      return named(Objects.requireNonNullElse(name, SphereDomain.NAME));
    }
    if (name != null && !name.equalsIgnoreCase(GraphDomain.NAME)) {
      throw new BadInputException(
          "--space %s takes no graph options. Leave out one or the other.", name);
    }
    return graph.open(spark, spark.get().sparkContext().hadoopConfiguration(), progress);
  }

  /** The domain that a model saved. */
  static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    String name = description.required("space").asText();
    return name.equals(GraphDomain.NAME)
        ? GraphDomain.restore(description, folder, spark)
        : named(name);
  }
}
