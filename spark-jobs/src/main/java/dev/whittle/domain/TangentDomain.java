package dev.whittle.domain;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.space.Space;
import dev.whittle.space.tangent.TangentSphere;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.PointColumns;
import dev.whittle.table.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Vector fields on the globe. A row is the component along a bearing, or those east and north. */
public final class TangentDomain implements Domain {
  public static final String NAME = "tangent";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return new TangentSphere();
  }

  @Override
  public Location locate(ColumnReader reader) {
    List<Input> inputs = new ArrayList<>(reader.lonLat());
    StructField bearing =
        reader
            .find(Role.BEARING)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "A vector field needs its eastward and northward columns, as in --value"
                            + " u,v, or else --bearing. The input has: %s.",
                        String.join(", ", reader.schema().fieldNames())));
    inputs.add(
        reader.bearing(
            bearing, new Input.Range(bearing.name(), -720, 720, "is not a bearing in degrees")));
    return new Location(inputs, reader.columnsOf(List.of(Role.LON, Role.LAT, Role.BEARING)));
  }

  @Override
  public boolean isOriented() {
    return true;
  }

  @Override
  public List<Axis> axes() {
    return List.of(new Axis("u", 90), new Axis("v", 0));
  }

  @Override
  public Optional<Geography> geography() {
    return Optional.of(Geography.EARTH);
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return PointColumns.random(rows, seed, List.of("lon", "lat", "bearing"), space()::randomPoints);
  }
}
