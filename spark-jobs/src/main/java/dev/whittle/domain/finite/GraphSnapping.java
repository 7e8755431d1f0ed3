package dev.whittle.domain.finite;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.LazyBroadcast;
import dev.whittle.distributed.Parcel;
import dev.whittle.domain.Network;
import dev.whittle.graph.Placer;
import dev.whittle.io.Failures;
import dev.whittle.table.ColumnReader;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Places a table's longitudes and latitudes on a network, and says how far they were moved. */
final class GraphSnapping {

  private final Network network;
  private final double maxSnap;
  private final LazyBroadcast<Placer> placer;

  GraphSnapping(Supplier<SparkSession> spark, Network network, double maxSnap) {
    this.placer =
        new LazyBroadcast<>(spark, () -> new Placer(network.roads(), network.onSegments()));
    this.network = network;
    this.maxSnap = maxSnap;
  }

  /** The index of each row's node or segment: NaN if its position is missing, or −1 if invalid. */
  Column index(ColumnReader reader) {
    return place(reader).getItem(0);
  }

  /** Reports the distances, from a pass of its own, so that no row counts twice. */
  void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    Column index = col("place").getItem(0);
    Column offRoad = col("place").getItem(1);
    Column moved = col("place").getItem(2);
    Column kept = index.between(0, Integer.MAX_VALUE);
    Column far = index.equalTo(-1).and(offRoad.gt(maxSnap));
    Row row =
        Failures.unwrapping(
            () ->
                table
                    .select(place(reader).as("place"))
                    .agg(
                        count(when(kept, lit(1))),
                        avg(when(kept, offRoad)),
                        max(when(kept, offRoad)),
                        avg(when(kept, moved)),
                        max(when(kept, moved)),
                        count(when(far, lit(1))),
                        max(when(far, offRoad)))
                    .first());
    if (row.getLong(0) > 0) {
      String toNodes =
          network.onSegments()
              ? ""
              : String.format(
                  Locale.ROOT,
                  " They move to nodes %,.1f m away on average, and at most %,.1f m.",
                  row.getDouble(3),
                  row.getDouble(4));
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
  }

  /** An array of the index, the metres to the network, and the metres moved. */
  private Column place(ColumnReader reader) {

    List<Input> position = reader.lonLat();
    Placing placing =
        new Placing(
            placer.get(),
            position.get(0).range(),
            position.get(1).range(),
            maxSnap,
            reader.skipsInvalid());
    return udf(placing, DataTypes.createArrayType(DataTypes.DoubleType, false))
        .apply(position.get(0).values(), position.get(1).values());
  }

  private record Placing(
      Broadcast<Parcel<Placer>> placer,
      Input.Range lons,
      Input.Range lats,
      double limit,
      boolean skip)
      implements UDF2<@Nullable Double, @Nullable Double, double[]> {
    @Override
    public double[] call(@Nullable Double lon, @Nullable Double lat) {
      if (lon == null || lat == null || lon.isNaN() || lat.isNaN()) {
        return new double[] {Double.NaN, 0, 0};
      }
      if (lon < lons.min() || lon > lons.max()) {
        return refuse(lons, lon + " " + lons.remedy(), 0);
      }
      if (lat < lats.min() || lat > lats.max()) {
        return refuse(lats, lat + " " + lats.remedy(), 0);
      }
      Placer.Place place = placer.value().open().place(lon, lat);
      // Rounding puts a point of a road a few nanometres beside it.
      if (place.offRoad() > limit + 1e-6) {
        return refuse(
            lons,
            String.format(
                Locale.ROOT,
                "lon %s, lat %s is %,.0f m from the network, beyond the %,.0f m that --max-snap"
                    + " allowed the fit. Check that the two are not swapped.",
                lon,
                lat,
                place.offRoad(),
                limit),
            place.offRoad());
      }
      return new double[] {place.index(), place.offRoad(), place.moved()};
    }

    private double[] refuse(Input.Range culprit, String problem, double metres) {
      if (skip) {
        return new double[] {-1, metres, 0};
      }
      throw Failures.badCell(culprit.column(), problem);
    }
  }
}
