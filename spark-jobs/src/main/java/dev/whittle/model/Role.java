package dev.whittle.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** What a column is for, and the names under which it is found unasked. */
public enum Role {
  LON("lon", "longitude", "long", "lng", "londeg", "lon_deg", "nav_lon", "lon_e"),
  LAT("lat", "latitude", "latdeg", "lat_deg", "nav_lat", "lat_n"),
  NODE("node", "node_id", "nodeid", "osmid", "vertex", "sensor", "sensor_id"),
  SOURCE("source", "from", "u", "src"),
  TARGET("target", "to", "v", "dst"),
  EDGE("edge", "edge_id", "segment", "segment_id"),
  /** The columns of a point, with commas between. */
  COORDINATES,
  BEARING("bearing"),
  TIME,
  VALUE,

  /** The column of the derivative in each direction, with commas between. */
  DERIVATIVES,
  ERROR,
  OFFSET;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> spellings;

  Role(String... spellings) {
    this.spellings = List.of(spellings);
  }

  /** Its name in options and stored models. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String option() {
    return "--" + key();
  }

  /** The column with a usual spelling, in any letter case and with any unit in brackets. */
  Optional<StructField> guess(StructType schema) {
    return spellings.stream()
        .flatMap(spelling -> Arrays.stream(schema.fields()).filter(f -> bare(f).equals(spelling)))
        .findFirst();
  }

  private static String bare(StructField field) {
    return field.name().replaceFirst("[(\\[].*", "").strip().toLowerCase(Locale.ROOT);
  }
}
