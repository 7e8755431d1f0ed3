package dev.whittle.inference.field;

import dev.whittle.inference.Trend;
import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.space.Points;

/** A field's posterior, and how well it explains its rows. */
public record FieldFit(FieldPosterior posterior, double logMarginalLikelihood) {

  /** Solves for all of some cells in this process. */
  public static FieldFit whole(FieldRequest request, CellTable cells) {
    FieldPlan plan = request.plan();
    FieldSystem system =
        FieldSystem.of(
            plan, Points.of(cells.points().dimension()), new double[0], cells, Workers.ALL);
    FieldSystem.Solved solved =
        system.solve(
            plan, new double[request.totals().channels()][0], request.tolerances(), Workers.ALL);
    FieldSums sums = system.sums(solved.posterior(), solved.means(), node -> true);
    Trend trend = request.trend(sums);
    NodeStatistics statistics =
        NodeStatistics.of(system, solved.posterior(), solved.means(), trend, NodeStatistics.NONE);
    VaryingVariance varying =
        request.leastFactor().isEmpty()
            ? VaryingVariance.NONE
            : VaryingVariance.learn(system, statistics, request.leastFactor().getAsDouble());
    FieldPart part =
        FieldPart.of(
            plan,
            new int[0],
            system.nodes().points(),
            solved.posterior(),
            solved.means(),
            statistics.sds(),
            varying.offers(system, statistics, new double[0]));
    return new FieldFit(
        new FieldPosterior(plan, trend, varying, part, null, system.nodes().step(plan.metric())),
        sums.logMarginalLikelihood(request.totals(), trend, plan.noise()));
  }
}
