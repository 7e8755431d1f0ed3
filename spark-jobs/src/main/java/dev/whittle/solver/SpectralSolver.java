package dev.whittle.solver;

import dev.whittle.Progress;
import dev.whittle.catalog.SolverChoice;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.tiled.TiledEquations;
import dev.whittle.distributed.tiled.TiledRoot;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.Stride;
import dev.whittle.inference.Trend;
import dev.whittle.inference.nodes.FewNodesLikelihood;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.option.Scope;
import dev.whittle.space.Basis;
import dev.whittle.space.Directions;
import dev.whittle.space.Equations;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Truncation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The reduced-rank model: one pass for the sketch, and a dense solve on the driver or in tiles. */
public record SpectralSolver(
    Supplier<SparkSession> spark, Basis basis, Mean mean, SolverChoice choice)
    implements Solver<SpectralSketch> {
  /** The folder of a tiled root, and the array that holds the side of its tiles. */
  private static final String ROOT = "posterior.tiles";

  @Override
  public Pass.Fold<SpectralSketch> fold(SparkSession session, int fields, Request request) {
    if (SolverPlacement.settle(choice, spark.get(), basis) == SolverChoice.DRIVER) {
      Memory.requireOnDriver(
          1.5 * Double.BYTES * basis.size() * basis.size() * fields,
          "A field for each class",
          SolverPlacement.SMALLER);
    }
    Sketcher sketcher = basis.sketcher().sharedBy(fields);
    Memory.requireForTasks(
        spark.get(), fields * sketcher.accumulatorBytes(), "The pass", SolverPlacement.SMALLER);
    request.progress().info("Fitting with %s.", basis.description());
    return Pass.sketching(sketcher, statistics -> new SpectralSketch(statistics, null));
  }

  @Override
  public Solution<SpectralSketch> fit(
      Rows rows, Optional<Earlier<SpectralSketch>> earlier, Request request) {
    Optional<Sketcher> linear = basis.sketcher().withoutGram();
    if (linear.isEmpty()
        || SolverPlacement.settle(choice, spark.get(), basis) == SolverChoice.DRIVER) {
      return Solver.super.fit(rows, earlier, request);
    }
    request.progress().info("Fitting with %s.", basis.description());
    SpectralSketch sketch =
        SpectralSketch.tiled(rows, basis, linear.get(), earlier, request.progress());
    request.checkTrend(sketch.totals());
    return solve(List.of(sketch), request).get(0);
  }

  @Override
  public List<Solution<SpectralSketch>> solve(List<SpectralSketch> sketches, Request request) {
    return solve(sketches, request, false).solutions();
  }

  @Override
  public Stepper<SpectralSketch> stepper() {
    return this::step;
  }

  private Step<SpectralSketch> step(List<SpectralSketch> sketches, Request request) {
    Optional<FewNodesLikelihood> few =
        FewNodesLikelihood.of(
            basis, sketches.stream().map(SpectralSketch::statistics).toList(), mean);
    if (few.isPresent()) {
      Optimum optimum = few.get().maximize(request.learning());
      return Step.among(few.get().at(optimum.hyperparameters()), optimum, this, sketches, request);
    }
    Learnt learnt = solve(sketches, request, true);
    return Step.of(learnt.solutions, learnt.onward);
  }

  /** Posteriors, and where learning would go from them. */
  private record Learnt(List<Solution<SpectralSketch>> solutions, Optimum onward) {}

  private Learnt solve(List<SpectralSketch> sketches, Request request, boolean isStep) {
    Progress progress = request.progress();
    if (SolverPlacement.settle(choice, spark.get(), basis) == SolverChoice.DRIVER) {
      progress.info("Solving on the driver.");
      if (!Netlib.isNative()) {
        progress.warn("The driver runs on %s, which is much slower.", Netlib.description());
      }
      List<NormalEquations> fields =
          sketches.stream().map(sketch -> NormalEquations.of(basis, sketch.whole())).toList();
      return solve(sketches, fields, field -> Optional.empty(), request, isStep);
    }
    List<TiledEquations> fields = new ArrayList<>();
    try {
      sketches.forEach(sketch -> fields.add(sketch.distributed(spark.get(), basis, progress)));
      progress.info("Solving with the distributed solver, in %s.", fields.get(0).description());
      return solve(sketches, fields, TiledEquations::root, request, isStep);
    } finally {
      fields.forEach(TiledEquations::close);
    }
  }

  private <E extends Equations> Learnt solve(
      List<SpectralSketch> sketches,
      List<E> fields,
      Function<E, Optional<TiledRoot>> root,
      Request request,
      boolean isStep) {
    MarginalLikelihood likelihood = MarginalLikelihood.of(fields, mean);
    Stride stride =
        (isStep ? likelihood.stride(request.learning()) : Optional.<Stride>empty())
            .orElseGet(() -> likelihood.strideToTop(request.learning(), request.progress()));
    List<Solution<SpectralSketch>> solutions = new ArrayList<>();
    for (E field : fields) {
      Posterior posterior = stride.posteriors().get(solutions.size());
      Summary summary =
          new Summary(
              field.totals(),
              stride.here(),
              posterior.trend(),
              posterior.logMarginalLikelihood(),
              basis.truncation(),
              basis.description());
      solutions.add(
          new Solved(
              this,
              summary,
              sketches.get(solutions.size()),
              posterior,
              root.apply(field).orElse(null)));
    }
    warnOfTruncation(basis, solutions.get(0).summary(), request.progress());
    return new Learnt(solutions, stride.onward());
  }

  /** Warns if the kernel puts enough variance beyond the basis to matter beside the noise. */
  static void warnOfTruncation(Basis basis, Summary summary, Progress progress) {
    double omitted = new SpectralPrior(basis).omittedVariance(summary.hyperparameters());
    double noise = summary.hyperparameters().noise() * summary.typicalSquaredError();
    // The noise of derivatives is in another unit.
    if (omitted > 0.1 * noise && !basis.hasDerivatives()) {
      progress.warn(
          "Truncation limits this fit. The field has detail finer than the basis can draw, which"
              + " may be %s of what the model takes for noise. That detail is missing from mean and"
              + " sd. Raise --degree or --rank, or use --resolution full.",
          omitted > 0.9 * noise ? "all" : Math.round(100 * omitted / noise) + "%");
    }
  }

  @Override
  public Solution<SpectralSketch> restore(Summary summary, NamedArrays arrays, Path folder) {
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
                spark.get(),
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
  public Draws samplePrior(
      SparkSession session, Hyperparameters values, Trend trend, int count, long seed) {
    requireRoomToDraw(basis, count);
    return Draws.prior(basis, values, trend, count, seed);
  }

  @Override
  public Set<Scope> scopes() {
    Set<Scope> scopes = scopesOf(basis);
    scopes.add(Scope.NORMAL_EQUATIONS);
    return scopes;
  }

  public static Set<Scope> scopesOf(Basis basis) {
    return basis.truncation().features() == Truncation.Features.RANDOM
        ? EnumSet.of(Scope.REDUCED_RANK, Scope.RANDOM_FEATURES)
        : EnumSet.of(Scope.REDUCED_RANK);
  }

  @Override
  public List<Parameter> furtherParameters() {
    return new SpectralPrior(basis).furtherParameters();
  }

  /** For coefficients, and the oversampled grids that an evaluator may make of them. */
  static void requireRoomToDraw(Basis basis, int count) {
    Memory.requireOnDriver(
        20.0 * Double.BYTES * basis.size() * count, "Drawing these samples", "lower --count");
  }

  /** The factor is not stored, because it is far larger than the sketch that gives it back. */
  private <T> T withEquations(SpectralSketch sketch, Function<Equations, T> work) {
    if (SolverPlacement.settle(choice, spark.get(), basis) == SolverChoice.DRIVER) {
      return work.apply(NormalEquations.of(basis, sketch.whole()));
    }
    try (TiledEquations equations = sketch.distributed(spark.get(), basis, Progress.SILENT)) {
      return work.apply(equations);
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
      implements Solution<SpectralSketch> {
    @Override
    public BlockFunction marginals() {
      return Solution.marginalsOf(
          root == null ? posterior.predictor() : posterior.predictor(root.variance(solver.basis)));
    }

    @Override
    public Draws sample(SparkSession spark, int count, long seed) {
      requireRoomToDraw(solver.basis, count);
      return solver.withEquations(
          sketch,
          equations ->
              Posterior.sample(equations, solver.mean, summary.hyperparameters(), count, seed));
    }

    @Override
    public Matrix covariance(Points targets, double[][] covariates) {
      Memory.requireOnDriver(
          3.0 * Double.BYTES * solver.basis.size() * targets.count(),
          "Choosing sites",
          "give fewer candidates");
      return solver.withEquations(
          sketch,
          equations ->
              Posterior.covariance(
                  equations, solver.mean, summary.hyperparameters(), targets, covariates));
    }

    @Override
    public int[] observedNodes() {
      return solver.basis.sketcher().observedNodes(sketch.statistics().sums());
    }

    @Override
    public double step() {
      return Directions.step(solver.basis.spectrum());
    }

    @Override
    public void store(NamedArrays arrays, Path folder) throws IOException {
      sketch.store(arrays, folder);
      arrays.put("posterior.coefficients", posterior.coefficients().toArray());
      arrays.put("posterior.variance", posterior.varianceTable());
      if (root != null) {
        arrays.put(ROOT, root.side());
        root.write(solver.spark.get(), new Path(folder, ROOT), summary.totals());
      }
    }
  }
}
