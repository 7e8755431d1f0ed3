package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.LazyBroadcast;
import dev.whittle.distributed.Parcel;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.RoadAttributes;
import dev.whittle.graph.snap.Placer;
import dev.whittle.graph.snap.ProbeMatcher;
import dev.whittle.io.Failures;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Places a table's positions, headings and ways on a network, and says how well they fitted. */
final class GraphSnapping {
  // The numbers that placing a row gives.
  private static final int SITE = 0;
  private static final int OFF_ROAD = 1;
  private static final int MOVED = 2;
  private static final int LINK = 3;
  private static final int AMBIGUOUS = 4;
  private static final int CONTRARY = 5;

  private final Network network;
  private final double maxSnap;
  private final LazyBroadcast<Placer> placer;
  private final LazyBroadcast<ProbeMatcher> matcher;

  /**
   * What a table says of where its rows are.
   *
   * @param placed whether it has longitudes and latitudes
   */
  record Probes(
      ColumnReader reader,
      boolean placed,
      Optional<StructField> heading,
      Optional<StructField> way) {}

  GraphSnapping(Supplier<SparkSession> spark, Network network, double maxSnap, double[] traffic) {
    this.placer = new LazyBroadcast<>(spark, () -> new Placer(network.roads(), !network.onNodes()));
    this.matcher = new LazyBroadcast<>(spark, () -> new ProbeMatcher(network, traffic));
    this.network = network;
    this.maxSnap = maxSnap;
  }

  /** The index of each row's site: NaN if its position is missing, or −1 if invalid. */
  Column index(Probes probes) {
    return place(probes, probes.reader.skipsInvalid()).getItem(SITE);
  }

  /** The link of each row that fits one clearly, and otherwise −1 or null. It refuses no row. */
  Column link(Probes probes) {
    Column place = place(probes, true);
    return when(
        place.getItem(AMBIGUOUS).plus(place.getItem(CONTRARY)).equalTo(0), place.getItem(LINK));
  }

  /** How many rows each link gets. It refuses no row. */
  double[] traffic(Dataset<Row> table, Probes probes) {
    double[] counts = new double[network.roads().links().count()];
    Failures.unwrapping(
            () ->
                table
                    .groupBy(place(probes, true).getItem(LINK).as("link"))
                    .count()
                    .filter(col("link").geq(0))
                    .collectAsList())
        .forEach(row -> counts[(int) row.getDouble(0)] = (double) row.getLong(1));
    return counts;
  }

  /** Reports the distances, from a pass of its own, so that no row counts twice. */
  void survey(Dataset<Row> table, Probes probes, Progress progress) {
    Column offRoad = col("place").getItem(OFF_ROAD);
    Column moved = col("place").getItem(MOVED);
    Column kept = col("place").getItem(SITE).between(0, Integer.MAX_VALUE);
    Column far = col("place").getItem(SITE).equalTo(-1).and(offRoad.gt(maxSnap));
    Row row =
        Failures.unwrapping(
            () ->
                table
                    .select(place(probes, probes.reader.skipsInvalid()).as("place"))
                    .agg(
                        count(when(kept, lit(1))),
                        avg(when(kept, offRoad)),
                        max(when(kept, offRoad)),
                        avg(when(kept, moved)),
                        max(when(kept, moved)),
                        count(when(far, lit(1))),
                        max(when(far, offRoad)),
                        count(when(col("place").getItem(AMBIGUOUS).gt(0), lit(1))),
                        count(when(col("place").getItem(CONTRARY).gt(0), lit(1))))
                    .first());
    if (row.getLong(0) > 0 && probes.placed) {
      String toNodes =
          network.onNodes()
              ? String.format(
                  Locale.ROOT,
                  " They move to nodes %,.1f m away on average, and at most %,.1f m.",
                  row.getDouble(3),
                  row.getDouble(4))
              : "";
      progress.info(
          "Snapped %,d row(s), which lie %,.1f m from the network on average, and at most %,.1f"
              + " m.%s",
          row.getLong(0), row.getDouble(1), row.getDouble(2), toNodes);
    }
    if (row.getLong(5) > 0) {
      progress.warn(
          "%,d row(s) lie beyond --max-snap, up to %,.0f m from the network, and count as invalid.",
          row.getLong(5), row.getDouble(6));
    }
    reportDoubts(probes, row.getLong(7), row.getLong(8), progress);
  }

  private void reportDoubts(Probes probes, long ambiguous, long contrary, Progress progress) {
    if (ambiguous > 0 && !probes.placed) {
      progress.warn(
          "%,d row(s) name a way that has several %s. Each is put on the longest, in the way's own"
              + " direction unless a heading says otherwise. To choose, add lon and lat, or source"
              + " and target.",
          ambiguous, network.kind().plural());
    } else if (ambiguous > 0 && probes.heading.isEmpty() && network.isDirected()) {
      progress.warn(
          "%,d row(s) are ambiguous: with no heading, they suit another road or the other direction"
              + " as well. Each is put on just one. Give --bearing a column of headings.",
          ambiguous);
    } else if (probes.heading.isPresent()) {
      progress.info(
          "With the headings in '%s', %,d row(s) are ambiguous: another road suits them nearly as"
              + " well.",
          probes.heading.get().name(), ambiguous);
    }
    if (contrary > 0) {
      progress.warn(
          "%,d row(s) head across or against the traffic of every road near them, and are put on"
              + " the likeliest. Headings must be in degrees east of north.",
          contrary);
    }
  }

  /** An array of the numbers of each row. */
  private Column place(Probes probes, boolean skip) {
    if (probes.way.isPresent() && network.attributes().find(RoadAttributes.WAY).isEmpty()) {
      throw new BadInputException(
          "Column '%s' names ways, but the graph has no way ids. Name their column with"
              + " --edge-columns way=COL, or locate the rows otherwise.",
          probes.way.get().name());
    }
    ColumnReader reader = probes.reader;
    Column none = lit(Double.NaN);
    List<Input> inputs =
        new ArrayList<>(
            probes.placed
                ? reader.lonLat()
                : Collections.nCopies(2, new Input(none, Input.Range.any(Role.WAY.key()))));
    inputs.add(
        probes
            .heading
            .map(
                field ->
                    reader.bearing(
                        field,
                        new Input.Range(
                            field.name(),
                            -360,
                            360,
                            "is not a heading in degrees. If it is a fill value, give it to"
                                + " --fill.")))
            .orElse(new Input(none, Input.Range.any(Role.BEARING.key()))));
    boolean bare = !network.isDirected() && probes.heading.isEmpty() && probes.way.isEmpty();
    Placing placing =
        new Placing(
            bare ? placer.get() : null,
            bare ? null : matcher.get(),
            inputs.stream().map(Input::range).toList(),
            probes.way.orElse(null),
            maxSnap,
            skip);
    return udf(placing, DataTypes.createArrayType(DataTypes.DoubleType, false))
        .apply(
            inputs.get(0).values(),
            inputs.get(1).values(),
            inputs.get(2).values(),
            probes
                .way
                .map(field -> Tables.column(field.name()))
                .orElse(lit(null))
                .cast(DataTypes.StringType));
  }

  /**
   * Places one row, with whichever of the two it has.
   *
   * @param ranges those of the longitude, the latitude and the heading
   */
  private record Placing(
      @Nullable Broadcast<Parcel<Placer>> placer,
      @Nullable Broadcast<Parcel<ProbeMatcher>> matcher,
      List<Input.Range> ranges,
      @Nullable StructField ways,
      double limit,
      boolean skip)
      implements UDF4<
          @Nullable Double, @Nullable Double, @Nullable Double, @Nullable String, double[]> {
    @Override
    public double[] call(
        @Nullable Double east,
        @Nullable Double north,
        @Nullable Double heading,
        @Nullable String way) {
      double[] given =
          Stream.of(east, north, heading)
              .mapToDouble(value -> Objects.requireNonNullElse(value, Double.NaN))
              .toArray();
      for (int k = 0; k < given.length; k++) {
        Input.Range range = ranges.get(k);
        if (given[k] < range.min() || given[k] > range.max()) {
          return refuse(range.column(), given[k] + " " + range.remedy(), 0);
        }
      }
      List<Integer> links = List.of();
      if (ways != null && way != null && !Cells.isMissing(way)) {
        links =
            Objects.requireNonNull(matcher)
                .value()
                .open()
                .network()
                .linksWith(RoadAttributes.WAY, GraphIds.id(ways, way));
        if (links.isEmpty()) {
          return refuse(ways.name(), "'" + way + "' is not a drivable way of the graph", 0);
        }
      }
      if (Double.isNaN(given[0] + given[1]) && links.isEmpty()) {
        return new double[] {Double.NaN, 0, 0, Links.NONE, 0, 0};
      }
      ProbeMatcher.Match match =
          placer != null
              ? new ProbeMatcher.Match(
                  placer.value().open().place(given[0], given[1]),
                  Links.NONE,
                  ProbeMatcher.Fit.CLEAR)
              : Objects.requireNonNull(matcher)
                  .value()
                  .open()
                  .match(given[0], given[1], given[2], links, limit);
      Placer.Place place = match.place();
      // Rounding puts a point of a road a few nanometres beside it.
      if (place.offRoad() > limit + 1e-6) {
        return refuse(
            ranges.get(0).column(),
            String.format(
                Locale.ROOT,
                "lon %s, lat %s is %,.0f m from %s, beyond the %,.0f m that --max-snap allowed the"
                    + " fit. Check that the two are not swapped.",
                east,
                north,
                place.offRoad(),
                links.isEmpty() ? "the network" : "the way " + way,
                limit),
            place.offRoad());
      }
      return new double[] {
        place.index(),
        place.offRoad(),
        place.moved(),
        match.link(),
        match.fit() == ProbeMatcher.Fit.AMBIGUOUS ? 1 : 0,
        match.fit() == ProbeMatcher.Fit.CONTRARY ? 1 : 0
      };
    }

    private double[] refuse(String column, String problem, double metres) {
      if (skip) {
        return new double[] {-1, metres, 0, Links.NONE, 0, 0};
      }
      throw Failures.badCell(column, problem);
    }
  }
}
