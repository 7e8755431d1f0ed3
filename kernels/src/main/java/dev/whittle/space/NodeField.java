package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.Matrix;

/**
 * Functions on a finite space, whose points are the indices of its nodes.
 *
 * @param table a row for each node and a column for each function
 */
public record NodeField(Matrix table) implements Field {
  @Override
  public Matrix at(Points points) {
    return Matrix.tabulate(
        points.count(), table.columns(), (i, k) -> table.get((int) points.get(i, 0), k));
  }

  /**
   * Refuses a table that could not be made and sent from this heap.
   *
   * @param toLower the setting that fixes the number of functions
   */
  public static void requireRoom(int nodes, int functions, Setting toLower) {
    double numbers = nodes * (functions + 1.0);
    double bytes = 4 * Double.BYTES * numbers;
    if (numbers > Integer.MAX_VALUE) {
      throw new BadInputException(
          "%,d functions on %,d nodes do not fit in one table: lower %s.",
          functions, nodes, toLower);
    }
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "%,d functions on %,d nodes need about %.1f GB. Raise %s, or lower %s.",
          functions, nodes, bytes / (1L << 30), Setting.DRIVER_MEMORY, toLower);
    }
  }
}
