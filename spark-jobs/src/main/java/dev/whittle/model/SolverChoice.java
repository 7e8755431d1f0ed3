package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.tiled.TileGrid;
import dev.whittle.space.Basis;
import java.util.Arrays;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** Where the normal equations of a reduced-rank model are solved. */
public enum SolverChoice {
  /** On the driver if it has the memory, and else distributed. */
  AUTO,

  /** In one array on the driver. */
  DRIVER,

  /** As tiles on the executors. */
  DISTRIBUTED;

  /** The Spark setting that settles {@link #AUTO}, also for a model that is already fitted. */
  public static final String SETTING = "spark.whittle.solver";

  /** A square matrix of this size is the largest that one Java array holds. */
  private static final int LARGEST_ON_DRIVER = 46_339;

  static final String SMALLER = "lower --degree or --rank";

  /** Settles on a solver for a basis, and refuses one that lacks the memory. */
  SolverChoice settle(SparkSession spark, Basis basis) {
    double size = basis.size();
    String work = String.format(Locale.ROOT, "A model of %,d functions", basis.size());
    // The packed Gram matrix, a square to factor it in, and what the sketcher and evaluator keep.
    double bytes = 1.5 * Double.BYTES * size * size + basis.sketcher().accumulatorBytes();
    SolverChoice asked = this == AUTO ? configured(spark) : this;
    boolean fits = size <= LARGEST_ON_DRIVER && Memory.fitsOnDriver(bytes);
    if (asked == DRIVER || (asked == AUTO && fits)) {
      Memory.requireOnDriver(bytes, work, "use --solver distributed, or " + SMALLER);
      if (!fits) {
        throw new BadInputException(
            "%s is more than the driver can factor: use --solver distributed, or %s.",
            work, SMALLER);
      }
      return DRIVER;
    }
    // Tiles that do not fit go to disk. On one machine, far more than fits would take days.
    if (asked == AUTO && spark.sparkContext().isLocal() && !Memory.fitsOnDriver(bytes / 4)) {
      Memory.requireOnDriver(bytes, work, "run on a cluster, or " + SMALLER);
    }
    Memory.requireForTasks(spark, TileGrid.of(spark, basis.size()).taskBytes(), work, SMALLER);
    return DISTRIBUTED;
  }

  private static SolverChoice configured(SparkSession spark) {
    String name = spark.conf().get(SETTING, "auto");
    return Arrays.stream(values())
        .filter(choice -> choice.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s must be auto, driver or distributed, not '%s'.", SETTING, name));
  }
}
