package dev.whittle.distributed;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.Mergeable;
import dev.whittle.space.Observations;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.StatisticsBuilder;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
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

      /** A task of two functions. */
      static <R> Task<R> of(Consumer<Observations> add, Supplier<R> finish) {
        return new Task<>() {
          @Override
          public void add(Observations block) {
            add.accept(block);
          }

          @Override
          public R finish() {
            return finish.get();
          }
        };
      }
    }

    /** Makes tasks, wherever it is sent. */
    interface Tasks<R> extends Serializable {
      Task<R> newTask();
    }

    /** The fold of a summary that merges itself. */
    static <S extends Mergeable<S>> Fold<S> of(Tasks<S> tasks) {
      return new Fold<>() {
        private static final long serialVersionUID = 1L;

        @Override
        public Task<S> newTask() {
          return tasks.newTask();
        }

        @Override
        public S merge(S first, S second) {
          return first.plus(second);
        }
      };
    }

    Task<R> newTask();

    R merge(R first, R second);
  }

  /** A pass's summary, and the count of its rows. */
  public record Result<R>(R summary, Tally tally) {}

  /**
   * What tasks send back.
   *
   * @param first the earliest of their partitions that had usable rows
   * @param slowBlas why some task had no native BLAS, if one had none
   */
  private record Part<R extends Serializable>(
      @Nullable R summary, int first, Tally tally, @Nullable String slowBlas)
      implements Serializable {
    /**
     * A merged sketch keeps the shifts of its left side, and an iterative solve would show which
     * those were. So the earlier partition goes left, whichever task ended first.
     */
    Part<R> plus(Part<R> other, Fold<R> fold) {
      if (other.first < first) {
        return other.plus(this, fold);
      }
      R merged =
          summary == null
              ? other.summary
              : other.summary == null ? summary : fold.merge(summary, other.summary);
      return new Part<>(
          merged, first, tally.plus(other.tally), slowBlas != null ? slowBlas : other.slowBlas);
    }
  }

  /** The fold of a sketcher, whose statistics a function wraps. */
  public static <S extends Mergeable<S>> Fold<S> sketching(Sketcher sketcher, Wrapper<S> wrapper) {
    return Fold.of(
        () -> {
          StatisticsBuilder builder = new StatisticsBuilder(sketcher);
          return Fold.Task.of(builder::add, () -> wrapper.wrap(builder.build()));
        });
  }

  /** Makes a solver's own sketch of statistics. */
  public interface Wrapper<S> extends Serializable {
    S wrap(Statistics statistics);
  }

  /** The statistics of all usable rows. The sketcher is broadcast once. */
  public static Result<Statistics> sketch(Rows rows, Sketcher sketcher, Progress progress) {
    return run(rows, Pass.<Statistics>sketching(sketcher, statistics -> statistics), progress);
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
    rows.review().accept(tally.profile(), progress);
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
        tally.used() == 0 ? Integer.MAX_VALUE : TaskContext.getPartitionId(),
        tally,
        Netlib.isNative() ? null : Netlib.description());
  }
}
