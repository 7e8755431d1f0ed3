package dev.whittle.solver;

import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Pass;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.Kriging;
import dev.whittle.inference.local.LocalLearner;
import dev.whittle.inference.local.LocalPosterior;
import dev.whittle.inference.local.PriorWaves;
import dev.whittle.inference.local.Tile;
import dev.whittle.inference.local.Tiling;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Scope;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedEmbedding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/**
 * Full resolution by neighbours. One pass averages the rows into cells, and the driver learns from
 * those. For prediction the cells are cut into tiles with halos, each a broadcast of its own, so an
 * executor fetches only the tiles that its targets fall in, and targets are never shuffled.
 */
public record LocalSolver(Embedding embedding, Settings settings) implements Solver<CellSketch> {
  private static final int CELLS_PER_TILE = 200_000;

  /** Every step kriges every row, so counts and classes do not look for more neighbours. */
  private static final int SITE_NEIGHBOURS = 64;

  /** The solver of a space that has neighbours, with or without a period of time. */
  public static LocalSolver of(Embedding embedding, Optional<Period> period, Settings settings) {
    return new LocalSolver(
        period.<Embedding>map(time -> new TimedEmbedding(embedding, time)).orElse(embedding),
        settings);
  }

  @Override
  public Pass.Fold<CellSketch> fold(SparkSession spark, int fields, Request request) {
    int limit = settings.get(SolverOptions.CELLS);
    double bytes =
        fields
            * CellSketch.bytes(limit, embedding.coordinates().size(), request.terms().size() + 2);
    Memory.requireOnDriver(2 * bytes, "Full resolution", "lower --cells");
    Memory.requireForTasks(spark, bytes, "The pass", "lower --cells");
    Embedding space = embedding;
    return Pass.Fold.of(
        () -> {
          CellSketch sketch = new CellSketch(space, limit);
          return Pass.Fold.Task.of(sketch::add, () -> sketch);
        });
  }

  @Override
  public List<Solution<CellSketch>> solve(List<CellSketch> sketches, Request request) {

    // The sites of counts and classes are not normal, so their surprise says nothing of the
    // variance.
    boolean ofSites = !settings.get(LikelihoodOptions.LIKELIHOOD).hasNoise();
    Integer neighbours =
        settings.find(SolverOptions.NEIGHBOURS).orElse(ofSites ? SITE_NEIGHBOURS : null);
    LocalLearner.Options options =
        new LocalLearner.Options(
            request.learning(),
            settings.mean(),
            ofSites || settings.get(SolverOptions.STATIONARY),
            neighbours);
    List<Solution<CellSketch>> solutions = new ArrayList<>();
    for (LocalLearner.Fit fit :
        LocalLearner.fit(embedding, sketches, options, request.progress())) {
      LocalPosterior posterior = fit.posterior();
      String description =
          String.format(
              Locale.ROOT,
              "full resolution, from %,d cells %s wide, with %d neighbours for each target",
              posterior.cells().count(),
              embedding.describe(posterior.side()),
              posterior.neighbours());
      request.progress().info("The model has %s.", description);
      Summary summary =
          new Summary(
              sketches.get(solutions.size()).totals(),
              fit.optimum(),
              posterior.trend(),
              fit.logMarginalLikelihood(),
              Truncation.DEFAULT,
              description);
      solutions.add(new Solved(summary, posterior, settings));
    }
    return solutions;
  }

  @Override
  public Solution<CellSketch> restore(Summary summary, NamedArrays arrays, Path folder) {
    return new Solved(
        summary,
        LocalPosterior.restore(embedding, summary.hyperparameters(), summary.trend(), arrays),
        settings);
  }

  @Override
  public Draws samplePrior(
      SparkSession spark, Hyperparameters values, Trend trend, int count, long seed) {
    Memory.requireForTasks(
        spark, count * PriorWaves.bytesPerDraw(), "Drawing these samples", "lower --count");
    return Draws.around(PriorWaves.of(embedding, values, count, seed), trend, count);
  }

  @Override
  public Set<Scope> scopes() {
    return Set.of(Scope.NEIGHBOURS);
  }

  private record Solved(Summary summary, LocalPosterior posterior, Settings settings)
      implements Solution<CellSketch> {
    @Override
    public BlockFunction marginals(SparkSession spark) {
      Kriging kriging = posterior.kriging();
      Kriging.TileSource tiles = tiles(spark);
      int columns = settings.learning().isGiven(Parameter.NOISE) ? 2 : 3;
      return (points, covariates) ->
          kriging.predict(tiles, points, covariates).columnRange(0, columns);
    }

    @Override
    public Draws sample(SparkSession spark, int count, long seed) {
      double perDraw =
          PriorWaves.bytesPerDraw() + (double) Double.BYTES * posterior.cells().count();
      Memory.requireOnDriver(count * perDraw, "Drawing these samples", "lower --count");
      return posterior.kriging().sample(tiles(spark), count, seed);
    }

    @Override
    public Matrix covariance(Points targets, double[][] covariates) {
      return posterior.covariance(targets, covariates);
    }

    @Override
    public double step() {
      return posterior.step();
    }

    @Override
    public CellSketch sketch() {
      return posterior.sketch(summary.totals(), settings.get(SolverOptions.CELLS));
    }

    private Kriging.TileSource tiles(SparkSession spark) {
      List<Broadcast<Parcel<Tile>>> tiles = new ArrayList<>();
      Tiling tiling =
          posterior.tile(CELLS_PER_TILE, tile -> tiles.add(Parcel.broadcast(spark, tile)));
      return (ambient, point) -> tiles.get(tiling.tileOf(ambient, point)).value().open();
    }

    @Override
    public void store(NamedArrays arrays, Path folder) {
      posterior.store(arrays);
    }
  }
}
