package dev.whittle.solver;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Pass;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Predictor;
import dev.whittle.inference.Trend;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovLikelihood;
import dev.whittle.inference.markov.MarkovRegression;
import dev.whittle.inference.nodes.DenseRegression;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Scope;
import dev.whittle.space.Field;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NodeField;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Sums;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSketcher;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.time.TimeSteps;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * The untruncated model on a finite space: one pass for each node's sums, and sparse solves.
 *
 * @param points what users call the space's nodes
 */
public record MarkovSolver(NodeSpace space, String points, Mean mean, Optional<TimeSteps> steps)
    implements Solver<Statistics> {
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

  private String description() {
    return String.format(Locale.ROOT, "the sparse precision of all %,d %s", space.size(), points)
        + steps
            .map(
                time ->
                    String.format(
                        Locale.ROOT, " at %d times, with each row at the nearest", time.count()))
            .orElse("");
  }

  @Override
  public Pass.Fold<Statistics> fold(SparkSession spark, int fields, Request request) {
    Sketcher sketcher =
        steps.map(TimeSteps::sketcher).orElseGet(() -> new NodeSketcher(space.size()));
    Memory.requireForTasks(
        spark, fields * sketcher.accumulatorBytes(), "The pass", "use fewer cores");
    request.progress().info("Fitting with %s.", description());
    return Pass.sketching(sketcher, statistics -> statistics);
  }

  @Override
  public List<Solution<Statistics>> solve(List<Statistics> sketches, Request request) {
    MarkovLikelihood likelihood = MarkovLikelihood.of(field(), sketches, mean);
    return solve(likelihood, likelihood.maximize(request.learning(), request.progress()), sketches);
  }

  @Override
  public Stepper<Statistics> stepper() {
    return new Iteration();
  }

  /** Each step takes over the priors of the last, unless memory is short. */
  private final class Iteration implements Stepper<Statistics> {
    private SoftReference<MarkovLikelihood> last = new SoftReference<>(null);

    @Override
    public Step<Statistics> step(List<Statistics> sketches, Request request) {
      MarkovLikelihood likelihood =
          Optional.ofNullable(last.get())
              .map(earlier -> earlier.with(sketches))
              .orElseGet(() -> MarkovLikelihood.of(field(), sketches, mean));
      last = new SoftReference<>(likelihood);
      Optimum optimum = likelihood.maximize(request.learning(), request.progress());
      List<DenseRegression> fields =
          IntStream.range(0, sketches.size())
              .boxed()
              .flatMap(k -> likelihood.amongObserved(optimum.hyperparameters(), k).stream())
              .toList();
      return fields.isEmpty()
          ? Step.of(solve(likelihood, optimum, sketches))
          : Step.among(fields, optimum, MarkovSolver.this, sketches, request);
    }
  }

  private List<Solution<Statistics>> solve(
      MarkovLikelihood likelihood, Optimum optimum, List<Statistics> sketches) {
    List<Solution<Statistics>> solutions = new ArrayList<>();
    for (Statistics sketch : sketches) {
      MarkovRegression solved = likelihood.at(optimum.hyperparameters(), solutions.size());
      Summary summary =
          new Summary(
              sketch.totals(),
              optimum,
              solved.trend(),
              solved.logMarginalLikelihood(),
              Truncation.DEFAULT,
              description());
      solutions.add(
          new Solved(
              this,
              summary,
              sketch,
              solved.posterior().means(),
              Matrix.column(solved.variances())));
    }
    return solutions;
  }

  @Override
  public Solution<Statistics> restore(Summary summary, NamedArrays arrays, Path folder) {
    return new Solved(
        this,
        summary,
        new Statistics(summary.totals(), Sums.restore(arrays)),
        arrays.matrix(MEANS, size()),
        arrays.matrix(VARIANCES, size()));
  }

  @Override
  public Draws samplePrior(
      SparkSession spark, Hyperparameters values, Trend trend, int count, long seed) {
    NodeField.requireRoom(size(), count, Setting.COUNT);
    return atRows(MarkovRegression.samplePrior(field(), values, trend, count, seed));
  }

  @Override
  public Set<Scope> scopes() {
    return Set.of();
  }

  /**
   * A posterior, with the sums that it came from.
   *
   * @param factored holds the solved model from its first use until memory is short
   */
  private record Solved(
      MarkovSolver solver,
      Summary summary,
      Statistics sketch,
      Matrix means,
      Matrix variances,
      AtomicReference<SoftReference<MarkovRegression>> factored)
      implements Solution<Statistics> {
    Solved(
        MarkovSolver solver, Summary summary, Statistics sketch, Matrix means, Matrix variances) {
      this(
          solver,
          summary,
          sketch,
          means,
          variances,
          new AtomicReference<>(new SoftReference<>(null)));
    }

    @Override
    public int[] observedNodes() {
      return Arrays.stream(new NodeSketcher(means.rows()).observedNodes(sketch.sums()))
          .map(node -> node % solver.space.size())
          .distinct()
          .toArray();
    }

    @Override
    public BlockFunction marginals() {
      return Solution.marginalsOf(
          new Predictor(
              solver.atRows(new NodeField(means)),
              solver.atRows(new NodeField(variances)),
              summary.trend()));
    }

    /** The factor is not stored, because it is far larger than the sums that give it back. */
    private MarkovRegression solved() {
      MarkovRegression solved = Objects.requireNonNull(factored.get()).get();
      if (solved == null) {
        solved =
            MarkovLikelihood.of(solver.field(), List.of(sketch), solver.mean)
                .at(summary.hyperparameters(), 0);
        factored.set(new SoftReference<>(solved));
      }
      return solved;
    }

    @Override
    public Draws sample(SparkSession spark, int count, long seed) {
      NodeField.requireRoom(means.rows(), count, Setting.COUNT);
      return solver.atRows(solved().sample(count, seed));
    }

    @Override
    public Matrix covariance(Points targets, double[][] covariates) {
      Matrix nodes = solver.atRows(points -> Matrix.column(points.coordinates())).at(targets);
      return solved()
          .covariance(
              Arrays.stream(nodes.toArray()).mapToInt(node -> (int) node).toArray(), covariates);
    }

    @Override
    public double step() {
      throw new BadInputException("A field on nodes has no derivatives.");
    }

    @Override
    public void store(NamedArrays arrays, Path folder) {
      sketch.sums().store(arrays);
      arrays.put(MEANS, means.toArray());
      arrays.put(VARIANCES, variances.toArray());
    }
  }
}
