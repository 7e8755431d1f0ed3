package dev.whittle.domain;

import static org.apache.spark.sql.functions.asin;
import static org.apache.spark.sql.functions.degrees;
import static org.apache.spark.sql.functions.rand;

import dev.whittle.space.Space;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The globe, located by longitude and latitude. */
public final class SphereDomain implements Domain {
  public static final String NAME = "sphere";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return Sphere.earth();
  }

  @Override
  public Location locate(ColumnReader reader) {
    return new Location(reader.lonLat(), reader.columnsOf(List.of(Role.LON, Role.LAT)));
  }

  @Override
  public Optional<Geography> geography() {
    return Optional.of(Geography.EARTH);
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    return rows.select(
        rand(seeds.nextLong()).multiply(360).minus(180).as("lon"),
        degrees(asin(rand(seeds.nextLong()).multiply(2).minus(1))).as("lat"));
  }
}
