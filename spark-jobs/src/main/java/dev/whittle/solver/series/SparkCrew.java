package dev.whittle.solver.series;

import dev.whittle.distributed.Cores;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Phase;
import dev.whittle.inference.series.Crew;
import dev.whittle.inference.series.Shared;
import dev.whittle.inference.series.Shared.Job;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** Runs jobs as the tasks of a Spark job. */
record SparkCrew(SparkSession spark) implements Crew {
  /** Fewer cells than this are solved sooner than they are sent. */
  private static final int FEWEST_CELLS = 20_000;

  /**
   * The crew for some cells. In local mode the executor's cores are the driver's own, and nothing
   * need be sent.
   */
  static Crew of(SparkSession spark, int cells) {
    return spark.sparkContext().isLocal() || cells < FEWEST_CELLS
        ? Crew.LOCAL
        : new SparkCrew(spark);
  }

  @Override
  public <T extends Serializable, R> R with(T value, Function<Shared<T>, R> work) {
    Broadcast<Parcel<T>> sent = Parcel.broadcast(spark, value);
    try {
      return work.apply(
          new Shared<>() {
            @Override
            public T value() {
              return value;
            }

            @Override
            public <S extends Serializable> List<S> map(int count, Job<T, S> job) {
              return count == 0 ? List.of() : run(spark, sent, count, job);
            }
          });
    } finally {
      sent.destroy();
    }
  }

  private static <T extends Serializable, R extends Serializable> List<R> run(
      SparkSession spark, Broadcast<Parcel<T>> shared, int count, Job<T, R> job) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<Parcel<Job<T, R>>> work = Parcel.broadcast(spark, job);
    try {
      JavaRDD<Parcel<R>> results =
          context
              .parallelize(
                  new ArrayList<>(IntStream.range(0, count).boxed().toList()),
                  Math.min(count, 4 * Cores.ofCluster(SparkSession.active())))
              .map(index -> new Parcel<>(work.value().open().run(shared.value().open(), index)));
      return Phase.SOLVE.run(spark, results::collect).stream().map(Parcel::open).toList();
    } finally {
      work.destroy();
    }
  }
}
