package dev.whittle.distributed;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.Observations;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.StatisticsBuilder;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** One pass over observations: each partition folds its rows, and a tree merges the results. */
public final class Pass {
  private Pass() {}

  /** A summary of rows that can be built a block at a time, and merged. */
  public interface Fold<R extends Serializable> extends Serializable {
    /** The state of one task. */
    interface Task<R> {
      void add(Observations block);

      /** Called once, and only if a block has come. */
      R finish();
    }

    Task<R> newTask();

    R merge(R first, R second);
  }

  /** A pass's summary, and the count of its rows. */
  public record Result<R>(R summary, Tally tally) {}

  /**
   * What tasks send back.
   *
   * @param slowBlas why some task had no native BLAS, if one had none
   */
  private record Part<R extends Serializable>(
      @Nullable R summary, Tally tally, @Nullable String slowBlas) implements Serializable {
    Part<R> plus(Part<R> other, Fold<R> fold) {
      R merged =
          summary == null
              ? other.summary
              : other.summary == null ? summary : fold.merge(summary, other.summary);
      return new Part<>(
          merged, tally.plus(other.tally), slowBlas != null ? slowBlas : other.slowBlas);
    }
  }

  /** The statistics of all usable rows. The sketcher is broadcast once. */
  public static Result<Statistics> sketch(Rows rows, Sketcher sketcher, Progress progress) {
    return run(rows, new Sketching(sketcher), progress);
  }

  private record Sketching(Sketcher sketcher) implements Fold<Statistics> {
    @Override
    public Task<Statistics> newTask() {
      StatisticsBuilder builder = new StatisticsBuilder(sketcher);
      return new Task<>() {
        @Override
        public void add(Observations block) {
          builder.add(block);
        }

        @Override
        public Statistics finish() {
          return builder.build();
        }
      };
    }

    @Override
    public Statistics merge(Statistics first, Statistics second) {
      return first.plus(second);
    }
  }

  /** Folds all usable rows, and reports those that were not. */
  public static <R extends Serializable> Result<R> run(Rows rows, Fold<R> fold, Progress progress) {
    long start = System.nanoTime();
    Broadcast<Parcel<Fold<R>>> shared = Parcel.broadcast(rows.spark(), fold);
    JavaRDD<Parcel<Part<R>>> parts =
        rows.mapPartitions(
            partition -> List.of(new Parcel<>(fold(partition, shared.value().open()))).iterator());
    if (parts.getNumPartitions() == 0) {
      throw new BadInputException("The input has no rows.");
    }
    Part<R> whole;
    try {
      whole =
          Phase.PASS
              .run(
                  rows.spark(),
                  () ->
                      parts.treeReduce(
                          (a, b) -> new Parcel<>(a.open().plus(b.open(), shared.value().open()))))
              .open();
    } finally {
      shared.unpersist();
    }
    Tally tally = whole.tally();
    if (whole.summary() == null) {
      throw new BadInputException(
          "The input has no usable rows: %,d have a missing value and %,d are invalid. Check the"
              + " column names and any --where.",
          tally.missing(), tally.invalid());
    }
    progress.info("Read %,d rows in %.1f s.", tally.used(), (System.nanoTime() - start) / 1e9);
    tally.report(progress);
    if (whole.slowBlas() != null) {
      progress.warn("Executors ran on %s, which is much slower.", whole.slowBlas());
    }
    return new Result<>(whole.summary(), tally);
  }

  private static <R extends Serializable> Part<R> fold(Rows.Partition partition, Fold<R> fold) {
    Fold.Task<R> task = fold.newTask();
    Tally tally = partition.read(task::add);
    return new Part<>(
        tally.used() == 0 ? null : task.finish(),
        tally,
        Netlib.isNative() ? null : Netlib.description());
  }
}
