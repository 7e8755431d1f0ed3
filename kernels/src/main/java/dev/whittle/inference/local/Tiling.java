package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;

/**
 * A division of the ambient space into boxes, by halving at the cells' median. Each box's {@link
 * Tile} can go to the executors that need it, and to no others.
 */
public sealed interface Tiling extends Serializable {
  /** The number of the tile that holds a point. */
  int tileOf(Points ambient, int point);

  /** One box. */
  record Leaf(int tile) implements Tiling {
    @Override
    public int tileOf(Points ambient, int point) {
      return tile;
    }
  }

  /** Two halves. */
  record Split(int coordinate, double edge, Tiling below, Tiling above) implements Tiling {
    @Override
    public int tileOf(Points ambient, int point) {
      return (ambient.get(point, coordinate) < edge ? below : above).tileOf(ambient, point);
    }
  }
}
