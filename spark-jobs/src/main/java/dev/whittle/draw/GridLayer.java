package dev.whittle.draw;

import dev.whittle.space.Points;
import dev.whittle.space.sphere.LandMask;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Values on the cells of a grid. */
public record GridLayer(Grid grid, float[][] cells, BitSet withheld) implements Layer {
  /**
   * A field of the sea has values on under this share of the cells on land, and no more of its
   * values lie there.
   */
  private static final double STRAY = 0.25;

  /** What a cell is. The report's script knows them by their order. */
  public enum Cover {
    VALUE,
    NO_DATA,
    UNRELIABLE,
    /** No value, and its centre is on land. */
    LAND,
    /** A value far inland, as on a lake, which the land must not hide. */
    INLAND
  }

  /**
   * How the cells meet the land.
   *
   * @param isMarine whether the field is of the sea alone, so that it is drawn up to the coast and
   *     no further
   */
  public record Coverage(Cover[] cells, boolean isMarine) {
    /** What a map of these cells shows besides values. */
    public Set<Backdrop.Blank> blanks() {
      Set<Cover> covers = EnumSet.copyOf(Arrays.asList(cells));
      return Arrays.stream(Backdrop.Blank.values())
          .filter(
              blank ->
                  covers.contains(
                      switch (blank) {
                        case LAND -> Cover.LAND;
                        case NO_DATA -> Cover.NO_DATA;
                        case UNRELIABLE -> Cover.UNRELIABLE;
                      }))
          .collect(Collectors.toSet());
    }
  }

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

  /** Tells the kinds of cell apart. */
  public Coverage coverage() {
    LandMask mask = LandMask.bundled();
    Cover[] covers = new Cover[cells[0].length];
    int land = 0;
    int valued = 0;
    int both = 0;
    for (int cell = 0; cell < covers.length; cell++) {
      double lon = Math.IEEEremainder(grid.longitude(cell % grid.columns()), 360);
      double lat = grid.latitude(cell / grid.columns());
      boolean isLand = !mask.isSea(lon, lat);
      boolean isEmpty = Float.isNaN(cells[0][cell]) && !withheld.get(cell);
      covers[cell] =
          isEmpty
              ? (isLand ? Cover.LAND : Cover.NO_DATA)
              : withheld.get(cell) ? Cover.UNRELIABLE : isLand ? Cover.INLAND : Cover.VALUE;
      land += isLand ? 1 : 0;
      valued += isEmpty ? 0 : 1;
      both += isLand && !isEmpty ? 1 : 0;
    }
    boolean isMarine = both <= STRAY * Math.min(land, valued);
    for (int cell = 0; cell < covers.length; cell++) {
      if (covers[cell] == Cover.INLAND && !(isMarine && mask.isInland(direction(cell), 0))) {
        covers[cell] = Cover.VALUE;
      }
    }
    return new Coverage(covers, isMarine);
  }

  private double[] direction(int cell) {
    return Sphere.earth()
        .embedding()
        .orElseThrow()
        .embed(
            Points.of(
                2, grid.longitude(cell % grid.columns()), grid.latitude(cell / grid.columns())))
        .coordinates();
  }

  /**
   * A column as it is drawn. In a field of the sea, a cell on the coast has the mean of its
   * neighbours, for the part of it that is water.
   */
  public float[] drawn(int column, Coverage coverage) {
    float[] values = cells[column];
    float[] drawn = values.clone();
    for (int cell = 0; cell < drawn.length && coverage.isMarine; cell++) {
      if (coverage.cells[cell] == Cover.LAND) {
        double sum = 0;
        int count = 0;
        for (int k = 0; k < 9; k++) {
          int beside = cell(cell / grid.columns() + k / 3 - 1, cell % grid.columns() + k % 3 - 1);
          if (beside >= 0 && !Float.isNaN(values[beside])) {
            sum += values[beside];
            count++;
          }
        }
        drawn[cell] = (float) (sum / count);
      }
    }
    return drawn;
  }

  /** The cell in a row and a column, or −1. */
  private int cell(int row, int column) {
    int across =
        (grid.columns() + 1) * grid.step() > 360 ? Math.floorMod(column, grid.columns()) : column;
    return row >= 0 && row < grid.rows() && across >= 0 && across < grid.columns()
        ? row * grid.columns() + across
        : -1;
  }

  @Override
  public Set<Backdrop.Blank> blanks() {
    return coverage().blanks();
  }

  @Override
  public void paint(BufferedImage image, Projection projection, int column, ColorScale scale) {
    Coverage coverage = coverage();
    float[] drawn = drawn(column, coverage);
    Backdrop backdrop = new Backdrop(projection);
    Consumer<Predicate<Cover>> paintCells =
        chosen ->
            projection.paintPixels(
                image,
                (longitude, latitude, x, y) -> {
                  int cell = cell(grid.row(latitude), grid.column(longitude));
                  if (cell < 0 || !chosen.test(coverage.cells[cell])) {
                    return image.getRGB(x, y);
                  }
                  return withheld.get(cell)
                      ? Backdrop.Blank.UNRELIABLE.rgb(x, y)
                      : Float.isNaN(drawn[cell]) ? image.getRGB(x, y) : scale.rgb(drawn[cell]);
                });
    Predicate<Cover> overLand = cover -> !coverage.isMarine || cover == Cover.INLAND;
    projection.paintPixels(image, (longitude, latitude, x, y) -> Backdrop.Blank.NO_DATA.rgb());
    paintCells.accept(overLand.negate());
    backdrop.paintLand(image);
    paintCells.accept(overLand);
    backdrop.paintCoasts(image);
  }
}
