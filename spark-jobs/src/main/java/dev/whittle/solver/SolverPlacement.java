package dev.whittle.solver;

import dev.whittle.BadInputException;
import dev.whittle.catalog.SolverChoice;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.tiled.TileGrid;
import dev.whittle.space.Basis;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** Decides where the normal equations of a reduced-rank model are solved. */
public final class SolverPlacement {

  /** The Spark setting that settles {@code auto}, also for a model that is already fitted. */
  public static final String SETTING = "spark.whittle.solver";

  /** A square matrix of this size is the largest that one Java array holds. */
  private static final int LARGEST_ON_DRIVER = 46_339;

  static final String SMALLER = "lower --degree or --rank";

  private SolverPlacement() {}

  /** Settles on a solver for a basis, and refuses one that lacks the memory. */
  static SolverChoice settle(SolverChoice choice, SparkSession spark, Basis basis) {
    double size = basis.size();
    String work = String.format(Locale.ROOT, "A model of %,d functions", basis.size());
    // The packed Gram matrix, a square to factor it in, and what the sketcher and evaluator keep.
    double bytes = 1.5 * Double.BYTES * size * size + basis.sketcher().accumulatorBytes();
    SolverChoice asked = choice == SolverChoice.AUTO ? configured(spark) : choice;
    boolean fits = size <= LARGEST_ON_DRIVER && Memory.fitsOnDriver(bytes);
    if (asked == SolverChoice.DRIVER || (asked == SolverChoice.AUTO && fits)) {
      Memory.requireOnDriver(bytes, work, "use --solver distributed, or " + SMALLER);
      if (!fits) {
        throw new BadInputException(
            "%s is more than the driver can factor: use --solver distributed, or %s.",
            work, SMALLER);
      }
      return SolverChoice.DRIVER;
    }
    // Tiles that do not fit go to disk. On one machine, far more than fits would take days.
    if (asked == SolverChoice.AUTO
        && spark.sparkContext().isLocal()
        && !Memory.fitsOnDriver(bytes / 4)) {
      Memory.requireOnDriver(bytes, work, "run on a cluster, or " + SMALLER);
    }
    Memory.requireForTasks(spark, TileGrid.of(spark, basis.size()).taskBytes(), work, SMALLER);
    return SolverChoice.DISTRIBUTED;
  }

  private static SolverChoice configured(SparkSession spark) {
    return SolverOptions.SOLVER.read(SETTING, List.of(spark.conf().get(SETTING, "auto")));
  }
}
