package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.distributed.tiled.TiledEquations;
import dev.whittle.distributed.tiled.TiledRoot;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.Predictor;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.Basis;
import dev.whittle.space.Equations;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Statistics;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The reduced-rank model: one pass for the sketch, and a dense solve on the driver or in tiles. */
record SpectralSolver(SparkSession spark, Basis basis, Mean mean, SolverChoice choice)
    implements Solver {
  /** The folder of a tiled root, and the array that holds the side of its tiles. */
  private static final String ROOT = "posterior.tiles";

  SpectralSolver(SparkSession spark, Basis basis, Settings settings) {
    this(spark, basis, settings.mean(), settings.tuning().solver());
  }

  @Override
  public Solution fit(Rows rows, Request request) {
    Progress progress = request.progress();
    SolverChoice settled = choice.settle(spark, basis);
    progress.info("Fitting with %s.", basis.description());
    return solve(SpectralSketch.of(rows, basis, settled, request), request);
  }

  /** Learns what is not given, and conditions on the rows that a sketch stands for. */
  private Solution solve(SpectralSketch sketch, Request request) {
    Progress progress = request.progress();

    if (choice.settle(spark, basis) == SolverChoice.DRIVER) {
      progress.info("Solving on the driver.");
      if (!Netlib.isNative()) {
        progress.warn("The driver runs on %s, which is much slower.", Netlib.description());
      }
      return solve(sketch, NormalEquations.of(basis, sketch.whole()), Optional::empty, request);
    }
    try (TiledEquations equations = sketch.distributed(spark, basis, progress)) {
      progress.info("Solving with the distributed solver, in %s.", equations.description());
      return solve(sketch, equations, equations::root, request);
    }
  }

  private Solution solve(
      SpectralSketch sketch,
      Equations equations,
      Supplier<Optional<TiledRoot>> root,
      Request request) {
    Optimum optimum =
        MarginalLikelihood.of(equations, mean).maximize(request.given(), request.progress());
    Posterior posterior = Posterior.of(equations, mean, optimum.hyperparameters());
    Summary summary =
        new Summary(
            equations.totals(),
            optimum,
            posterior.trend(),
            posterior.logMarginalLikelihood(),
            basis.truncation(),
            basis.description());
    warnOfTruncation(summary, request.progress());
    return new Solved(this, summary, sketch, posterior, root.get().orElse(null));
  }

  /** Warns if the kernel puts enough variance beyond the basis to matter beside the noise. */
  private void warnOfTruncation(Summary summary, Progress progress) {
    double omitted = new SpectralPrior(basis).omittedVariance(summary.hyperparameters());
    double noise = summary.hyperparameters().noise() * summary.typicalSquaredError();
    if (omitted > 0.1 * noise) {
      progress.warn(
          "Truncation limits this fit. The field has detail finer than the basis can draw, which"
              + " may be %s of what the model takes for noise. That detail is missing from mean and"
              + " sd. Raise --degree or --rank, or use --resolution full.",
          omitted > 0.9 * noise ? "all" : Math.round(100 * omitted / noise) + "%");
    }
  }

  @Override
  public Solution restore(Summary summary, NamedArrays arrays, Path folder) {
    Posterior posterior =
        new Posterior(
            basis,
            summary.trend(),
            arrays.matrix("posterior.coefficients", basis.size()),
            arrays.get("posterior.variance"),
            summary.logMarginalLikelihood());
    TiledRoot root =
        arrays.has(ROOT)
            ? TiledRoot.read(
                spark,
                basis.size(),
                (int) arrays.get(ROOT)[0],
                new Path(folder, ROOT),
                summary.totals())
            : null;
    return new Solved(
        this,
        summary,
        SpectralSketch.restore(spark, basis, summary.totals(), arrays, folder),
        posterior,
        root);
  }

  @Override
  public Dataset<Row> samplePrior(
      Targets targets, Hyperparameters values, Trend trend, List<String> names, long seed) {
    Memory.requireOnDriver(drawBytes(names.size()), "Drawing these samples", "lower --count");
    return targets.append(names, Draws.prior(basis, values, trend, names.size(), seed));
  }

  /** Coefficients, and the oversampled grids that an evaluator may make of them. */
  private double drawBytes(int count) {
    return 20.0 * Double.BYTES * basis.size() * count;
  }

  /** The factor is not stored, because it is far larger than the sketch that gives it back. */
  private Draws sample(SpectralSketch sketch, Hyperparameters values, int count, long seed) {
    Memory.requireOnDriver(drawBytes(count), "Drawing these samples", "lower --count");
    if (choice.settle(spark, basis) == SolverChoice.DRIVER) {
      return Posterior.sample(NormalEquations.of(basis, sketch.whole()), mean, values, count, seed);
    }
    try (TiledEquations equations = sketch.distributed(spark, basis, Progress.SILENT)) {
      return Posterior.sample(equations, mean, values, count, seed);
    }
  }

  /**
   * A posterior, with the sketch that it came from.
   *
   * @param root stands in for the posterior's table of the variance, if that is too large
   */
  record Solved(
      SpectralSolver solver,
      Summary summary,
      SpectralSketch sketch,
      Posterior posterior,
      @Nullable TiledRoot root)
      implements Solution.Sketched {
    @Override
    public Statistics statistics() {
      return sketch.whole();
    }

    @Override
    public Dataset<Row> predict(Targets targets, String mean, String variance) {
      Predictor predictor =
          root == null ? posterior.predictor() : posterior.predictor(root.variance(solver.basis));
      return targets.append(mean, variance, predictor);
    }

    @Override
    public Dataset<Row> sample(Targets targets, List<String> names, long seed) {
      return targets.append(
          names, solver.sample(sketch, summary.hyperparameters(), names.size(), seed));
    }

    @Override
    public void store(NamedArrays arrays, Path folder) throws IOException {
      sketch.store(arrays, folder);
      arrays.put("posterior.coefficients", posterior.coefficients().toArray());
      arrays.put("posterior.variance", posterior.varianceTable());
      if (root != null) {
        arrays.put(ROOT, root.side());
        root.write(solver.spark, new Path(folder, ROOT), summary.totals());
      }
    }
  }
}
