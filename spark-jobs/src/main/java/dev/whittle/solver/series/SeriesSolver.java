package dev.whittle.solver.series;

import dev.whittle.Progress;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Archive;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.learn.SeriesLearner;
import dev.whittle.inference.series.solve.PriorDraws;
import dev.whittle.inference.series.solve.SeriesFit;
import dev.whittle.inference.series.solve.SeriesPosterior;
import dev.whittle.inference.site.BasisSites;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.option.Scope;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Solver;
import dev.whittle.solver.SpectralSolver;
import dev.whittle.solver.Summary;
import dev.whittle.space.Basis;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Truncation;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A sum of parts over time or replicates, at the data's own times. The driver holds the cells and
 * learns, and the executors do the work in space.
 *
 * @param cycles their periods
 * @param basis what each field is truncated to, if anything
 */
public record SeriesSolver(
    Supplier<SparkSession> spark,
    SiteSpace whole,
    List<Double> cycles,
    @Nullable Basis basis,
    Settings settings)
    implements Solver<SeriesSketch> {
  /** A solve that leaves more than this share of the data to local kriging has hardly begun. */
  private static final double UNSOLVED = 0.5;

  private SiteSpace space() {
    return basis == null ? whole : new BasisSites(basis, whole);
  }

  @Override
  public Pass.Fold<SeriesSketch> fold(SparkSession session, int fields, Request request) {
    return SeriesPass.of(fields);
  }

  @Override
  public Solution<SeriesSketch> fit(
      Rows rows, Optional<Earlier<SeriesSketch>> earlier, Request request) {
    SeriesSketch fresh = Pass.run(rows, SeriesPass.of(1), request.progress()).summary();
    SeriesSketch all =
        earlier.map(old -> old.before(fresh, this, request.progress()).plus(fresh)).orElse(fresh);
    request.checkTrend(all.totals());
    Optional<SeriesFit> before =
        earlier.map(Earlier::solution).flatMap(old -> ((SeriesSolution) old).fit());
    return condition(all, learn(List.of(all), request), before, request.progress());
  }

  @Override
  public List<Solution<SeriesSketch>> solve(List<SeriesSketch> sketches, Request request) {
    Optimum optimum = learn(sketches, request);
    return sketches.stream()
        .map(sketch -> condition(sketch, optimum, Optional.empty(), request.progress()))
        .toList();
  }

  private Optimum learn(List<SeriesSketch> sketches, Request request) {
    return SeriesLearner.given(
            request.learning(),
            cycles.size(),
            sketches.stream().anyMatch(sketch -> sketch.series().span() > 0))
        .map(Optimum::given)
        .orElseGet(
            () ->
                new SeriesLearner(
                        space(), sketches, settings.mean(), request.learning(), request.progress())
                    .learn(cycles));
  }

  private Solution<SeriesSketch> condition(
      SeriesSketch sketch, Optimum optimum, Optional<SeriesFit> earlier, Progress progress) {
    SeriesKernel kernel = SeriesKernel.of(optimum.hyperparameters(), cycles);
    Series series = sketch.series();
    SeriesFit fit =
        SeriesFit.of(
            new SeriesFit.Request(
                space(),
                settings.mean(),
                settings.options().orNull(SolverOptions.TIME_RANK),
                leastFactor()),
            sketch,
            kernel,
            earlier,
            SparkCrew.of(spark.get(), series.count()));
    String description = describe(fit.posterior());
    progress.info("The model has %s.", description);
    warn(fit, progress);
    Summary summary =
        new Summary(
            sketch.totals(),
            optimum,
            fit.posterior().trend(),
            fit.logMarginalLikelihood(),
            basis == null ? Truncation.DEFAULT : basis.truncation(),
            description);
    return new SeriesSolution(
        summary,
        sketch.archive() == null ? sketch.with(Archive.of(series, kernel)) : sketch,
        fit.posterior(),
        Optional.of(fit),
        settings.scalesNoise());
  }

  private String describe(SeriesPosterior posterior) {
    Series series = posterior.series();
    List<Part> parts = posterior.kernel().parts();
    long passing = parts.stream().filter(Part::passes).count();
    return String.format(
        Locale.ROOT,
        "a lasting part, %s%s, over %,d sites and %,d steps, %s",
        cycles.isEmpty() ? "" : cycles.size() == 1 ? "a cycle, " : cycles.size() + " cycles, ",
        passing == 1 ? "and a passing part" : "and a slow and a fast passing part",
        series.sites().count(),
        posterior.steps().count(),
        basis == null ? "at full resolution" : "with " + basis.description());
  }

  private static void warn(SeriesFit fit, Progress progress) {
    SeriesPosterior posterior = fit.posterior();
    Series series = posterior.series();
    if (series.archived() > 0) {
      progress.info(
          "It keeps its latest %,d cells. Older rows live on as %,d averages in the lasting part"
              + " and the cycles, so it no longer knows what passed in their time.",
          series.count() - series.archived(), series.archived());
    }
    if (!posterior.steps().suffice(posterior.kernel())) {
      progress.warn(
          "The passing parts are solved at %,d of the data's %,d times, and change between those."
              + " So each mean rests on the rows near its target alone. For more steps, give"
              + " --time-rank.",
          posterior.steps().count(), series.moments().size());
    }
    if (fit.left() > UNSOLVED) {
      progress.warn(
          "The solve did not converge, so each mean rests mostly on the rows near its target. A"
              + " larger --noise or a lower --nu would help.");
    }
  }

  /** A kernel that is given whole is the same at every site. */
  private OptionalDouble leastFactor() {
    return SeriesLearner.given(settings.learning(), cycles.size(), false).isPresent()
        ? OptionalDouble.empty()
        : settings.leastFactor();
  }

  @Override
  public SeriesSketch makeRoom(SeriesSketch earlier, SeriesSketch fresh, Progress progress) {
    return earlier.withRoomFor(fresh);
  }

  @Override
  public Solution<SeriesSketch> restore(Summary summary, NamedArrays arrays, Path folder) {
    SeriesSketch sketch = SeriesSketch.restore(summary.totals(), arrays);
    SeriesPosterior posterior =
        SeriesPosterior.restore(
            sketch,
            SeriesKernel.of(summary.hyperparameters(), cycles),
            space(),
            summary.trend(),
            arrays);
    return new SeriesSolution(summary, sketch, posterior, Optional.empty(), settings.scalesNoise());
  }

  @Override
  public Draws samplePrior(
      SparkSession session, Hyperparameters values, Trend trend, int count, long seed) {
    SeriesKernel kernel = SeriesKernel.of(values, cycles);
    SiteSpace space = space();
    return Draws.around(
        new PriorDraws(
            kernel,
            kernel.parts().stream().map(part -> space.kernel(part.shape())).toList(),
            count,
            seed),
        trend,
        count);
  }

  @Override
  public Set<Scope> scopes() {
    Set<Scope> scopes =
        basis == null ? EnumSet.noneOf(Scope.class) : SpectralSolver.scopesOf(basis);
    scopes.addAll(Set.of(Scope.TIME_STEPS, Scope.VARYING));
    return scopes;
  }

  @Override
  public List<Parameter> furtherParameters() {
    return SeriesLearner.parameters(space(), cycles.size());
  }
}
