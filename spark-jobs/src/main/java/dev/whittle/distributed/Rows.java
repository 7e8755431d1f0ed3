package dev.whittle.distributed;

import dev.whittle.Progress;
import dev.whittle.distributed.profile.Profile;
import dev.whittle.space.Observations;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A table, and the numbers that a job reads from each of its rows.
 *
 * @param review says what the user should know of the rows, after a {@link Pass}
 */
public record Rows(
    Dataset<Row> table, List<Input> inputs, Layout layout, BiConsumer<Profile, Progress> review) {
  private static final long STRETCH = 1 << 17;

  /** Spark's usual size of a columnar batch. */
  private static final long ROWS_PER_BATCH = 4096;

  /** Work on one block, whose arrays are used again for the next. */
  @FunctionalInterface
  public interface BlockMap<R> extends Serializable {
    R apply(Observations block);
  }

  /** Feeds one partition's usable rows to a sink, and counts the others. */
  @FunctionalInterface
  public interface Partition {
    Tally read(Consumer<Observations> sink);
  }

  /** Work on one partition. */
  @FunctionalInterface
  public interface Task<R> extends Serializable {
    Iterator<R> run(Partition partition);
  }

  public Rows(Dataset<Row> table, List<Input> inputs, Layout layout) {
    this(table, inputs, layout, (profile, progress) -> {});
  }

  /** The same rows, with one more review. */
  public Rows reviewed(BiConsumer<Profile, Progress> more) {
    return new Rows(table, inputs, layout, review.andThen(more));
  }

  public SparkSession spark() {
    return table.sparkSession();
  }

  List<Column> numbers() {
    return inputs.stream().map(Input::values).toList();
  }

  /** Runs a task on the observations of each partition. */
  public <R> JavaRDD<R> mapPartitions(Task<R> task) {
    return map(task, Long.MAX_VALUE);
  }

  /** Maps each block of observations as it is asked for, so no partition is ever held whole. */
  public <R> JavaRDD<R> mapBlocks(BlockMap<R> function) {
    return map(
        stretch -> {
          List<R> results = new ArrayList<>();
          stretch.read(block -> results.add(function.apply(block)));
          return results.iterator();
        },
        STRETCH);
  }

  /** Runs a task on each stretch of about this many rows. */
  private <R> JavaRDD<R> map(Task<R> task, long length) {
    Layout shape = layout;
    Optional<ColumnarScan> scan =
        inputs.stream().allMatch(Input::stored)
            ? ColumnarScan.of(table, inputs.stream().map(input -> input.range().column()).toList())
            : Optional.empty();
    if (scan.isPresent()) {
      int[] ordinals = scan.get().ordinals();
      return scan.get()
          .batches()
          .mapPartitions(
              batches ->
                  inStretches(
                      batches,
                      length / ROWS_PER_BATCH,
                      some ->
                          task.run(
                              sink -> new ObservationBlocks(shape, sink).read(some, ordinals))));
    }
    return table
        .select(numbers().toArray(Column[]::new))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(
            rows ->
                inStretches(
                    rows,
                    length,
                    some -> task.run(sink -> new ObservationBlocks(shape, sink).read(some))));
  }

  /** The results of each stretch of some items in turn. No items make one empty stretch. */
  private static <T, R> Iterator<R> inStretches(
      Iterator<T> items, long length, Function<Iterator<T>, Iterator<R>> work) {
    return Stream.iterate(true, more -> more, more -> items.hasNext())
        .flatMap(more -> streamOf(work.apply(first(length, items))))
        .iterator();
  }

  private static <T> Iterator<T> first(long length, Iterator<T> items) {
    return new Iterator<>() {
      private long taken;

      @Override
      public boolean hasNext() {
        return taken < length && items.hasNext();
      }

      @Override
      public T next() {
        taken++;
        return items.next();
      }
    };
  }

  private static <R> Stream<R> streamOf(Iterator<R> items) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false);
  }
}
