package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Predictor;
import dev.whittle.inference.Trend;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovLikelihood;
import dev.whittle.inference.markov.MarkovRegression;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NodeField;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Sums;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSketcher;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.time.TimeSteps;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The untruncated model on a finite space: one pass for each node's sums, and sparse solves. */
record MarkovSolver(NodeSpace space, Mean mean, Optional<TimeSteps> steps) implements Solver {
  private static final String MEANS = "posterior.means";
  private static final String VARIANCES = "posterior.variance";

  private MarkovField field() {
    MarkovField inSpace =
        MarkovField.onManifold(space.operator(), space.masses(), space.dimension());
    return steps.map(time -> inSpace.overTime(time.laplacian())).orElse(inSpace);
  }

  private int size() {
    return space.size() * steps.map(TimeSteps::count).orElse(1);
  }

  /** A field on the solver's nodes, as one of the rows' coordinates. */
  private Field atRows(Field onNodes) {
    return steps.map(time -> time.field(onNodes)).orElse(onNodes);
  }

  private Draws atRows(Draws draws) {
    return new Draws(atRows(draws.fields()), draws.trend(), draws.combinations());
  }

  @Override
  public Solution fit(Rows rows, Request request) {
    Progress progress = request.progress();
    String description =
        String.format(Locale.ROOT, "the sparse precision of all %,d nodes", space.size())
            + steps
                .map(
                    time ->
                        String.format(
                            Locale.ROOT,
                            " at %d times, with each row at the nearest",
                            time.count()))
                .orElse("");
    Sketcher sketcher =
        steps.map(TimeSteps::sketcher).orElseGet(() -> new NodeSketcher(space.size()));
    Memory.requireForTasks(
        rows.spark(), sketcher.accumulatorBytes(), "The pass", "use fewer cores");
    progress.info("Fitting with %s.", description);
    Statistics statistics = request.sketch(rows, sketcher);
    MarkovLikelihood likelihood = MarkovLikelihood.of(field(), statistics, mean);
    Optimum optimum = likelihood.maximize(request.given(), progress);
    MarkovRegression solved = likelihood.at(optimum.hyperparameters());
    Summary summary =
        new Summary(
            statistics.totals(),
            optimum,
            solved.trend(),
            solved.logMarginalLikelihood(),
            Truncation.DEFAULT,
            description);
    return new Solved(
        this, summary, statistics, solved.posterior().means(), Matrix.column(solved.variances()));
  }

  @Override
  public Solution restore(Summary summary, NamedArrays arrays, Path folder) {
    return new Solved(
        this,
        summary,
        new Statistics(summary.totals(), Sums.restore(arrays)),
        arrays.matrix(MEANS, size()),
        arrays.matrix(VARIANCES, size()));
  }

  @Override
  public Dataset<Row> samplePrior(
      Targets targets, Hyperparameters values, Trend trend, List<String> names, long seed) {
    NodeField.requireRoom(size(), names.size(), "lower --count");
    return targets.append(
        names, atRows(MarkovRegression.samplePrior(field(), values, trend, names.size(), seed)));
  }

  private record Solved(
      MarkovSolver solver, Summary summary, Statistics statistics, Matrix means, Matrix variances)
      implements Solution.Sketched {
    @Override
    public Dataset<Row> predict(Targets targets, String mean, String variance) {
      return targets.append(
          mean,
          variance,
          new Predictor(
              solver.atRows(new NodeField(means)),
              solver.atRows(new NodeField(variances)),
              summary.trend()));
    }

    /** The factor is not stored, because it is far larger than the sums that give it back. */
    @Override
    public Dataset<Row> sample(Targets targets, List<String> names, long seed) {
      NodeField.requireRoom(means.rows(), names.size(), "lower --count");
      MarkovRegression solved =
          MarkovLikelihood.of(solver.field(), statistics, solver.mean)
              .at(summary.hyperparameters());
      return targets.append(names, solver.atRows(solved.sample(names.size(), seed)));
    }

    @Override
    public void store(NamedArrays arrays, Path folder) {
      statistics.sums().store(arrays);
      arrays.put(MEANS, means.toArray());
      arrays.put(VARIANCES, variances.toArray());
    }
  }
}
