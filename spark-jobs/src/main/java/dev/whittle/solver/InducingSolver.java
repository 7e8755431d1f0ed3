package dev.whittle.solver;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Pass;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.InducingPoints;
import dev.whittle.inference.InducingPosterior;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Scope;
import dev.whittle.space.Basis;
import dev.whittle.space.Directions;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.RowSample;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.StatisticsBuilder;
import dev.whittle.space.Sums;
import dev.whittle.space.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * Inducing points. One pass gathers the basis's sketch and a sample of the rows, from which the
 * driver chooses the points. The collapsed bound then needs no row, whatever the kernel.
 */
public record InducingSolver(Basis basis, Mean mean, int count)
    implements Solver<InducingSolver.Gathered> {
  private static final String POINTS = "inducing.points";
  private static final String DIMENSION = "inducing.dimension";
  private static final String COEFFICIENTS = "posterior.coefficients";
  private static final String REDUCTION = "posterior.reduction";

  /** The sketch, and the candidates. */
  record Gathered(Statistics statistics, RowSample sample) implements Mergeable<Gathered> {
    @Override
    public Totals totals() {
      return statistics.totals();
    }

    @Override
    public Gathered plus(Gathered other) {
      return new Gathered(statistics.plus(other.statistics), sample.plus(other.sample));
    }

    @Override
    public Gathered times(double share) {
      return new Gathered(statistics.times(share), sample);
    }
  }

  private int candidates() {
    return Math.min(5 * count, count + 2000);
  }

  @Override
  public Pass.Fold<Gathered> fold(SparkSession spark, int fields, Request request) {
    Sketcher sketcher = basis.sketcher().sharedBy(fields);
    double size = basis.size();
    int limit = candidates();
    double matrices =
        fields * size * size / 2 + (2 * size + limit) * limit + 8 * (size + count) * count;
    Memory.requireOnDriver(
        Double.BYTES * matrices + fields * sketcher.accumulatorBytes(),
        "Solving with these inducing points",
        "lower --inducing, --degree or --rank");
    Memory.requireForTasks(
        spark, fields * sketcher.accumulatorBytes(), "The pass", SolverPlacement.SMALLER);
    request
        .progress()
        .info("Fitting with up to %,d inducing points, on %s.", count, basis.description());
    return Pass.Fold.of(
        () -> {
          StatisticsBuilder builder = new StatisticsBuilder(sketcher);
          RowSample sample = new RowSample(limit);
          return Pass.Fold.Task.of(
              block -> {
                builder.add(block);
                sample.add(Observations.of(block.points(), block.values()));
              },
              () -> new Gathered(builder.build(), sample));
        });
  }

  @Override
  public List<Solution<Gathered>> solve(List<Gathered> sketches, Request request) {
    List<NormalEquations> fields =
        sketches.stream().map(sketch -> NormalEquations.of(basis, sketch.statistics())).toList();
    Points candidates = sketches.get(0).sample().observations().points();
    InducingPoints inducing =
        InducingPoints.choose(fields.get(0), mean, request.learning(), candidates, count);
    Optimum optimum = inducing.maximize(fields, mean, request.learning(), request.progress());
    String description =
        String.format(
            Locale.ROOT,
            "%,d inducing points, on %s",
            inducing.points().count(),
            basis.description());
    List<Solution<Gathered>> solutions = new ArrayList<>();
    for (NormalEquations field : fields) {
      InducingPosterior posterior = inducing.posterior(field, mean, optimum.hyperparameters());
      Summary summary =
          new Summary(
              field.totals(),
              optimum,
              posterior.trend(),
              posterior.bound(),
              basis.truncation(),
              description);
      solutions.add(
          new Solved(this, summary, sketches.get(solutions.size()), inducing.points(), posterior));
    }
    SpectralSolver.warnOfTruncation(basis, solutions.get(0).summary(), request.progress());
    return solutions;
  }

  /** The points stand for the earlier rows as candidates. */
  @Override
  public Solution<Gathered> restore(Summary summary, NamedArrays arrays, Path folder) {
    Points points = new Points((int) arrays.get(DIMENSION)[0], arrays.get(POINTS));
    return new Solved(
        this,
        summary,
        new Gathered(
            new Statistics(summary.totals(), Sums.restore(arrays)),
            new RowSample(candidates() + count)
                .add(Observations.of(points, new double[points.count()]))),
        points,
        new InducingPosterior(
            basis,
            summary.hyperparameters(),
            summary.trend(),
            arrays.matrix(COEFFICIENTS, basis.size()),
            arrays.matrix(REDUCTION, basis.size()),
            summary.logMarginalLikelihood()));
  }

  @Override
  public Draws samplePrior(
      SparkSession spark, Hyperparameters values, Trend trend, int draws, long seed) {
    SpectralSolver.requireRoomToDraw(basis, draws);
    return Draws.prior(basis, values, trend, draws, seed);
  }

  @Override
  public Set<Scope> scopes() {
    return SpectralSolver.scopesOf(basis);
  }

  @Override
  public List<Parameter> furtherParameters() {
    return new SpectralPrior(basis).furtherParameters();
  }

  private record Solved(
      InducingSolver solver,
      Summary summary,
      Gathered sketch,
      Points points,
      InducingPosterior posterior)
      implements Solution<Gathered> {
    @Override
    public BlockFunction marginals() {
      return Solution.marginalsOf(posterior.predictor());
    }

    @Override
    public Draws sample(SparkSession spark, int count, long seed) {
      Basis basis = solver.basis;
      SpectralSolver.requireRoomToDraw(basis, count);
      return InducingPoints.at(basis, points)
          .sample(
              NormalEquations.of(basis, sketch.statistics()),
              solver.mean,
              summary.hyperparameters(),
              count,
              seed);
    }

    @Override
    public Matrix covariance(Points targets, double[][] covariates) {
      return posterior.covariance(targets, covariates);
    }

    @Override
    public double step() {
      return Directions.step(solver.basis.spectrum());
    }

    @Override
    public void store(NamedArrays arrays, Path folder) {
      sketch.statistics().sums().store(arrays);
      arrays.put(DIMENSION, points.dimension());
      arrays.put(POINTS, points.coordinates());
      arrays.put(COEFFICIENTS, posterior.coefficients().toArray());
      arrays.put(REDUCTION, posterior.reduction().toArray());
    }
  }
}
