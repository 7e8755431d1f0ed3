package dev.whittle.inference.local;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The fitted local stage: its cells, and how to krige from them.
 *
 * @param side that of the cubes that the cells are averages of: see {@link CellSketch#side}
 */
public record LocalPosterior(Kriging kriging, CellTable cells, double side) {
  /** The sketch that these cells came from. */
  public CellSketch sketch(Totals totals, int limit) {
    return CellSketch.of(kriging.kernel.embedding(), limit, cells, side, totals);
  }

  public Trend trend() {
    return kriging.trend;
  }

  /** How many cells each target is kriged from. */
  public int neighbours() {
    return Math.min(cells.count(), kriging.rule.count());
  }

  /** The covariance of the field at some targets. Its diagonal is what kriging predicts. */
  public Matrix covariance(Points targets, double[]... covariates) {
    Tile tile = new Tile(cells, kriging.kernel.metric());
    Matrix marginals = kriging.predict((ambient, point) -> tile, targets, covariates);
    Matrix correlations;
    try {
      correlations =
          LocalCovariance.correlations(kriging, tile, kriging.kernel.embedding().embed(targets));
    } catch (NotPositiveDefiniteException e) {
      throw kriging.kernel.values().unsolvable().because(e);
    }
    return Matrix.tabulate(
        targets.count(),
        targets.count(),
        (i, j) -> correlations.get(i, j) * Math.sqrt(marginals.get(i, 1) * marginals.get(j, 1)));
  }

  /**
   * A step for derivatives of the mean: half the distance between typical cells, which hides the
   * turnover of neighbours.
   */
  public double step() {
    double[] metric = kriging.kernel.metric();
    double[] spacings = Arrays.stream(cells.spacings()).sorted().toArray();
    double typical = Math.sqrt(spacings[spacings.length / 2]);
    return Math.max(1e-6, Math.min(0.1, typical / 2)) / metric[0];
  }

  /** All the cells as one tile, for use in one process. */
  public Kriging.TileSource whole() {
    Tile tile = new Tile(cells, kriging.kernel.metric());
    return (ambient, point) -> tile;
  }

  /**
   * Divides the cells into tiles of about this many, not counting halos, and hands them over in
   * order.
   */
  public Tiling tile(int cellsPerTile, Consumer<Tile> sink) {
    int dimension = cells.points().dimension();
    double[] low = DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit(dimension).toArray();
    double[] high = Arrays.stream(low).map(edge -> -edge).toArray();
    int depth = 32 - Integer.numberOfLeadingZeros((cells.count() - 1) / cellsPerTile);
    return split(cells, low, high, depth, 0, sink);
  }

  private Tiling split(
      CellTable near, double[] low, double[] high, int depth, int first, Consumer<Tile> sink) {
    double[] metric = kriging.kernel.metric();
    CellTable serving =
        near.select(
            IntStream.range(0, near.count())
                .filter(
                    i ->
                        kriging.rule.serves(
                            0.999 * distance(near.points(), i, low, high, metric),
                            near.spacings()[i]))
                .toArray());
    if (depth == 0) {
      sink.accept(new Tile(serving, metric));
      return new Tiling.Leaf(first);
    }
    // The cells' order is random, so the first ones inside are a fair sample.
    int[] sample =
        IntStream.range(0, serving.count())
            .filter(i -> distance(serving.points(), i, low, high, metric) == 0)
            .limit(2000)
            .toArray();
    int widest = 0;
    double edge = 0;
    double width = -1;
    for (int a = 0; a < metric.length && sample.length > 0; a++) {
      int coordinate = a;
      double[] along =
          Arrays.stream(sample)
              .mapToDouble(i -> serving.points().get(i, coordinate))
              .sorted()
              .toArray();
      double spread = (along[along.length * 9 / 10] - along[along.length / 10]) * metric[a];
      if (spread > width) {
        widest = a;
        width = spread;
        edge = along[along.length / 2];
      }
    }
    double[] upTo = high.clone();
    double[] from = low.clone();
    upTo[widest] = Math.min(high[widest], edge);
    from[widest] = Math.max(low[widest], edge);
    return new Tiling.Split(
        widest,
        edge,
        split(serving, low, upTo, depth - 1, first, sink),
        split(serving, from, high, depth - 1, first + (1 << (depth - 1)), sink));
  }

  /** The squared distance from a point to a box. */
  private static double distance(
      Points points, int i, double[] low, double[] high, double[] metric) {
    double distance = 0;
    for (int a = 0; a < metric.length; a++) {
      double gap =
          metric[a] * Math.max(0, Math.max(low[a] - points.get(i, a), points.get(i, a) - high[a]));
      distance += gap * gap;
    }
    return distance;
  }

  /** Writes what {@link #restore} needs besides the hyperparameters and the trend. */
  public void store(NamedArrays arrays) {
    cells.store(arrays);
    arrays.put("cells.side", side);
    arrays.put("local.neighbours", kriging.rule.count(), kriging.rule.halo());
    arrays.put(
        "local.variance",
        kriging.varying.memory(),
        kriging.varying.prior(),
        kriging.varying.gain());
  }

  /** Reads what {@link #store} wrote. */
  public static LocalPosterior restore(
      Embedding embedding, Hyperparameters values, Trend trend, NamedArrays arrays) {
    double[] rule = arrays.get("local.neighbours");
    double[] varying = arrays.get("local.variance");
    return new LocalPosterior(
        new Kriging(
            LocalKernel.of(embedding, values),
            trend,
            new NeighbourRule((int) rule[0], rule[1]),
            new VaryingVariance(varying[0], varying[1], varying[2])),
        CellTable.restore(arrays, embedding.coordinates().size(), trend.channels()),
        arrays.get("cells.side")[0]);
  }
}
