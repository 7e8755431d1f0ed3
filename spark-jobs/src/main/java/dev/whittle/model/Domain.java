package dev.whittle.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.space.Basis;
import dev.whittle.space.Embedding;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A space as tables see it: which columns locate a row, and what solves a model on it. */
public interface Domain {
  /** The name under which {@link Domains} knows it. */
  String name();

  Space space();

  /** The coordinates of each row. */
  List<Input> coordinates(ColumnReader reader);

  /** The form of this domain that a table's columns call for, where the user left that open. */
  default Domain suiting(ColumnReader reader) {
    return this;
  }

  /** The form of this domain that a resolution calls for. */
  default Domain serving(Resolution resolution) {
    return this;
  }

  /** Whether a value changes sign when its row is turned round, so that no trend makes sense. */
  default boolean isOriented() {
    return false;
  }

  /** The components of the field, if it is one of vectors. */
  default List<Components.Axis> axes() {
    return List.of();
  }

  /** Reports how far rows are moved to place them on the domain, if they are. */
  default void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {}

  /** The columns of ids whose text must not be taken for numbers. */
  default Set<String> textColumns(ColumnReader reader) {
    return Set.of();
  }

  /** The basis that a truncation asks for. Some domains need Spark to compute it. */
  default Basis basis(SparkSession spark, Truncation truncation, Progress progress) {
    return space().basis(truncation);
  }

  /** The solver without truncation, over a period of time if there is one. */
  default Solver<?> fullSolver(Settings settings, Optional<Period> period, Progress progress) {
    return LocalSolver.of(requireEmbedding(), period, settings);
  }

  /** The domain's place in Euclidean space, if its full resolution works by neighbours. */
  default Optional<Embedding> embedding() {
    return Optional.empty();
  }

  private Embedding requireEmbedding() {
    return embedding()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The space '%s' has no full resolution. Raise --rank instead.", name()));
  }

  /** Reads a length scale as a user writes it. */
  default double lengthscale(String text, Progress progress) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new BadInputException("--lengthscale must be a plain number here, not '%s'.", text)
          .because(e);
    }
  }

  /** The kilometres in a unit of length, if the domain lies on the Earth. */
  default OptionalDouble kilometresPerUnit() {
    return OptionalDouble.empty();
  }

  /** One uniformly random location for each row of a table. */
  Dataset<Row> randomLocations(Dataset<Long> rows, long seed);

  /** Every point of a finite domain. */
  default Dataset<Row> allLocations(SparkSession spark) {
    throw new BadInputException(
        "--all needs a graph or a mesh, but the model's space is the %s. Give --input or --grid.",
        name());
  }

  /** The roads to draw, if this domain has any. */
  default Optional<Network> network() {
    return Optional.empty();
  }

  /** Writes into a model's folder, and its description, whatever the name does not tell. */
  default void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {}
}
