package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.Basis;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Sums;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The reduced-rank model: one pass for the sketch, and a dense solve on the driver. */
record SpectralSolver(Basis basis, Mean mean) implements Solver {
  /** A square matrix of this size is the largest that one Java array holds. */
  private static final int LARGEST_RANK = 46_339;

  private static final String SMALLER = "lower --degree or --rank";

  @Override
  public Solution fit(Rows rows, Request request) {
    Progress progress = request.progress();
    Sketcher sketcher = basis.sketcher();
    requireMemory();
    Memory.requireForTasks(rows.spark(), sketcher.accumulatorBytes(), "The pass", SMALLER);
    progress.info("Fitting with %s.", basis.description());
    if (!Netlib.isNative()) {
      progress.warn("The driver runs on %s, which is much slower.", Netlib.description());
    }
    Statistics statistics = request.sketch(rows, sketcher);

    NormalEquations equations = NormalEquations.of(basis, statistics);
    Optimum optimum = MarginalLikelihood.of(equations, mean).maximize(request.given(), progress);
    Posterior posterior = Posterior.of(equations, mean, optimum.hyperparameters());
    Summary summary =
        new Summary(
            statistics.totals(),
            optimum,
            posterior.trend(),
            posterior.logMarginalLikelihood(),
            basis.truncation(),
            basis.description());
    warnOfTruncation(summary, progress);
    return new Solved(this, summary, statistics, posterior);
  }

  /** The packed Gram matrix, a square to factor it in, and what the sketcher and evaluator keep. */
  private void requireMemory() {
    double size = basis.size();
    String work = String.format(Locale.ROOT, "A model of %,d functions", basis.size());
    double bytes = 1.5 * Double.BYTES * size * size + basis.sketcher().accumulatorBytes();
    Memory.requireOnDriver(bytes, work, SMALLER);
    if (size > LARGEST_RANK) {
      throw new BadInputException("%s is more than the driver can factor: %s.", work, SMALLER);
    }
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
    return new Solved(
        this, summary, new Statistics(summary.totals(), Sums.restore(arrays)), posterior);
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

  private record Solved(
      SpectralSolver solver, Summary summary, Statistics statistics, Posterior posterior)
      implements Solution.Sketched {
    @Override
    public Dataset<Row> predict(Targets targets, String mean, String variance) {
      return targets.append(mean, variance, posterior.predictor());
    }

    /** The factor is not stored, because it is far larger than the sketch that gives it back. */
    @Override
    public Dataset<Row> sample(Targets targets, List<String> names, long seed) {
      solver.requireMemory();
      Memory.requireOnDriver(
          solver.drawBytes(names.size()), "Drawing these samples", "lower --count");
      NormalEquations equations = NormalEquations.of(solver.basis, statistics);
      return targets.append(
          names,
          Posterior.sample(equations, solver.mean, summary.hyperparameters(), names.size(), seed));
    }

    @Override
    public void store(NamedArrays arrays, Path folder) {
      statistics.sums().store(arrays);
      arrays.put("posterior.coefficients", posterior.coefficients().toArray());
      arrays.put("posterior.variance", posterior.varianceTable());
    }
  }
}
