package dev.whittle.fit;

import dev.whittle.Progress;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.CachedRows;
import dev.whittle.distributed.Pass;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.ConvergenceMonitor;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.solver.HeldWarnings;
import dev.whittle.solver.Retention;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Solver;
import dev.whittle.solver.Step;
import dev.whittle.solver.Summary;
import dev.whittle.space.Mergeable;
import dev.whittle.space.Observations;
import dev.whittle.space.Totals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Variational inference by natural gradients, on any solver. The Gaussian posterior's natural
 * parameters are linear in the sketch of the rows' sites, so a step of rate ρ is
 *
 * <pre>
 * sketch ← (1 − ρ) sketch + ρ fresh
 * </pre>
 *
 * <p>With K batches, each step adds ρ times its batch's sites, and takes off ρ/K of the sketch that
 * the pass began with. That is a stochastic step of rate ρ/K, whose noise cancels by the end of the
 * pass.
 *
 * <p>After each step the hyperparameters maximise the marginal likelihood of the sites, whose
 * gradient at the fixed point is that of the bound (Adam, Chang, Khan and Solin, 2021).
 */
final class VariationalFit<S extends Mergeable<S>> {
  private static final int MOST_PASSES = 100;

  /** By the end of this pass gross errors have lost their weight, so the search starts afresh. */
  private static final int SECOND_SEARCH = 4;

  /** Classes that a boundary separates would raise the variance of their log odds without end. */
  private static final double MOST_LATENT_VARIANCE = 400;

  private final Solver<S> solver;
  private final Solver.Stepper<S> stepper;
  private final FitTask task;

  private final Beliefs.Shape shape;
  private final @Nullable Fit<S> earlier;
  private final Retention retention;
  private final ConvergenceMonitor monitor;

  /** What the latest solve warned of. */
  private HeldWarnings warnings = new HeldWarnings();

  private Likelihood likelihood;
  private @Nullable Step<S> latest;
  private @Nullable Beliefs beliefs;
  private double logScale;
  private int steps;

  /** The hyperparameters, once learning has come to rest. */
  private @Nullable Optimum learnt;

  /** The sites of an earlier fit, if there is one, stay as they are. */
  VariationalFit(
      Solver<S> solver,
      Likelihood likelihood,
      FitTask task,
      @Nullable Fit<S> earlier,
      Retention retention) {
    this.solver = solver;
    this.stepper = solver.stepper();
    this.likelihood = likelihood;
    this.task = task;
    this.monitor = new ConvergenceMonitor(likelihood.longestStep());

    this.shape = Beliefs.Shape.of(task.design(), task.settings(), task.rows().layout());
    this.earlier = earlier;
    this.retention = retention;
    if (earlier != null) {
      advanceTo(Step.of(earlier.fields()));
    }
  }

  private void advanceTo(Step<S> step) {
    latest = step;
    beliefs =
        new Beliefs(step.marginals(), shape, likelihood, step.onward().hyperparameters().noise());
  }

  Fit<S> run() {
    Progress progress = task.request().progress();
    Pass.Fold<S> fold = solver.fold(task.rows().spark(), likelihood.fields(), task.request());
    Census census = Pass.run(task.rows(), Census.fold(), progress).summary();
    if (earlier == null && task.design().mean() == Mean.CONSTANT) {
      census.requireVariety(task.design());
    }
    Integer size = task.settings().options().orNull(SolverOptions.BATCH_SIZE);
    int batches = size == null ? 1 : (int) Math.min(1e6, Math.ceil(census.totals().rows() / size));
    int most = task.settings().find(SolverOptions.STEPS).orElse(MOST_PASSES * batches);
    Observations probes = census.probes().observations();
    if (earlier == null) {
      likelihood =
          likelihood.initializedFrom(
              probes.values(), row -> shape.isDerivative(probes.points(), row));
    }
    SitePass.Sites<S> sites = null;
    boolean settled = false;
    try (CachedRows rows = new CachedRows(task.rows())) {
      for (int pass = 1; !settled && steps < most; pass++) {
        int before = steps;
        sites = pass(rows, fold, sites, pass, batches, most);
        watch(probes);
        // Hold the hyperparameters once a search no longer moves them. The data fix variance and
        // length scale only in combination, and each drift along that ridge would unsettle the
        // sites.
        if (learnt == null
            && pass > SECOND_SEARCH
            && latest().onward().evaluations() <= 1
            && monitor.isNearlySettled()) {
          learnt = latest().optimum();
        }
        settled =
            steps - before == batches
                && (likelihood.isConjugate() || (monitor.isSettled() && !isProvisional(pass)));
        progress.info(
            "Pass %d, step %,d: %s",
            pass, steps, task.design().show(latest().optimum().hyperparameters(), likelihood));
      }
    }
    List<Solution<S>> fields = latest().solutions().get();
    Summary first = fields.get(0).summary();
    warnings.passTo(progress);
    Totals seen =
        census
            .totals()
            .times(Objects.requireNonNull(sites).totals().rows() / census.totals().rows());
    Optimum optimum = Objects.requireNonNullElse(learnt, latest().optimum());
    Summary summary =
        new Summary(
            earlier == null ? seen : earlier.summary().totals().times(retention.share()).plus(seen),
            new Optimum(
                optimum.hyperparameters(),
                steps,
                settled && optimum.converged(),
                optimum.atBound()),
            first.trend(),
            logScale
                + fields.stream()
                    .mapToDouble(field -> field.summary().logMarginalLikelihood())
                    .sum(),
            first.truncation(),
            first.description());
    return new Fit<>(solver, fields, likelihood, summary, logScale);
  }

  private Step<S> latest() {
    return Objects.requireNonNull(latest);
  }

  /** Whether the second search will replace whatever a pass learns. */
  private boolean isProvisional(int pass) {
    return pass < SECOND_SEARCH
        && earlier == null
        && !likelihood.isConjugate()
        && !task.settings().options().has(SolverOptions.STEPS);
  }

  /** Takes a step for each batch, and returns the sites that stand for the rows then. */
  private SitePass.Sites<S> pass(
      CachedRows rows,
      Pass.Fold<S> fold,
      SitePass.@Nullable Sites<S> before,
      int pass,
      int batches,
      int most) {
    double rate = monitor.rate();
    SitePass.Sites<S> fresh = null;
    SitePass.Sites<S> sites = before;
    for (int batch = 0; batch < batches && (steps < most || sites == null); batch++) {
      steps++;
      Optional<SitePass.Sites<S>> part =
          rows.fold(
              new SitePass<>(fold, likelihood, shape, beliefs, before == null), batch, batches);
      fresh =
          Stream.concat(Stream.ofNullable(fresh), part.stream())
              .reduce(SitePass.Sites::plus)
              .orElse(null);
      if (fresh != null) {
        double kept = 1 - rate * (batch + 1) / batches;
        sites =
            before == null || kept == 0
                ? fresh.times(rate)
                : fresh.times(rate).plus(before.times(kept));
        boolean last = batch == batches - 1 || steps >= most;
        solve(sites, last, pass);
      }
    }
    if (fresh != null && before != null && earlier == null) {
      likelihood = likelihood.learn(fresh.evidence());
    }
    return Objects.requireNonNull(sites);
  }

  /** Unless the step is the last of a pass, it waits for rows that can determine a trend. */
  private void solve(SitePass.Sites<S> sites, boolean last, int pass) {
    Solver.Request request = task.request();
    HeldWarnings held = new HeldWarnings();
    Progress quiet = held.from(request.progress().warningsOnly());
    SitePass.Sites<S> all = sites;
    if (earlier != null) {
      List<S> sketches =
          earlier.fields().stream()
              .map(
                  field ->
                      new Solver.Earlier<>(field, retention)
                          .before(sites.sketches().get(0), solver, quiet))
              .toList();
      all =
          new SitePass.Sites<>(
                  sketches, retention.share() * earlier.logScale(), likelihood.newEvidence())
              .plus(sites);
    }
    if (!last && (all.totals().variance() == 0 || all.totals().redundantCovariate().isPresent())) {
      return;
    }
    request.checkTrend(all.totals());
    warnings = held;
    boolean afresh = last && earlier == null && (pass == 1 || pass == SECOND_SEARCH);
    Solver.Request next =
        new Solver.Request(learning(afresh, pass, all.totals().rows()), request.terms(), quiet);
    // A step serves only rows that it has seen, and may leave learning for the next.
    boolean hasSeenAll =
        pass > 1 || task.settings().options().orNull(SolverOptions.BATCH_SIZE) == null;
    advanceTo(
        hasSeenAll && !likelihood.isConjugate()
            ? stepper.step(all.sketches(), next)
            : Step.of(solver.solve(all.sketches(), next)));
    logScale = all.logScale();
  }

  private Learning learning(boolean afresh, int pass, double rows) {
    Learning asked = task.request().learning().provisional(isProvisional(pass));
    if (learnt != null) {
      return Learning.holding(learnt.hyperparameters());
    }
    double rough = isProvisional(pass) ? Math.min(10, 1e-3 * rows) : 0;
    if (afresh || latest == null) {
      return asked.within(Math.max(asked.tolerance(), rough));
    }
    Hyperparameters values = latest().onward().hyperparameters();
    boolean runaway =
        task.design().response().family().isClassifier()
            && !asked.isGiven(Parameter.VARIANCE)
            && values.kernel().variance() >= MOST_LATENT_VARIANCE;
    return (runaway ? asked.holding(Parameter.VARIANCE, MOST_LATENT_VARIANCE) : asked)
        .from(values)
        .within(Math.max(rough, Math.min(0.5, 1e-5 * rows)));
  }

  private void watch(Observations probes) {
    List<Belief> seen =
        IntStream.range(0, probes.count())
            .mapToObj(Objects.requireNonNull(beliefs).at(probes))
            .toList();
    Map<String, Double> parameters = new HashMap<>(likelihood.parameters());
    parameters.put(Parameter.NOISE.key(), latest().onward().hyperparameters().noise());
    monitor.see(
        seen,
        IntStream.range(0, seen.size())
            .mapToObj(i -> likelihood.site(seen.get(i), probes.values()[i]))
            .toList(),
        parameters);
  }
}
