package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** The registry of domains. */
public final class Domains {
  private Domains() {}

  /** The domain that {@code --space} names. */
  public static Domain named(String name) {
    if (name.equalsIgnoreCase(SphereDomain.NAME)) {
      return new SphereDomain();
    }
    throw new BadInputException("--space '%s' is not known. Use %s.", name, SphereDomain.NAME);
  }

  /** The domain that a model saved. */
  static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    return named(description.required("space").asText());
  }
}
