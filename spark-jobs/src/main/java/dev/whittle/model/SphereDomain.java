package dev.whittle.model;

import static org.apache.spark.sql.functions.asin;
import static org.apache.spark.sql.functions.degrees;
import static org.apache.spark.sql.functions.rand;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.space.Embedding;
import dev.whittle.space.Space;
import dev.whittle.space.sphere.Sphere;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The globe, located by longitude and latitude. */
final class SphereDomain implements Domain {
  static final String NAME = "sphere";

  private static final Pattern LENGTH =
      Pattern.compile("([-+]?[0-9]*\\.?[0-9]+(?:e[-+]?[0-9]+)?) *(km|rad|)");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return Sphere.earth();
  }

  @Override
  public Optional<Embedding> embedding() {
    return Optional.of(Sphere.earth().embedding());
  }

  @Override
  public List<Input> coordinates(ColumnReader reader) {
    return reader.lonLat();
  }

  @Override
  public double lengthscale(String text, Progress progress) {
    Matcher length = LENGTH.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!length.matches()) {
      throw new BadInputException(
          "--lengthscale '%s' is not a length such as 500km or 0.1rad.", text);
    }
    double value = Double.parseDouble(length.group(1));
    if (length.group(2).isEmpty() && value > 2 * Math.PI) {
      progress.warn(
          "--lengthscale %1$s is taken as radians, more than once around the globe. For kilometres,"
              + " write %1$skm.",
          text);
    }
    return length.group(2).equals("km") ? value / Sphere.EARTH_RADIUS_KM : value;
  }

  @Override
  public OptionalDouble kilometresPerUnit() {
    return OptionalDouble.of(Sphere.EARTH_RADIUS_KM);
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    return rows.select(
        rand(seeds.nextLong()).multiply(360).minus(180).as("lon"),
        degrees(asin(rand(seeds.nextLong()).multiply(2).minus(1))).as("lat"));
  }
}
