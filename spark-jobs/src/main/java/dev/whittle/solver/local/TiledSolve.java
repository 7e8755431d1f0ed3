package dev.whittle.solver.local;

import dev.whittle.Progress;
import dev.whittle.distributed.Exchange;
import dev.whittle.distributed.Parcel;
import dev.whittle.inference.field.CoarseField;
import dev.whittle.inference.field.FieldFit;
import dev.whittle.inference.field.FieldPart;
import dev.whittle.inference.field.FieldRequest;
import dev.whittle.inference.field.TileMap;
import dev.whittle.inference.field.TileSystem;
import dev.whittle.inference.field.VaryingVariance;
import dev.whittle.inference.local.CellTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Solves a field whose finer levels stay on the executors. A tile depends only on its cells and on
 * what was broadcast, so Spark can make a lost one again.
 */
final class TiledSolve {
  private static final int MOST_ROUNDS = 40;

  /** A field, and its tiles if it has any. */
  record Result(FieldFit fit, @Nullable FieldTiles tiles) {}

  private TiledSolve() {}

  static Result run(
      SparkSession spark,
      FieldRequest request,
      CellSet cells,
      VaryingVariance varying,
      Sizes sizes,
      Progress progress) {
    JavaRDD<Parcel<CellTable>> blocks = cells.blocks(spark);
    double share = sizes.coarseShare(cells.count());
    CellTable none =
        CellTable.empty(request.plan().kernel().embedding(), request.totals().channels());
    CoarseField coarse =
        new CoarseField(
            request,
            join(
                none,
                blocks
                    .map(table -> new Parcel<>(sample(table.open(), share, true)))
                    .collect()
                    .iterator()),
            sizes.tiles(cells.count()));
    Broadcast<Parcel<TileMap>> map = Parcel.broadcast(spark, coarse.map());
    int count = coarse.map().tiles();
    progress.info("Solving %,d cells in %,d tiles on the executors.", cells.count(), count);

    JavaRDD<Parcel<TileSystem>> systems =
        systems(blocks, share, none, map, Parcel.broadcast(spark, coarse.guess()))
            .persist(StorageLevel.DISK_ONLY());
    List<JavaRDD<?>> scratch = new ArrayList<>(List.of(systems));
    try {
      JavaRDD<Parcel<TileSystem.State>> states =
          systems.map(system -> new Parcel<>(system.open().first()));
      for (int round = 1; ; round++) {
        scratch.add(states.persist(StorageLevel.MEMORY_AND_DISK()));
        if (coarse.accepts(
            states.map(state -> new Parcel<>(state.open().report())).collect().stream()
                .map(Parcel::open)
                .toList())) {
          progress.info("The tiles and the coarse levels agree after %d round(s).", round);
          break;
        }
        if (round == MOST_ROUNDS) {
          throw request.plan().kernel().values().unsolvable();
        }
        Broadcast<Parcel<double[][]>> guess = Parcel.broadcast(spark, coarse.guess());
        states =
            systems
                .zip(states)
                .map(
                    pair ->
                        new Parcel<>(
                            pair._1()
                                .open()
                                .next(map.value().open(), pair._2().open(), guess.value().open())));
      }
      CoarseField.Settled settled = coarse.settle(varying);
      Broadcast<Parcel<CoarseField.Settled>> shared = Parcel.broadcast(spark, settled);
      JavaRDD<Parcel<FieldPart>> tiles =
          systems
              .zip(states)
              .map(
                  pair ->
                      new Parcel<>(
                          pair._1()
                              .open()
                              .finish(map.value().open(), pair._2().open(), shared.value().open())))
              .persist(StorageLevel.DISK_ONLY());
      tiles.count();
      return new Result(
          coarse.fit(settled, share), new FieldTiles(coarse.map().owners(), tiles, null));
    } finally {
      scratch.forEach(rdd -> rdd.unpersist(false));
    }
  }

  /** Sends the cells outside the coarse sample to their tiles, and factors each tile. */
  private static JavaRDD<Parcel<TileSystem>> systems(
      JavaRDD<Parcel<CellTable>> blocks,
      double share,
      CellTable none,
      Broadcast<Parcel<TileMap>> map,
      Broadcast<Parcel<double[][]>> start) {
    return Exchange.of(
            blocks,
            map.value().open().tiles(),
            table -> map.value().open().split(sample(table, share, false)))
        .mapPartitionsWithIndex(
            (tile, own) ->
                List.of(
                        new Parcel<>(
                            new TileSystem(
                                map.value().open(), tile, join(none, own), start.value().open())))
                    .iterator(),
            false);
  }

  /** The cells that are in the coarse sample, or else the others. */
  private static CellTable sample(CellTable table, double share, boolean coarse) {
    return table.where(
        cell -> CellSample.isAmong(table.points().hash(cell) << 32, share) == coarse);
  }

  private static CellTable join(CellTable none, Iterator<Parcel<CellTable>> pieces) {
    List<CellTable> tables = new ArrayList<>(List.of(none));
    pieces.forEachRemaining(piece -> tables.add(piece.open()));
    return CellTable.join(tables);
  }
}
