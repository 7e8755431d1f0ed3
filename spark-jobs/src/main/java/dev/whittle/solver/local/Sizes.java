package dev.whittle.solver.local;

import dev.whittle.distributed.Memory;
import dev.whittle.option.OptionType;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/**
 * How much of a field the driver and a task can take.
 *
 * @param whole the most cells that the driver solves by itself
 * @param perTile the most cells of a tile, less its halo
 */
record Sizes(int whole, int perTile) {
  /** The Spark setting that gives both sizes, in place of those that follow from the memory. */
  static final String SETTING = "spark.whittle.cellsPerTile";

  /** The heap that a cell needs while its field is factored, with room for the collector. */
  private static final double BYTES_PER_CELL = 4000;

  private static final int MOST_WHOLE = 1_000_000;
  private static final int MOST_PER_TILE = 200_000;
  private static final int FEWEST_PER_TILE = 20_000;

  /**
   * The coarse levels take one cell in this many, unless tiles are too small for so wide a halo.
   */
  private static final int COARSE_STRIDE = 64;

  static Sizes of(SparkSession spark) {
    String given = spark.conf().get(SETTING, "");
    if (!given.isEmpty()) {
      int cells = OptionType.atLeast(1000).reader().read(SETTING, List.of(given));
      return new Sizes(cells, cells);
    }
    // A tile shares its task's heap with its halo, and with Spark's cache.
    return new Sizes(
        (int) Math.min(MOST_WHOLE, Runtime.getRuntime().maxMemory() / BYTES_PER_CELL),
        (int)
            Math.max(
                FEWEST_PER_TILE,
                Math.min(MOST_PER_TILE, Memory.ofTask(spark) / (2 * BYTES_PER_CELL))));
  }

  int tiles(long cells) {
    return Math.toIntExact((cells - 1) / perTile + 1);
  }

  /**
   * The share of some cells that the coarse levels take. It refuses more than the driver can hold.
   */
  double coarseShare(long cells) {
    double share = 1.0 / Math.max(8, Math.min(COARSE_STRIDE, perTile / 500));
    Memory.requireOnDriver(
        share * cells * BYTES_PER_CELL,
        String.format(Locale.ROOT, "A field of %,d cells", cells),
        "average the rows with --cells");
    return share;
  }
}
