package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The registry of domains. */
public final class Domains {
  private Domains() {}

  /**
   * A user's options for the space. What is null was not given.
   *
   * @param triangles the table of a complex's filled triangles
   */
  public record Choice(
      @Nullable String name,
      GraphSource graph,
      @Nullable String mesh,
      @Nullable String triangles) {}

  /** The domain that {@code --space} names, if that takes no file. */
  public static Domain named(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    return switch (name) {
      case SphereDomain.NAME -> new SphereDomain();
      case TangentDomain.NAME -> new TangentDomain();
      case GraphDomain.NAME ->
          throw new BadInputException("--space graph needs a graph. Give --graph or --spectrum.");
      default -> new SpaceDomain(name, Spaces.parse(name));
    };
  }

  /** Whether the space of this name holds vectors. */
  public static boolean hasVectors(String name) {
    return name.strip().equalsIgnoreCase(TangentDomain.NAME);
  }

  /** The domain that a user's options name or imply. Only one that has files asks for Spark. */
  public static Domain chosen(Choice choice, Supplier<SparkSession> spark, Progress progress) {
    String name = Objects.requireNonNullElse(choice.name(), "").strip().toLowerCase(Locale.ROOT);
    GraphSource graph = choice.graph();
    if (choice.triangles() != null && !FlowDomain.isCalled(name)) {
      throw new BadInputException("--triangles needs --space flows or --space hodge.");
    }
    if (choice.mesh() != null && !name.isEmpty() && !name.equals(MeshDomain.NAME)) {
      throw new BadInputException("--space %s takes no --mesh. Leave out one or the other.", name);
    }
    if (FlowDomain.isCalled(name)) {
      return FlowDomain.open(spark.get(), name, graph, choice.triangles(), progress);
    }
    boolean isMesh = choice.mesh() != null || name.equals(MeshDomain.NAME);
    if (!isMesh && !graph.isGiven()) {
      return named(name.isEmpty() ? SphereDomain.NAME : name);
    }
    if (!isMesh && !name.isEmpty() && !name.equals(GraphDomain.NAME)) {
      throw new BadInputException(
          "--space %s takes no graph options. Leave out one or the other.", name);
    }
    Configuration hadoop = spark.get().sparkContext().hadoopConfiguration();
    String spectrum = graph.spectrum();
    return isMesh || (spectrum != null && MeshDomain.isIn(spectrum, hadoop))
        ? MeshDomain.open(choice.mesh(), graph, spark, hadoop, progress)
        : graph.open(spark, hadoop, progress);
  }

  /** The domain that a model saved. */
  static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    String name = description.required("space").asText();
    return switch (name) {
      case GraphDomain.NAME -> GraphDomain.restore(description, folder, spark);
      case MeshDomain.NAME -> MeshDomain.restore(description, folder, spark);
      case FlowDomain.PLAIN, FlowDomain.HODGE -> FlowDomain.restore(name, folder, spark);
      default -> named(name);
    };
  }
}
