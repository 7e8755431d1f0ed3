package dev.whittle.solver.local;

import dev.whittle.distributed.Exchange;
import dev.whittle.distributed.Parcel;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.io.Failures;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/**
 * Cells on the executors, where each cube is in one partition.
 *
 * @param cells one table for each partition
 */
record SpreadCells(
    Embedding embedding, JavaRDD<Parcel<CellTable>> cells, double side, long count, Totals totals)
    implements CellSet {
  private static final String FOLDER = "cells";
  private static final String SIZES = "cells.spread";

  /** A task averages up to this many cells before it sends them on, and receives about as many. */
  private static final int CELLS_PER_TASK = 500_000;

  /**
   * Averages blocks of rows or of finer cells, whose channels have the totals' shifts taken off.
   *
   * @param most a bound on the cells that will result
   */
  static SpreadCells average(
      Embedding embedding,
      JavaRDD<Parcel<CellTable>> blocks,
      double side,
      double most,
      Totals totals) {
    double[] shifts = totals.shifts();
    int partitions = (int) Math.max(blocks.context().defaultParallelism(), most / CELLS_PER_TASK);
    JavaRDD<Parcel<CellTable>> combined =
        blocks.mapPartitions(own -> new Batches(embedding, side, shifts, CELLS_PER_TASK, own));
    JavaRDD<Parcel<CellTable>> cells =
        Exchange.of(combined, partitions, table -> byCube(embedding, side, partitions, table))
            .<Parcel<CellTable>>mapPartitions(
                own -> new Batches(embedding, side, shifts, Integer.MAX_VALUE, own))
            .persist(StorageLevel.MEMORY_AND_DISK());
    long count =
        Failures.unwrapping(
            () -> cells.map(table -> (long) table.open().count()).fold(0L, Long::sum));
    return new SpreadCells(embedding, cells, side, count, totals);
  }

  /** Averages tables, and gives a table whenever it has a batch of cells. */
  private static final class Batches implements Iterator<Parcel<CellTable>> {
    private final Embedding embedding;
    private final double side;
    private final double[] shifts;
    private final int batch;
    private final Iterator<Parcel<CellTable>> tables;

    Batches(
        Embedding embedding,
        double side,
        double[] shifts,
        int batch,
        Iterator<Parcel<CellTable>> tables) {
      this.embedding = embedding;
      this.side = side;
      this.shifts = shifts;
      this.batch = batch;
      this.tables = tables;
    }

    @Override
    public boolean hasNext() {
      return tables.hasNext();
    }

    @Override
    public Parcel<CellTable> next() {
      CellSketch sketch = new CellSketch(embedding, CellSketch.MOST_CELLS, side);
      do {
        sketch.add(tables.next().open(), shifts);
      } while (tables.hasNext() && sketch.count() < batch);
      return new Parcel<>(sketch.cells());
    }
  }

  private static Map<Integer, CellTable> byCube(
      Embedding embedding, double side, int partitions, CellTable table) {
    long[] hashes = CellSketch.cubeHashes(embedding, side, table.points());
    Map<Integer, IntStream.Builder> members = new HashMap<>();
    for (int cell = 0; cell < hashes.length; cell++) {
      members
          .computeIfAbsent(Math.floorMod(hashes[cell], partitions), first -> IntStream.builder())
          .add(cell);
    }
    return members.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey, own -> table.select(own.getValue().build().toArray())));
  }

  /** Some cells, with a share of their weight and with other shifts taken off. */
  static JavaRDD<Parcel<CellTable>> rescaled(
      JavaRDD<Parcel<CellTable>> blocks, double share, double[] from, double[] to) {
    return blocks.map(table -> new Parcel<>(table.open().rescaled(share, from, to)));
  }

  @Override
  public CellSet plus(CellSet other) {
    JavaRDD<Parcel<CellTable>> more =
        rescaled(other.blocks(SparkSession.active()), 1, other.totals().shifts(), totals.shifts());
    return average(
        embedding,
        cells.union(more),
        Math.max(side, other.side()),
        (double) (count + other.count()),
        totals.plus(other.totals()));
  }

  @Override
  public CellSet times(double share) {
    return new SpreadCells(
        embedding,
        rescaled(cells, share, totals.shifts(), totals.shifts()),
        side,
        count,
        totals.times(share));
  }

  @Override
  public JavaRDD<Parcel<CellTable>> blocks(SparkSession spark) {
    return cells;
  }

  @Override
  public CellSketch overview(int limit) {
    CellSketch merged = CellSample.sketch(embedding, cells, limit, side, totals.shifts());
    return CellSketch.of(embedding, limit, merged.cells(), merged.side(), totals);
  }

  @Override
  public void store(NamedArrays arrays, ModelParts parts) {
    arrays.put(SIZES, cells.getNumPartitions(), (double) count);
    parts.write(FOLDER, cells, CellTable::store);
  }

  /** Reads what a {@link CellSet} stored. Cells in files are read only when they are needed. */
  static CellSet restore(
      Embedding embedding, int limit, Totals totals, NamedArrays arrays, ModelParts parts) {
    double side = arrays.get("cells.side")[0];
    int dimension = embedding.coordinates().size();
    int channels = totals.channels();
    if (!arrays.has(SIZES)) {
      CellTable held = CellTable.restore(arrays, dimension, channels);
      return new Held(
          embedding, CellSketch.of(embedding, Math.max(limit, held.count()), held, side, totals));
    }
    double[] sizes = arrays.get(SIZES);
    return new SpreadCells(
        embedding,
        parts.readAll(FOLDER, (int) sizes[0], own -> CellTable.restore(own, dimension, channels)),
        side,
        (long) sizes[1],
        totals);
  }
}
