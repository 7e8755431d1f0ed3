package dev.whittle.model;

import dev.whittle.distributed.Input;
import dev.whittle.space.Embedding;
import dev.whittle.space.Space;
import dev.whittle.space.noncompact.Euclidean;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Any space of the {@linkplain Spaces registry}, located by its own coordinates.
 *
 * @param name the short form, from which a stored model makes the space again
 */
record SpaceDomain(String name, Space space) implements Domain {
  @Override
  public List<Input> coordinates(ColumnReader reader) {
    return PointColumns.checked(reader, space);
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return PointColumns.random(
        rows, seed, PointColumns.numbered(space.coordinates()), space::randomPoints);
  }

  @Override
  public Optional<Embedding> embedding() {
    return space instanceof Euclidean flat ? flat.embedding() : Optional.empty();
  }
}
