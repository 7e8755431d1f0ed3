package dev.whittle.cli;

import dev.whittle.Progress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.sql.SparkSession;

/** Says every few seconds how far Spark's long stages have come. */
final class StageReporter implements AutoCloseable {
  private static final int PERIOD_SECONDS = 10;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  @SuppressWarnings("FutureReturnValueIgnored")
  StageReporter(SparkSession spark, Progress progress) {
    JavaSparkStatusTracker tracker =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).statusTracker();
    timer.scheduleAtFixedRate(
        () -> report(tracker, progress), PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  private static void report(JavaSparkStatusTracker tracker, Progress progress) {
    for (int id : tracker.getActiveStageIds()) {
      SparkStageInfo stage = tracker.getStageInfo(id);
      long seconds =
          stage == null ? 0 : (System.currentTimeMillis() - stage.submissionTime()) / 1000;
      if (stage != null && seconds >= PERIOD_SECONDS / 2) {
        progress.info(
            "  %,d of %,d tasks done after %,d s",
            stage.numCompletedTasks(), stage.numTasks(), seconds);
      }
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
