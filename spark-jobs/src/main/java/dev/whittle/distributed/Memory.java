package dev.whittle.distributed;

import dev.whittle.BadInputException;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/** Refuses work that cannot fit in memory, before it starts. */
public final class Memory {
  /** What Spark itself, and the slack of the collector, take. */
  private static final double OVERHEAD = 300e6;

  private Memory() {}

  /**
   * Checks the driver's heap.
   *
   * @param remedy the option that would make the work smaller
   */
  public static void requireOnDriver(double bytes, String work, String remedy) {
    require(bytes, Runtime.getRuntime().maxMemory(), work, "driver", "--driver-memory", remedy);
  }

  /** Checks that each executor can run a task of this size on each of its cores. */
  public static void requireForTasks(SparkSession spark, double bytes, String work, String remedy) {
    SparkContext context = spark.sparkContext();
    if (context.isLocal()) {
      requireOnDriver(bytes * context.defaultParallelism(), work, remedy);
    } else {

      long heap = context.executorMemory() * (1L << 20);
      require(bytes * Cores.ofExecutor(spark), heap, work, "executor", "--executor-memory", remedy);
    }
  }

  /** Whether the driver's heap has room for this much. */
  public static boolean fitsOnDriver(double bytes) {
    return needed(bytes) <= Runtime.getRuntime().maxMemory();
  }

  /** One task's share of its executor's heap. */
  public static double ofTask(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    return (context.isLocal()
            ? Runtime.getRuntime().maxMemory()
            : context.executorMemory() * 0x1p20)
        / Cores.ofExecutor(spark);
  }

  private static double needed(double bytes) {
    return 1.05 * bytes + OVERHEAD;
  }

  private static void require(
      double bytes, long heap, String work, String process, String flag, String remedy) {
    double needed = needed(bytes);
    if (needed > heap) {
      double gigabyte = 1L << 30;
      throw new BadInputException(
          "%s needs about %.1f GB on the %s, which has %.1f GB. Give Spark %s %.0fg, or %s.",
          work,
          needed / gigabyte,
          process,
          heap / gigabyte,
          flag,
          Math.ceil(1.1 * needed / gigabyte),
          remedy);
    }
  }
}
