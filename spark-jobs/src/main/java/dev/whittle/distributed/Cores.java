package dev.whittle.distributed;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** The size of a cluster, by its settings and not by the executors that it has at the moment. */
public final class Cores {
  /** What is planned for where dynamic allocation has no limit, or a higher one. */
  private static final int MOST_DYNAMIC_EXECUTORS = 64;

  private static final Map<SparkContext, Integer> ASKED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Cores() {}

  /** The tasks that can run at once when the cluster is at its full size. */
  public static int ofCluster(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    SparkConf conf = context.getConf();
    return !context.isLocal()
            && conf.getBoolean("spark.dynamicAllocation.enabled", false)
            && !conf.contains("spark.default.parallelism")
        ? ofExecutor(spark)
            * Math.min(
                MOST_DYNAMIC_EXECUTORS,
                conf.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE))
        : context.defaultParallelism();
  }

  /** The tasks that share one executor's heap. */
  static int ofExecutor(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    SparkConf conf = context.getConf();
    if (context.isLocal()) {
      return context.defaultParallelism();
    }
    // Unless it is told otherwise, a standalone Worker gives an executor all its cores. Other
    // managers give one.
    boolean standalone = context.master().matches("(spark:|local-cluster).*");
    int cores =
        standalone && !conf.contains("spark.executor.cores")
            ? ASKED.computeIfAbsent(context, Cores::ask)
            : conf.getInt("spark.executor.cores", 1);
    return Math.max(1, cores / conf.getInt("spark.task.cpus", 1));
  }

  /** Waits for an executor, and gives the cores of the largest that answers. */
  private static int ask(SparkContext context) {
    List<String> executors =
        JavaSparkContext.fromSparkContext(context)
            .parallelize(Collections.nCopies(context.defaultParallelism(), 0))
            .map(any -> SparkEnv.get().executorId())
            .collect();
    try {
      context.listenerBus().waitUntilEmpty(60_000);
    } catch (TimeoutException e) {
      throw new IllegalStateException(
          "Spark did not describe its executors. Give --executor-cores.", e);
    }
    return executors.stream()
        .distinct()
        .mapToInt(id -> context.statusStore().executorSummary(id).totalCores())
        .max()
        .orElseThrow();
  }
}
