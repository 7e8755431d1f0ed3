package dev.whittle.inference.field;

import dev.whittle.inference.Trend;
import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The coarse levels of a field that has tiles: a random sample of its cells, with their knots. It
 * guesses their posterior means, the tiles answer with the pull of all their finer nodes, and it
 * corrects the guess, until the two agree. The result is then the solution of the whole field. Not
 * thread-safe.
 */
public final class CoarseField {
  /** The guess has settled when no correction exceeds this many tolerances of an sd. */
  private static final double SETTLED = 5;

  private final FieldRequest request;
  private final FieldSystem system;
  private final TileMap map;
  private final List<Acceleration> accelerations;
  private double[][] guess;

  /** The posterior with the precision that the tiles add, once they have told it. */
  private @Nullable Conditionals posterior;

  private @Nullable FieldSums sums;

  /** What the tiles need of the settled coarse levels. */
  public record Settled(
      Trend trend, VaryingVariance varying, NodeStatistics statistics, double[] offers)
      implements Serializable {}

  /** Starts from the posterior given the sample alone. */
  public CoarseField(FieldRequest request, CellTable sample, int fewestTiles) {
    this.request = request;
    int channels = request.totals().channels();
    system =
        FieldSystem.of(
            request.plan(),
            Points.of(sample.points().dimension()),
            new double[0],
            sample,
            Workers.ALL);
    guess =
        system
            .solve(request.plan(), new double[channels][0], request.tolerances(), Workers.ALL)
            .means();
    map = new TileMap(request, system, fewestTiles);
    accelerations = Stream.generate(Acceleration::new).limit(channels).toList();
  }

  public TileMap map() {
    return map;
  }

  /** Each channel's present guess at every node. */
  public double[][] guess() {
    return guess;
  }

  /**
   * Takes every tile's answer to the present guess. Returns whether the guess stands, or else makes
   * a better one.
   */
  public boolean accepts(List<TileSystem.Report> reports) {
    Conditionals informed = posterior == null ? informedBy(reports) : posterior;
    posterior = informed;
    double[] tolerances = request.tolerances();
    double[][] next = new double[guess.length][];
    boolean settled = true;
    for (int c = 0; c < guess.length; c++) {
      double[] residual = system.residual(c, guess[c]);
      for (TileSystem.Report report : reports) {
        for (int k = 0; k < report.nodes().length; k++) {
          residual[report.nodes()[k]] += report.pulls()[c][k];
        }
      }
      double[] step = residual.clone();
      informed.timesCovariance(0, step);
      for (int i = 0; i < step.length && settled; i++) {
        settled =
            Math.pow(informed.innovation(i, step) / SETTLED, 2)
                <= tolerances[c] * informed.variances()[i];
      }
      next[c] = accelerations.get(c).next(guess[c], residual, step);
    }
    sums =
        reports.stream()
            .map(TileSystem.Report::sums)
            .reduce(system.sums(informed, guess, node -> true), FieldSums::plus);
    guess = settled ? guess : next;
    return settled;
  }

  private Conditionals informedBy(List<TileSystem.Report> reports) {
    NodeElimination.Row[] rows = new NodeElimination.Row[system.count()];
    for (TileSystem.Report report : reports) {
      for (int k = 0; k < report.nodes().length; k++) {
        rows[report.nodes()[k]] = report.rows()[k];
      }
    }
    return new NodeElimination(system.prior(), system.bounds(), 3 * request.plan().tolerance())
        .posterior(0, system.precisions(), node -> rows[node]);
  }

  /** The coarse levels at the guess that was accepted. */
  public Settled settle(VaryingVariance varying) {
    Trend trend = request.trend(Objects.requireNonNull(sums));
    NodeStatistics statistics =
        NodeStatistics.of(
            system, Objects.requireNonNull(posterior), guess, trend, NodeStatistics.NONE);
    return new Settled(
        trend, varying, statistics, varying.offers(system, statistics, new double[0]));
  }

  /**
   * The fitted field, which is yet to be given its tiles.
   *
   * @param share that of all the cells which the sample holds
   */
  public FieldFit fit(Settled settled, double share) {
    FieldPlan plan = request.plan();
    FieldPart part =
        FieldPart.of(
            plan,
            new int[0],
            map.points,
            Objects.requireNonNull(posterior),
            guess,
            settled.statistics.sds(),
            settled.offers);
    double step =
        system.nodes().step(plan.metric()) * Math.pow(share, 1.0 / plan.embedding().dimension());
    return new FieldFit(
        new FieldPosterior(plan, settled.trend, settled.varying, part, null, step),
        Objects.requireNonNull(sums)
            .logMarginalLikelihood(request.totals(), settled.trend, plan.noise()));
  }
}
