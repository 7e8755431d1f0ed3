package dev.whittle.progress;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;

/** Measures how far the present step of some work has come. Thread-safe. */
public final class Meter {
  /** Most steps are over sooner than this, and are not worth showing. */
  private static final double QUIET_SECONDS = 1;

  private final DoubleSupplier clock;
  private Supplier<Optional<Stage>> stages = Optional::empty;
  private Stage stage = Stage.NONE;

  /** When the step began, and when its latest task ended. */
  private double began;

  private double advanced;

  /** A running stage of Spark's. */
  record Stage(int id, int done, int tasks) {
    static final Stage NONE = new Stage(-1, 0, 0);
  }

  /**
   * The state of one step: a stage of Spark's, or the driver's own work between two messages.
   *
   * @param tasks 0 for the driver's work, whose end is not known
   * @param secondsLeft NaN until a task has ended
   */
  public record Reading(double seconds, int done, int tasks, double secondsLeft) {
    /** Such as "12 of 40 tasks done after 0:12, about 0:28 left". */
    public String words() {
      if (tasks == 0) {
        return "Working on the driver for " + time(seconds);
      }
      return String.format(
          Locale.ROOT,
          "%,d of %,d tasks done after %s%s",
          done,
          tasks,
          time(seconds),
          Double.isNaN(secondsLeft) ? "" : ", about " + time(Math.ceil(secondsLeft)) + " left");
    }

    private static String time(double seconds) {
      long whole = (long) seconds;
      return whole < 3600
          ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
          : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }
  }

  public Meter() {
    this(() -> System.nanoTime() / 1e9);
  }

  /** A meter on a clock that counts seconds. */
  Meter(DoubleSupplier clock) {
    this.clock = clock;
    this.began = clock.getAsDouble();
  }

  /** Follows a Spark's stages from now on. Of several at once, the oldest counts. */
  public void watch(SparkContext spark) {
    JavaSparkStatusTracker tracker = JavaSparkContext.fromSparkContext(spark).statusTracker();
    watch(
        () ->
            spark.isStopped()
                ? Optional.empty()
                : Arrays.stream(tracker.getActiveStageIds())
                    .sorted()
                    .mapToObj(tracker::getStageInfo)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .map(
                        info ->
                            new Stage(info.stageId(), info.numCompletedTasks(), info.numTasks())));
  }

  synchronized void watch(Supplier<Optional<Stage>> running) {
    stages = running;
  }

  /** Marks a message, after which the driver's work is a new step. */
  public synchronized void mark() {
    if (stage.equals(Stage.NONE)) {
      began = clock.getAsDouble();
    }
  }

  /** The present step, unless it has only just begun. Read it several times a second. */
  public synchronized Optional<Reading> read() {
    double now = clock.getAsDouble();
    Stage next = stages.get().orElse(Stage.NONE);
    began = next.id == stage.id ? began : now;
    advanced = next.equals(stage) ? advanced : now;
    stage = next;
    if (now - began < QUIET_SECONDS) {
      return Optional.empty();
    }
    // The pace is taken when a task ends, so that the time left counts down in between.
    double left =
        stage.done == 0 || advanced == began
            ? Double.NaN
            : Math.max(0, (advanced - began) * stage.tasks / stage.done - (now - began));
    return Optional.of(new Reading(now - began, stage.done, stage.tasks, left));
  }
}
