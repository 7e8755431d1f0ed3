package dev.whittle.distributed;

import dev.whittle.space.Observations;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The usable rows of a table, kept on the executors as shuffled blocks for many passes. What memory
 * cannot hold goes to disk.
 */
public final class CachedRows implements AutoCloseable {
  private final SparkSession spark;
  private final JavaRDD<Parcel<Observations>> blocks;

  /** Nothing is read before the first pass. */
  public CachedRows(Rows rows) {
    spark = rows.spark();
    blocks =
        rows.<Parcel<Observations>>mapPartitions(
                partition -> {
                  List<Parcel<Observations>> kept = new ArrayList<>();
                  partition.read(block -> kept.add(new Parcel<>(shuffled(block))));
                  return kept.iterator();
                })
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private static Observations shuffled(Observations block) {
    int[] order = IntStream.range(0, block.count()).toArray();
    MathArrays.shuffle(order, new JDKRandomGenerator((int) block.points().hash(0)));
    return block.select(order);
  }

  /** What some partitions gave: nothing, if the batch has no row there. */
  private record Part<R extends Serializable>(@Nullable R summary) implements Serializable {
    Part<R> plus(Part<R> other, Pass.Fold<R> fold) {
      return summary == null
          ? other
          : other.summary == null ? this : new Part<>(fold.merge(summary, other.summary));
    }
  }

  /** Folds one of some disjoint random batches, unless it has no rows. */
  public <R extends Serializable> Optional<R> fold(Pass.Fold<R> fold, int batch, int batches) {
    Broadcast<Parcel<Pass.Fold<R>>> shared = Parcel.broadcast(spark, fold);
    JavaRDD<Parcel<Part<R>>> parts =
        blocks.mapPartitions(
            partition ->
                List.of(new Parcel<>(fold(partition, shared.value().open(), batch, batches)))
                    .iterator());
    try {
      return Optional.ofNullable(
          Phase.PASS
              .run(
                  spark,
                  () ->
                      parts.treeReduce(
                          (a, b) -> new Parcel<>(a.open().plus(b.open(), shared.value().open()))))
              .open()
              .summary());
    } finally {
      shared.unpersist();
    }
  }

  private static <R extends Serializable> Part<R> fold(
      Iterator<Parcel<Observations>> partition, Pass.Fold<R> fold, int batch, int batches) {
    Pass.Fold.Task<R> task = fold.newTask();
    boolean any = false;
    while (partition.hasNext()) {
      Observations block = partition.next().open();
      // Each block begins at another batch, so that small blocks do not all fall in the last.
      long turn = Math.floorMod(batch + (block.points().hash(0) >> 1), (long) batches);
      int from = (int) (turn * block.count() / batches);
      int to = (int) ((turn + 1) * block.count() / batches);
      if (to > from) {
        task.add(batches == 1 ? block : block.slice(from, to));
        any = true;
      }
    }
    return new Part<>(any ? task.finish() : null);
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
