package dev.whittle.solver.local;

import dev.whittle.Progress;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Phase;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Trend;
import dev.whittle.inference.field.FieldFit;
import dev.whittle.inference.field.FieldPosterior;
import dev.whittle.inference.field.FieldRequest;
import dev.whittle.inference.field.VaryingVariance;
import dev.whittle.inference.local.Averaging;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.local.LocalLearner;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.option.Scope;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Solver;
import dev.whittle.solver.Summary;
import dev.whittle.space.Barrier;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedEmbedding;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Full resolution by neighbours. One pass averages the rows into as many cells as the driver can
 * hold. If that loses nothing, or nothing that the noise has not lost already, the driver learns
 * from those. Otherwise the executors keep finer cells, and the driver learns from a sample of
 * them. A field that is too large for the driver is solved by tile.
 */
public record LocalSolver(Supplier<SparkSession> spark, Embedding embedding, Settings settings)
    implements Solver<CellSet> {
  /** The most cells that the first pass brings to the driver. */
  private static final int MOST_HELD = 2_000_000;

  private static final int ROUGH_NEIGHBOURS = 16;

  /** The solver of a space that has neighbours, with or without a period of time. */
  public static LocalSolver of(
      Supplier<SparkSession> spark,
      Embedding embedding,
      Optional<Period> period,
      Settings settings) {
    return new LocalSolver(
        spark,
        period.<Embedding>map(time -> new TimedEmbedding(embedding, time)).orElse(embedding),
        settings);
  }

  private int heldLimit() {
    return settings
        .find(SolverOptions.CELLS)
        .orElseGet(() -> Math.min(MOST_HELD, 2 * Sizes.of(spark.get()).whole()));
  }

  @Override
  public Pass.Fold<CellSet> fold(SparkSession session, int fields, Request request) {
    return fold(heldLimit(), fields, request);
  }

  private Pass.Fold<CellSet> fold(int limit, int fields, Request request) {
    double bytes =
        fields
            * CellSketch.bytes(limit, embedding.coordinates().size(), request.terms().size() + 2);
    Memory.requireOnDriver(2 * bytes, "Full resolution", "lower --cells");
    Memory.requireForTasks(spark.get(), bytes, "The pass", "lower --cells");
    Embedding space = embedding;
    return Pass.Fold.of(
        () -> {
          CellSketch sketch = new CellSketch(space, limit);
          return Pass.Fold.Task.<CellSet>of(sketch::add, () -> new CellSet.Held(space, sketch));
        });
  }

  @Override
  public Solution<CellSet> fit(Rows rows, Optional<Earlier<CellSet>> earlier, Request request) {
    int limit = Math.min(MOST_HELD, heldLimit());

    CellSketch fresh =
        Pass.run(rows, fold(limit, 1, request), request.progress()).summary().overview(limit);
    Optional<CellSet> kept =
        earlier.map(
            old -> old.before(new CellSet.Held(embedding, fresh), this, request.progress()));
    double entries = fresh.totals().rows() + kept.map(CellSet::count).orElse(0L);
    CellSketch overview = kept.map(old -> old.overview(limit).times(1).plus(fresh)).orElse(fresh);
    request.checkTrend(overview.totals());
    double finest = kept.map(CellSet::side).orElse(CellSketch.FINEST_SIDE);
    int most = settings.find(SolverOptions.CELLS).orElse(Integer.MAX_VALUE);
    if (overview.side() <= finest || most <= limit) {
      return solve(List.of(new CellSet.Held(embedding, overview)), request).get(0);
    }

    JavaRDD<Parcel<CellTable>> blocks = blocks(rows, kept, overview.totals().shifts());
    request
        .progress()
        .info("The rows fill more than %,d cells, so learning takes a sample of them.", limit);
    CellSketch sample = CellSample.of(embedding, blocks, overview, entries, finest);
    Optimum optimum = learn(List.of(sample), request);
    double side =
        Averaging.harmlessSide(
            LocalKernel.of(embedding, optimum.hyperparameters()), overview, finest);
    if (side == overview.side()) {
      return solve(List.of(new CellSet.Held(embedding, overview)), request).get(0);
    }
    SpreadCells cells =
        SpreadCells.average(
            embedding,
            blocks,
            side,
            Math.min(
                entries,
                overview.count() * Math.pow(overview.side() / side, embedding.dimension())),
            overview.totals());
    while (cells.count() > most) {
      cells =
          SpreadCells.average(
              embedding, cells.cells(), 2 * cells.side(), (double) cells.count(), cells.totals());
    }
    return condition(cells, optimum, Optional.of(sample), side < cells.side(), request.progress());
  }

  /** Some rows and any earlier cells, with these shifts taken off their channels. */
  private JavaRDD<Parcel<CellTable>> blocks(Rows rows, Optional<CellSet> earlier, double[] shifts) {
    Embedding space = embedding;
    JavaRDD<Parcel<CellTable>> fresh =
        rows.mapBlocks(block -> new Parcel<>(CellTable.of(space, block, shifts)));
    return earlier
        .map(
            old ->
                fresh.union(
                    SpreadCells.rescaled(
                        old.blocks(spark.get()), 1, old.totals().shifts(), shifts)))
        .orElse(fresh);
  }

  @Override
  public List<Solution<CellSet>> solve(List<CellSet> fields, Request request) {
    List<CellSketch> sketches =
        fields.stream()
            .map(
                cells ->
                    cells instanceof CellSet.Held held ? held.sketch() : cells.overview(MOST_HELD))
            .toList();
    Optimum optimum = learn(sketches, request);
    LocalKernel kernel = LocalKernel.of(embedding, optimum.hyperparameters());
    boolean lossy =
        Averaging.harmlessSide(kernel, sketches.get(0), CellSketch.FINEST_SIDE)
            < fields.get(0).side();
    LocalSolver solver = request.learning().provisional() ? roughly() : this;
    return fields.stream()
        .map(cells -> solver.condition(cells, optimum, Optional.empty(), lossy, request.progress()))
        .toList();
  }

  /**
   * The solver of a field that will be solved again, with few neighbours unless the user chose
   * them.
   */
  private LocalSolver roughly() {
    return new LocalSolver(
        spark,
        embedding,
        settings.with(
            SolverOptions.NEIGHBOURS,
            settings.find(SolverOptions.NEIGHBOURS).orElse(ROUGH_NEIGHBOURS)));
  }

  @Override
  public CellSet makeRoom(CellSet earlier, CellSet fresh, Progress progress) {
    return embedding instanceof TimedEmbedding
        ? History.makeRoom(spark.get(), embedding, earlier, fresh, progress)
        : earlier;
  }

  private Optimum learn(List<CellSketch> sketches, Request request) {
    return LocalLearner.learn(
        embedding,
        sketches,
        new LocalLearner.Options(
            request.learning(), settings.mean(), settings.isStationary(), settings.barrier()),
        request.progress());
  }

  private FieldRequest request(Hyperparameters values, long cells, Totals totals) {

    return new FieldRequest(
        FieldPlan.of(
            LocalKernel.of(embedding, values),
            cells,
            settings.options().orNull(SolverOptions.NEIGHBOURS),
            settings.barrier()),
        totals,
        settings.mean(),
        settings.leastFactor());
  }

  /**
   * The posterior of some cells.
   *
   * @param sample what the hyperparameters were learnt from, if not from the cells themselves
   * @param lossy whether the cells are wider than the noise makes harmless
   */
  private Solution<CellSet> condition(
      CellSet cells,
      Optimum optimum,
      Optional<CellSketch> sample,
      boolean lossy,
      Progress progress) {
    TiledSolve.Result solved = solve(cells, optimum.hyperparameters(), sample, progress);
    FieldFit fit = solved.fit();
    String description =
        String.format(
            Locale.ROOT,
            "full resolution, from %,d cells %s wide, with %d neighbours for each",
            cells.count(),
            embedding.describe(cells.side()),
            fit.posterior().plan().neighbours());
    progress.info("The model has %s.", description);
    if (lossy) {
      progress.warn(
          "Averaging the rows into cells %s wide loses detail that they hold: nothing finer than"
              + " two cells is resolved, and the rest counts as noise. %s --cells.",
          embedding.describe(cells.side()),
          settings.options().has(SolverOptions.CELLS)
              ? "Raise"
              : "For more than " + heldLimit() + ", give");
    } else if (cells.side() > CellSketch.FINEST_SIDE) {
      progress.info("The noise hides anything finer than those cells, so averaging lost nothing.");
    }
    return solution(
        new Summary(
            cells.totals(),
            optimum,
            fit.posterior().trend(),
            fit.logMarginalLikelihood(),
            Truncation.DEFAULT,
            description),
        () -> cells,
        fit.posterior(),
        solved.tiles());
  }

  private TiledSolve.Result solve(
      CellSet cells, Hyperparameters values, Optional<CellSketch> sample, Progress progress) {
    FieldRequest request = request(values, cells.count(), cells.totals());
    Sizes sizes = Sizes.of(spark.get());
    if (cells.count() <= sizes.whole()) {
      CellTable held = cells.overview(MOST_HELD).cells();
      warnOfLand(held, "", progress);
      return new TiledSolve.Result(FieldFit.whole(request, held), null);
    }
    CellSketch trial =
        sample.orElseGet(
            () ->
                CellSample.of(
                    embedding,
                    cells.blocks(spark.get()),
                    cells.overview(MOST_HELD),
                    (double) cells.count(),
                    cells.side()));
    warnOfLand(trial.cells(), " in a sample", progress);
    VaryingVariance varying =
        settings.isStationary()
            ? VaryingVariance.NONE
            : FieldFit.whole(
                    new FieldRequest(
                        request.plan(), trial.totals(), request.mean(), request.leastFactor()),
                    trial.cells())
                .posterior()
                .varying();
    return Phase.SOLVE.run(
        spark.get(), () -> TiledSolve.run(spark.get(), request, cells, varying, sizes, progress));
  }

  private void warnOfLand(CellTable cells, String among, Progress progress) {
    Barrier barrier = settings.barrier();
    if (barrier == null) {
      return;
    }
    Points points = cells.points();
    long inland =
        IntStream.range(0, points.count())
            .filter(i -> barrier.isInland(points.coordinates(), i * points.dimension()))
            .count();
    if (inland > 0) {
      progress.warn(
          "%,d of %,d cells%s lie well inside the land of --barrier. They are kept, and land does"
              + " not hide them from the seas around it.",
          inland, points.count(), among);
    }
  }

  private Solution<CellSet> solution(
      Summary summary, Supplier<CellSet> cells, FieldPosterior field, @Nullable FieldTiles tiles) {
    return new LocalSolution(spark, summary, cells, field, tiles, settings.scalesNoise());
  }

  /** Format 1 kept only the cells, so their field is solved now. */
  @Override
  public Solution<CellSet> restore(Summary summary, NamedArrays arrays, Path folder) {
    Supplier<ModelParts> parts = () -> ModelParts.in(spark.get(), folder, summary);
    Supplier<CellSet> cells =
        () -> SpreadCells.restore(embedding, heldLimit(), summary.totals(), arrays, parts.get());
    if (!FieldPosterior.isIn(arrays)) {
      TiledSolve.Result solved =
          solve(cells.get(), summary.hyperparameters(), Optional.empty(), Progress.SILENT);
      return solution(
          summary, cells, solved.fit().posterior().with(summary.trend()), solved.tiles());
    }
    FieldPosterior field =
        FieldPosterior.restore(
            LocalKernel.of(embedding, summary.hyperparameters()),
            summary.trend(),
            settings.barrier(),
            arrays);
    return solution(summary, cells, field, FieldTiles.restore(arrays, parts).orElse(null));
  }

  @Override
  public Draws samplePrior(
      SparkSession session, Hyperparameters values, Trend trend, int count, long seed) {
    Memory.requireForTasks(
        session, count * PriorWaves.bytesPerDraw(), "Drawing these samples", "lower --count");
    return Draws.around(PriorWaves.of(embedding, values, count, seed), trend, count);
  }

  @Override
  public Set<Scope> scopes() {
    return Set.of(Scope.NEIGHBOURS, Scope.VARYING);
  }
}
