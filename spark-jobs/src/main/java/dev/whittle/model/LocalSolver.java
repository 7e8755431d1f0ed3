package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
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
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Observations;
import dev.whittle.space.Truncation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Full resolution by neighbours. One pass averages the rows into cells, and the driver learns from
 * those. For prediction the cells are cut into tiles with halos, each a broadcast of its own, so an
 * executor fetches only the tiles that its targets fall in, and targets are never shuffled.
 */
record LocalSolver(Embedding embedding, Settings settings) implements Solver {
  private static final int CELLS_PER_TILE = 200_000;

  private record Averaging(Embedding embedding, int limit) implements Pass.Fold<CellSketch> {
    @Override
    public Task<CellSketch> newTask() {
      CellSketch sketch = new CellSketch(embedding, limit);
      return new Task<>() {
        @Override
        public void add(Observations block) {
          sketch.add(block);
        }

        @Override
        public CellSketch finish() {
          return sketch;
        }
      };
    }

    @Override
    public CellSketch merge(CellSketch first, CellSketch second) {
      return first.merge(second);
    }
  }

  @Override
  public Solution fit(Rows rows, Request request) {
    Tuning tuning = settings.tuning();
    Progress progress = request.progress();
    double bytes =
        CellSketch.bytes(
            tuning.cells(), embedding.coordinates().size(), request.terms().size() + 2);
    Memory.requireOnDriver(2 * bytes, "Full resolution", "lower --cells");
    Memory.requireForTasks(rows.spark(), bytes, "The pass", "lower --cells");
    CellSketch sketch =
        Pass.run(rows, new Averaging(embedding, tuning.cells()), progress).summary();
    request
        .earlier()
        .ifPresent(
            old -> sketch.merge(((Solved) old.solution()).sketch(tuning.cells(), old.retained())));
    request.checkTrend(sketch.totals());
    LocalLearner.Options options =
        new LocalLearner.Options(
            request.given(), settings.mean(), tuning.stationary(), tuning.neighbours());
    LocalLearner.Fit fit = LocalLearner.fit(embedding, sketch, options, progress);

    LocalPosterior posterior = fit.posterior();
    String description =
        String.format(
            Locale.ROOT,
            "full resolution, from %,d cells %s wide, with %d neighbours for each target",
            posterior.cells().count(),
            embedding.describe(sketch.side()),
            posterior.neighbours());
    progress.info("The model has %s.", description);
    Summary summary =
        new Summary(
            sketch.totals(),
            fit.optimum(),
            posterior.trend(),
            fit.logMarginalLikelihood(),
            Truncation.DEFAULT,
            description);
    return new Solved(summary, posterior, !settings.given().containsKey(Parameter.NOISE));
  }

  @Override
  public Solution restore(Summary summary, NamedArrays arrays, Path folder) {
    return new Solved(
        summary,
        LocalPosterior.restore(embedding, summary.hyperparameters(), summary.trend(), arrays),
        !settings.given().containsKey(Parameter.NOISE));
  }

  @Override
  public Dataset<Row> samplePrior(
      Targets targets, Hyperparameters values, Trend trend, List<String> names, long seed) {
    Memory.requireForTasks(
        targets.spark(),
        names.size() * PriorWaves.bytesPerDraw(),
        "Drawing these samples",
        "lower --count");
    return targets.append(
        names,
        Draws.around(PriorWaves.of(embedding, values, names.size(), seed), trend, names.size()));
  }

  private record Solved(Summary summary, LocalPosterior posterior, boolean noiseVaries)
      implements Solution {
    @Override
    public Dataset<Row> predict(Targets targets, String mean, String variance) {
      Kriging kriging = posterior.kriging();
      Kriging.TileSource tiles = tiles(targets.spark());
      List<String> names =
          noiseVaries ? List.of(mean, variance, NOISE_FACTOR) : List.of(mean, variance);
      return targets.append(
          Packing.doubles(names),
          (points, covariates) -> kriging.predict(tiles, points, covariates));
    }

    @Override
    public Dataset<Row> sample(Targets targets, List<String> names, long seed) {
      double perDraw =
          PriorWaves.bytesPerDraw() + (double) Double.BYTES * posterior.cells().count();
      Memory.requireOnDriver(names.size() * perDraw, "Drawing these samples", "lower --count");
      return targets.append(
          names, posterior.kriging().sample(tiles(targets.spark()), names.size(), seed));
    }

    CellSketch sketch(int limit, double retained) {
      return posterior.sketch(summary.totals(), limit, retained);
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
