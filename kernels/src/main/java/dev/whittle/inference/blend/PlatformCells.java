package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.space.Embedding;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Each platform's rows, averaged in cells of its own. Not thread-safe.
 *
 * <p>The first covariate of a row is its platform's index, and the second says what its error is:
 * {@link #OWN_UNIT}, {@link #ANY_UNIT} or 0 for none. The others are the terms of the trend.
 */
public final class PlatformCells implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An error that is an sd in the values' own unit. */
  public static final double OWN_UNIT = 1;

  /** One that may be that, or only a relative weight. */
  public static final double ANY_UNIT = 0.5;

  /** A cell's channels: 1, these three, the terms, and the value. */
  private static final int SQUARED_ERROR = 1;

  private static final int SQUARED_VALUE = 2;
  private static final int STATED = 3;
  private static final int TERMS = 4;

  private static final int MOST_CELLS = 1_200_000;
  private static final int MOST_PER_PLATFORM = 400_000;

  private final Embedding embedding;
  private final int platforms;
  private final double side;
  private final TreeMap<Integer, CellSketch> sketches = new TreeMap<>();

  /** An empty sketch, whose cubes have at least some {@linkplain CellSketch#side side}. */
  public PlatformCells(Embedding embedding, int platforms, double side) {
    this.embedding = embedding;
    this.platforms = platforms;
    this.side = side;
  }

  /** Folds in a block of rows. */
  public void add(Observations block) {
    double[] indices = block.covariates()[0];
    for (int platform :
        Arrays.stream(indices).mapToInt(index -> (int) index).distinct().toArray()) {
      Observations own =
          block.select(
              IntStream.range(0, block.count()).filter(i -> indices[i] == platform).toArray());
      double[][] channels = new double[own.covariates().length + 1][];
      System.arraycopy(own.covariates(), 0, channels, 1, channels.length - 1);
      channels[SQUARED_ERROR - 1] =
          IntStream.range(0, own.count()).mapToDouble(i -> 1 / own.weight(i)).toArray();
      channels[SQUARED_VALUE - 1] =
          Arrays.stream(own.values()).map(value -> value * value).toArray();
      sketches
          .computeIfAbsent(
              platform,
              first ->
                  new CellSketch(
                      embedding, Math.min(MOST_PER_PLATFORM, MOST_CELLS / platforms), side))
          .add(own.withCovariates(channels));
    }
  }

  /** Folds in another sketch, and returns this one. */
  public PlatformCells plus(PlatformCells other) {
    other.sketches.forEach(
        (platform, sketch) -> sketches.merge(platform, sketch, CellSketch::plus));
    return this;
  }

  /** One platform's cell. */
  private record Cell(int platform, CellTable table, double[] shifts, int index, long hash) {
    double weight() {
      return table.weights()[index];
    }

    double mean(int channel) {
      return table.means().get(index, channel) + shifts[channel];
    }
  }

  /** The cells of all platforms together, in a random order. */
  Sample sample() {
    List<Cell> cells = new ArrayList<>();
    sketches.forEach(
        (platform, sketch) -> {
          CellTable table = sketch.cells();
          for (int i = 0; i < table.count(); i++) {
            cells.add(
                new Cell(
                    platform,
                    table,
                    sketch.totals().shifts(),
                    i,
                    table.points().hash(i) * (2L * platform + 1)));
          }
        });
    cells.sort(Comparator.comparingLong(Cell::hash));
    Function<ToDoubleFunction<Cell>, double[]> column =
        number -> cells.stream().mapToDouble(number).toArray();
    int value = cells.get(0).shifts.length - 1;
    int dimension = embedding.coordinates().size();
    double[] coordinates = new double[cells.size() * dimension];
    Arrays.setAll(
        coordinates,
        k ->
            cells
                .get(k / dimension)
                .table
                .points()
                .get(cells.get(k / dimension).index, k % dimension));
    return new Sample(
        embedding,
        platforms,
        new Points(dimension, coordinates),
        cells.stream().mapToInt(Cell::platform).toArray(),
        column.apply(Cell::weight),
        column.apply(cell -> Math.max(1, Math.rint(cell.weight() * cell.mean(SQUARED_ERROR)))),
        column.apply(
            cell ->
                cell.weight()
                    * Math.max(0, cell.mean(SQUARED_VALUE) - Math.pow(cell.mean(value), 2))),
        column.apply(cell -> cell.mean(STATED)),
        IntStream.range(TERMS, value)
            .mapToObj(term -> column.apply(cell -> cell.mean(term)))
            .toArray(double[][]::new),
        column.apply(cell -> cell.mean(value)));
  }
}
