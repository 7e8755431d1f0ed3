package dev.whittle.model;

import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.Netlib;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * How a model was made.
 *
 * @param updates empty until rows are added to the fitted model
 * @param stream empty unless a stream wrote the model
 */
public record Provenance(
    Software software,
    Instant created,
    Source source,
    Optional<Updates> updates,
    Optional<StreamPosition> stream) {

  /** The versions of Whittle and Spark, and the BLAS in words. */
  public record Software(String whittle, String spark, String blas) {}

  /**
   * The first rows. What is null is not known.
   *
   * @param where the condition that they had to meet
   * @param units the unit of their values
   * @param standardName what CF calls those
   * @param corrections what was done to them as their file's specification says, in words
   * @param observed the time that their files give them, in ISO 8601
   */
  public record Source(
      @Nullable String input,
      @Nullable String where,
      @Nullable String units,
      @Nullable String standardName,
      @Nullable String corrections,
      @Nullable String observed) {
    /** The key under which a column's metadata hold its standard name. */
    public static final String STANDARD_NAME = "standard_name";

    /** The key of its corrections. */
    public static final String CORRECTIONS = "whittle_corrections";

    /** What the column of values says of itself. */
    static Source of(ColumnReader reader, @Nullable String where) {
      Metadata metadata =
          reader.names(Role.VALUE).stream()
              .limit(1)
              .flatMap(name -> Tables.find(reader.schema(), name).stream())
              .findFirst()
              .map(StructField::metadata)
              .orElse(Metadata.empty());
      Function<String, @Nullable String> text =
          key -> metadata.contains(key) ? metadata.getString(key) : null;
      return new Source(
          null,
          where,
          reader.units(),
          reader.names(Role.VALUE).size() == 1 ? text.apply(STANDARD_NAME) : null,
          text.apply(CORRECTIONS),
          text.apply(NetcdfFiles.OBSERVED));
    }

    /** Rows of which only the name and the unit are known. */
    public static Source of(String input, String units) {
      return new Source(input, null, units, null, null, null);
    }
  }

  /** How many updates there were, and the time and the input of the last. */
  public record Updates(int count, Instant time, @Nullable String input) {}

  /** The stream's id, and the last of its batches that the model holds: −1 before the first. */
  public record StreamPosition(String id, long batch) {}

  /** That of a fit which ends now. */
  static Provenance now(SparkSession spark, Source source) {
    return new Provenance(
        new Software(version(), spark.version(), Netlib.description()),
        time(),
        source,
        Optional.empty(),
        Optional.empty());
  }

  private static Instant time() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }

  /** The version of this jar. */
  public static String version() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  public Provenance withInput(String input) {
    return with(
        new Source(
            input,
            source.where,
            source.units,
            source.standardName,
            source.corrections,
            source.observed));
  }

  public Provenance with(Source other) {
    return new Provenance(software, created, other, updates, stream);
  }

  public Provenance with(StreamPosition position) {
    return new Provenance(software, created, source, updates, Optional.of(position));
  }

  /** A copy after one more update, which ends now. */
  public Provenance updated(@Nullable String input) {
    Updates latest = new Updates(updates.map(Updates::count).orElse(0) + 1, time(), input);
    return new Provenance(software, created, source, Optional.of(latest), stream);
  }

  /** The unit of the values, if it is known. */
  public Optional<String> units() {
    return Optional.ofNullable(source.units);
  }
}
