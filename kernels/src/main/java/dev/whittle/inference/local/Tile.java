package dev.whittle.inference.local;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one box of the space, with every cell outside it that could serve a point inside.
 */
public final class Tile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CellTable cells;
  private final double[] metric;
  private transient volatile @Nullable CellTree tree;

  Tile(CellTable cells, double[] metric) {
    this.cells = cells;
    this.metric = metric;
  }

  CellTable cells() {
    return cells;
  }

  /** Built where it is used, and once. */
  CellTree tree() {
    CellTree built = tree;
    if (built == null) {
      synchronized (this) {
        built = tree == null ? new CellTree(cells, metric) : tree;
        tree = built;
      }
    }
    return built;
  }
}
