package dev.whittle.domain;

import dev.whittle.space.Space;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.PointColumns;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Any space that needs no file, located by its own coordinates.
 *
 * @param name the short form, from which a stored model makes the space again
 */
public record SpaceDomain(String name, Space space) implements Domain {
  @Override
  public Location locate(ColumnReader reader) {
    return new Location(
        PointColumns.checked(reader, space), PointColumns.columns(reader, space.coordinates()));
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return PointColumns.random(
        rows, seed, PointColumns.numbered(space.coordinates()), space::randomPoints);
  }
}
