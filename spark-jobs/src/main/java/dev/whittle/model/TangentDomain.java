package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.space.Space;
import dev.whittle.space.tangent.TangentSphere;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Vector fields on the globe. A row is the component along a bearing, or those east and north. */
final class TangentDomain implements Domain {
  static final String NAME = "tangent";

  private final Domain globe = new SphereDomain();

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return new TangentSphere();
  }

  @Override
  public List<Input> coordinates(ColumnReader reader) {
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
        reader.input(
            bearing, new Input.Range(bearing.name(), -720, 720, "is not a bearing in degrees")));
    return inputs;
  }

  @Override
  public boolean isOriented() {
    return true;
  }

  @Override
  public List<Components.Axis> axes() {
    return List.of(new Components.Axis("u", 90), new Components.Axis("v", 0));
  }

  @Override
  public double lengthscale(String text, Progress progress) {
    return globe.lengthscale(text, progress);
  }

  @Override
  public OptionalDouble kilometresPerUnit() {
    return globe.kilometresPerUnit();
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return PointColumns.random(rows, seed, List.of("lon", "lat", "bearing"), space()::randomPoints);
  }
}
