package dev.whittle.model;

import dev.whittle.linalg.Netlib;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** How a model was made, as text by topic. */
public record Provenance(Map<String, String> entries) {
  /** The software and the time of this run, and the unit of the values if the file gave one. */
  static Provenance now(SparkSession spark, StructField value) {
    Provenance provenance =
        new Provenance(Map.of())
            .with("whittle", version())
            .with("spark", spark.version())
            .with("blas", Netlib.description())
            .with("created", time());
    return value.metadata().contains("units")
        ? provenance.with("units", value.metadata().getString("units"))
        : provenance;
  }

  static String time() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  }

  /** The version of this jar. */
  public static String version() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** A copy with one more entry. */
  public Provenance with(String topic, String text) {
    Map<String, String> more = new LinkedHashMap<>(entries);
    more.put(topic, text);
    return new Provenance(Collections.unmodifiableMap(more));
  }

  /** The unit of the values, if it is known. */
  public Optional<String> units() {
    return Optional.ofNullable(entries.get("units"));
  }
}
