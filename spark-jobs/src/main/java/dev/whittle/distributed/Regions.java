package dev.whittle.distributed;

import dev.whittle.space.Points;
import java.io.Serializable;

/**
 * The parts of a model, each of which is costly for a task to load or to compute.
 *
 * @param locator gives the part that serves each of some points
 */
public record Regions(int count, Locator locator) implements Serializable {
  /** Finds parts. */
  @FunctionalInterface
  public interface Locator extends Serializable {
    int[] regionsOf(Points points);
  }
}
