package dev.whittle.job.source;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.Unit;
import dev.whittle.io.input.Angle;
import dev.whittle.io.input.Spellings;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** What reading a source must say, or settle, about its columns. */
public final class SourceChecks {
  private SourceChecks() {}

  /**
   * Refuses to lose a file's rows because it may call a column that every row needs by another
   * name.
   */
  static void requireInEveryFile(Source source, ColumnReader reader) {
    for (Role role : List.of(Role.LON, Role.LAT, Role.NODE, Role.TIME, Role.VALUE)) {
      boolean needed = role != Role.NODE || reader.expects(role) || reader.find(Role.LON).isEmpty();
      StructField field =
          needed && !reader.skipsInvalid() ? found(reader, role).orElse(null) : null;
      if (field != null && field.metadata().contains(Spellings.INSTEAD)) {
        throw new BadInputException(
            "%s has no column '%s', which the other files of %s have, but has %s. Give each"
                + " spelling an --input of its own, as in --with %s=NAME, or add --skip-invalid to"
                + " leave its rows out.",
            field.metadata().getString(Spellings.LACKED_BY),
            field.name(),
            source.name(),
            field.metadata().getString(Spellings.INSTEAD),
            role.key());
      }
    }
  }

  /** A column that is not there is refused by whatever needs it. */
  private static Optional<StructField> found(ColumnReader reader, Role role) {
    String named = reader.reading().columns().get(role);
    return named == null ? reader.find(role) : Tables.find(reader.schema(), named);
  }

  static void warnIfLacked(Source source, String column, String outcome, Progress progress) {
    Tables.find(source.table().schema(), column)
        .map(StructField::metadata)
        .filter(metadata -> metadata.contains(Spellings.LACKED_BY))
        .ifPresent(
            metadata ->
                progress.warn(
                    "The variable %s is not in %s, %s.",
                    column, metadata.getString(Spellings.LACKED_BY), outcome));
  }

  /**
   * Says how positions in another unit or sense are read. Under a heading such as "lon (W)", people
   * write 70 W as 70 and as -70.
   */
  static Source withAngles(Source source, ColumnReader reader, Progress progress) {
    Dataset<Row> table = source.table();
    for (Role role : List.of(Role.LON, Role.LAT)) {
      StructField field = found(reader, role).orElse(null);
      Angle angle = field == null ? Angle.DEGREES : Angle.of(field);
      String way = role == Role.LON ? "west" : "south";
      if (field != null && angle == Angle.REVERSED && isSigned(table, field, reader)) {
        progress.warn(
            "Column '%s' says %s, but has no value above zero. So negative values are taken as"
                + " %2$s.",
            field.name(), way);
        table =
            Tables.withMetadata(
                table,
                field.name(),
                new MetadataBuilder()
                    .withMetadata(field.metadata())
                    .withMetadata(Angle.IN_DEGREES)
                    .build());
      } else if (field != null && (angle == Angle.REVERSED || angle == Angle.RADIANS)) {
        progress.info(
            "Column '%s' is read as %s.",
            field.name(), angle == Angle.RADIANS ? "radians" : "degrees " + way);
      } else if (field != null && mayBeReversed(field)) {
        progress.warn(
            "Column '%s' is read as degrees %s. If it counts degrees %s, add '(%3$s)' to its name.",
            field.name(), role == Role.LON ? "east" : "north", way);
      }
    }
    return source.with(table);
  }

  private static boolean mayBeReversed(StructField field) {
    return Unit.of(field) == null
        && field.name().matches("(?i)lon\\w*[_ ]w(est)?|lat\\w*[_ ]s(outh)?");
  }

  /** Whether {@link #withAngles} has nothing to say or to settle. */
  public static boolean hasPlainAngles(ColumnReader reader) {
    return Stream.of(Role.LON, Role.LAT)
        .flatMap(role -> found(reader, role).stream())
        .allMatch(field -> Angle.of(field) == Angle.DEGREES && !mayBeReversed(field));
  }

  /** A declared unit is believed. A heading is not, if all its numbers have a sign already. */
  private static boolean isSigned(Dataset<Row> table, StructField field, ColumnReader reader) {
    return Angle.of("", Unit.of(field)) != Angle.REVERSED
        && Failures.unwrapping(
            () ->
                table
                    .filter(reader.lenient().numbers(field).between(Double.MIN_VALUE, 720))
                    .isEmpty());
  }
}
