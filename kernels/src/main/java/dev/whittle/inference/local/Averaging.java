package dev.whittle.inference.local;

import dev.whittle.space.Embedding;
import dev.whittle.space.Totals;
import java.util.Arrays;

/** Judges when averaging rows in cubes costs no detail that the noise would have let through. */
public final class Averaging {
  /** The field may vary within a cube by this share of the error variance of the cube's average. */
  private static final double HARMLESS = 0.1;

  private Averaging() {}

  /**
   * The widest cubes whose averages lose nothing that matters, up to those of an overview.
   *
   * @param overview the rows in cubes that may be too wide, which tells how densely they lie
   * @param finest the side below which nothing is tried
   */
  public static double harmlessSide(LocalKernel kernel, CellSketch overview, double finest) {
    Embedding embedding = kernel.embedding();
    Totals totals = overview.totals();
    double typicalWeight =
        Arrays.stream(overview.cells().weights()).map(weight -> weight * weight).sum()
            / totals.sumWeights();
    double side = overview.side();
    for (; side > finest; side /= 2) {
      double half = side / 2;
      double weight =
          Math.max(
              totals.sumWeights() / totals.rows(),
              typicalWeight * Math.pow(side / overview.side(), embedding.dimension()));
      if (kernel.loss(
                  embedding.coordinates().stream()
                      .mapToDouble(axis -> half * axis.extent())
                      .toArray())
              * weight
          <= HARMLESS * kernel.values().noise()) {
        break;
      }
    }
    return side;
  }
}
