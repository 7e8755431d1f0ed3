package dev.whittle.job.source;

import static org.apache.spark.sql.functions.col;

import dev.whittle.Progress;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.io.Failures;
import dev.whittle.io.Unit;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.Tables;
import dev.whittle.model.Provenance;
import dev.whittle.model.Units;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The columns of values of several sources, as one.
 *
 * @param units the unit that they are converted to, if any has one
 */
record JoinedValues(List<Source> sources, List<ColumnReader> readers, @Nullable String units) {
  StructField field(int source) {
    return Tables.require(
        sources.get(source).table().schema(),
        readers.get(source).names(Role.VALUE).get(0),
        Role.VALUE.flag());
  }

  /**
   * The values' unit, and what their sources say of them. Temperatures of the skin and of the bulk
   * blend into plain ones of the surface.
   */
  Metadata metadata() {
    MetadataBuilder metadata = new MetadataBuilder();
    Optional.ofNullable(units).ifPresent(known -> metadata.putString(Unit.KEY, known));
    Function<String, List<String>> distinct =
        key ->
            IntStream.range(0, sources.size())
                .mapToObj(s -> field(s).metadata())
                .filter(own -> own.contains(key))
                .map(
                    own ->
                        own.getString(key)
                            .replaceFirst(
                                "^sea_surface_\\w+_temperature$", "sea_surface_temperature"))
                .distinct()
                .toList();
    Optional.of(distinct.apply(Provenance.Source.STANDARD_NAME))
        .filter(names -> names.size() == 1)
        .ifPresent(names -> metadata.putString(Provenance.Source.STANDARD_NAME, names.get(0)));
    Optional.of(distinct.apply(Provenance.Source.CORRECTIONS))
        .filter(notes -> !notes.isEmpty())
        .ifPresent(
            notes -> metadata.putString(Provenance.Source.CORRECTIONS, String.join("; ", notes)));
    distinct.apply(NetcdfFiles.OBSERVED).stream()
        .findFirst()
        .ifPresent(time -> metadata.putString(NetcdfFiles.OBSERVED, time));
    return metadata.build();
  }

  /**
   * Says which sources are converted, and warns of one without a unit that lies far from the first
   * with one.
   */
  void reportUnits(Progress progress) {
    int yardstick =
        IntStream.range(0, sources.size())
            .filter(s -> readers.get(s).units() != null)
            .findFirst()
            .orElse(0);
    for (int s = 0; s < sources.size(); s++) {
      String own = readers.get(s).units();
      if (own != null && !Unit.between(own, units).equals(Optional.of(Unit.Change.NONE))) {
        progress.info(
            "Converting %s from %s to %s.", sources.get(s).name(), own, String.valueOf(units));
      } else if (own == null
          && s != yardstick
          && !sources.get(s).options().get(LikelihoodOptions.LIKELIHOOD).isClassifier()) {
        DescriptiveStatistics these = glimpse(s);
        DescriptiveStatistics others = glimpse(yardstick);
        if (Math.abs(these.getPercentile(50) - others.getPercentile(50))
            > Units.FAR * (these.getStandardDeviation() + others.getStandardDeviation())) {
          progress.warn(
              "%s states no unit, and its values are about %.4g where those of %s are about %.4g."
                  + " If they are in another unit, give --with units=UNIT after each --input that"
                  + " states none.",
              sources.get(s).name(),
              these.getPercentile(50),
              sources.get(yardstick).name(),
              others.getPercentile(50));
        }
      }
    }
  }

  private DescriptiveStatistics glimpse(int source) {
    Dataset<Row> values =
        sources
            .get(source)
            .table()
            .select(readers.get(source).lenient().measure(Role.VALUE, field(source)).as("value"));
    return new DescriptiveStatistics(
        Failures.unwrapping(
                () -> values.filter(col("value").between(-1e19, 1e19)).takeAsList(Units.GLIMPSE))
            .stream()
            .mapToDouble(row -> row.getDouble(0))
            .toArray());
  }
}
