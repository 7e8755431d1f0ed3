package dev.whittle.table;

import dev.whittle.catalog.LocationOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.io.input.Spellings;
import dev.whittle.option.Option;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** What a column is for, and the names under which it is found unasked. */
public enum Role {
  LON(LocationOptions.LON, Spellings.LONGITUDE.toArray(String[]::new)),
  LAT(LocationOptions.LAT, Spellings.LATITUDE.toArray(String[]::new)),
  NODE(LocationOptions.NODE, "node", "node_id", "nodeid", "osmid", "vertex", "sensor", "sensor_id"),
  SOURCE(LocationOptions.SOURCE, "source", "from", "u", "src"),
  TARGET(LocationOptions.TARGET, "target", "to", "v", "dst"),
  EDGE(LocationOptions.EDGE, "edge", "edge_id", "segment", "segment_id"),
  KEY(LocationOptions.KEY, "key"),
  WAY(LocationOptions.WAY, "way", "way_id", "osm_way_id"),
  /** The columns of a point, with commas between. */
  COORDINATES(LocationOptions.COORDINATES),
  BEARING(LocationOptions.BEARING, "bearing"),
  TIME(ObservationOptions.TIME),
  REPLICATES(ObservationOptions.REPLICATES),
  VALUE(ObservationOptions.VALUE),

  /** The column of the derivative in each direction, with commas between. */
  DERIVATIVES(ObservationOptions.DERIVATIVES),
  ERROR(ObservationOptions.ERROR),
  PLATFORM(ObservationOptions.PLATFORM),
  OFFSET(ObservationOptions.OFFSET);

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> spellings;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Option<String> option;

  Role(Option<String> option, String... spellings) {
    this.option = option;
    this.spellings = List.of(spellings);
  }

  /** Its name in options and stored models. */
  public String key() {
    return option.key();
  }

  /** The option that names its column. */
  public Option<String> option() {
    return option;
  }

  public String flag() {
    return option.flag();
  }

  /** The column with a usual spelling, in any letter case and with any unit in brackets. */
  public Optional<StructField> guess(StructType schema) {
    return spellings.stream()
        .flatMap(spelling -> Arrays.stream(schema.fields()).filter(f -> bare(f).equals(spelling)))
        .findFirst();
  }

  private static String bare(StructField field) {
    return field.name().replaceFirst("[(\\[].*", "").strip().toLowerCase(Locale.ROOT);
  }
}
