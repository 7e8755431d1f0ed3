package dev.whittle.draw;

import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Values on the cells of a grid. */
public record GridLayer(Grid grid, float[][] cells, BitSet withheld) implements Layer {
  /** A pale pink, which is neither the grey of land nor on a colour scale. */
  private static final int WITHHELD = 0xfbe3ec;

  /** Puts each place's values in its cell. */
  public static GridLayer of(Grid grid, Places places) {
    float[][] cells = new float[places.values().length][Math.toIntExact(grid.cells())];
    for (int k = 0; k < cells.length; k++) {
      Arrays.fill(cells[k], Float.NaN);
      for (int i = 0; i < places.count(); i++) {
        int cell =
            grid.row(places.latitudes()[i]) * grid.columns() + grid.column(places.longitudes()[i]);
        cells[k][cell] = places.values()[k][i];
      }
    }
    return new GridLayer(grid, cells, new BitSet());
  }

  /**
   * Empties the cells where a model knows far less than the data's own spread, if there are such.
   * Beyond its data a truncated model can swing by thousands, which would use up every colour.
   *
   * @return the number of cells that were emptied
   */
  public int blankWildCells(int sdColumn, double spread) {
    float[] sd = cells[sdColumn];
    int[] doubtful = IntStream.range(0, sd.length).filter(i -> sd[i] > spread / 2).toArray();
    if (Arrays.stream(doubtful).noneMatch(i -> sd[i] > 4 * spread)
        || IntStream.range(0, sd.length).noneMatch(i -> sd[i] <= spread / 2)) {
      return 0;
    }
    for (float[] column : cells) {
      Arrays.stream(doubtful).forEach(i -> column[i] = Float.NaN);
    }
    Arrays.stream(doubtful).forEach(withheld::set);
    return doubtful.length;
  }

  @Override
  public Extent extent() {
    return new Extent(
        grid.west(),
        grid.west() + grid.columns() * grid.step(),
        grid.south(),
        grid.south() + grid.rows() * grid.step());
  }

  @Override
  public float[] values(int column) {
    return cells[column];
  }

  @Override
  public void paint(BufferedImage image, Projection projection, int column, ColorScale scale) {
    boolean wraps = (grid.columns() + 1) * grid.step() > 360;
    projection.paintPixels(
        image,
        (longitude, latitude) -> {
          int row = grid.row(latitude);
          int across =
              wraps ? Math.min(grid.column(longitude), grid.columns() - 1) : grid.column(longitude);
          boolean inside = row >= 0 && row < grid.rows() && across < grid.columns();
          if (!inside) {
            return BLANK;
          }
          int cell = row * grid.columns() + across;
          float value = cells[column][cell];
          return withheld.get(cell) ? WITHHELD : Float.isNaN(value) ? BLANK : scale.rgb(value);
        });
  }
}
