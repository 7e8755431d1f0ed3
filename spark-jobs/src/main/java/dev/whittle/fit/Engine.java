package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.design.Derivatives;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.solver.InducingSolver;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.solver.SpectralSolver;
import dev.whittle.solver.series.SeriesSolver;
import dev.whittle.space.Basis;
import dev.whittle.space.Truncation;
import dev.whittle.space.support.DerivativeBasis;
import dev.whittle.space.time.TimedBasis;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/**
 * The solver that a model's settings call for.
 *
 * @param domain the domain to keep with it, which holds any eigenpairs that the solver is built on
 */
public record Engine(Domain domain, Solver<?> solver) {
  /** With time, the defaults give the product as many functions as the sphere has without. */
  private static final int USUAL_RANK = 4096;

  public static final int USUAL_TIME_RANK = 16;

  /** Computes or reads the basis, if there is one, and puts the solver together. */
  public static Engine of(
      Supplier<SparkSession> spark,
      Domain domain,
      Design design,
      Settings settings,
      Progress progress) {
    TimeParts parts = design.parts();
    Engine engine =
        parts != null
            ? parted(spark, domain, parts, settings, progress)
            : settings.resolution() == Resolution.FULL
                ? full(spark, domain, design, settings)
                : reduced(spark, domain, design, settings, progress);
    List<Parameter> further = engine.solver.furtherParameters();
    SettingsReader.requireKnown(settings.learning().given().keySet(), further);
    SettingsReader.requireKnown(settings.learning().priors().keySet(), further);
    return engine;
  }

  /** Warns of each given option that has no effect on this solver and design. */
  public void warnOfUnused(Design design, Settings settings, Progress progress) {
    Set<Scope> scopes = new HashSet<>(solver.scopes());
    Timeline timeline = design.timeline();
    if (timeline != null) {
      scopes.add(Scope.TIME);
    }
    if (timeline != null && timeline.bounded()) {
      scopes.add(Scope.TIME_STEPS);
    }
    if (design.isIterated(settings)) {
      scopes.add(Scope.VARIATIONAL);
    }
    if (design.response().family().isClassifier()) {
      scopes.add(Scope.CLASSES);
    }
    Options options = settings.options();
    options.warnOfUnused(OptionGroup.flatten(Catalog.FIT), scopes, progress);
    boolean random = options.get(BasisOptions.FEATURES) == Truncation.Features.RANDOM;
    if (options.has(BasisOptions.FEATURES)
        && scopes.contains(Scope.REDUCED_RANK)
        && random != scopes.contains(Scope.RANDOM_FEATURES)) {
      progress.warn(
          "--features has no effect here. This space has only %s.",
          random ? "eigenfunctions" : "random features");
    }
  }

  private static Engine parted(
      Supplier<SparkSession> spark,
      Domain domain,
      TimeParts parts,
      Settings settings,
      Progress progress) {
    SiteSpace sites = domain.sites().orElseThrow();
    if (settings.resolution() == Resolution.FULL) {
      return new Engine(domain, new SeriesSolver(spark, sites, parts.cycles(), null, settings));
    }
    Domain.Expansion expansion = domain.expand(spark, settings.truncation(), progress);
    return new Engine(
        expansion.domain(),
        new SeriesSolver(spark, sites, parts.cycles(), expansion.basis().portable(), settings));
  }

  private static Engine full(
      Supplier<SparkSession> spark, Domain domain, Design design, Settings settings) {
    if (design.hasDerivatives() || settings.options().has(SolverOptions.INDUCING)) {
      throw new BadInputException(
          "--resolution full takes no %s. Leave out one or the other.",
          design.hasDerivatives() ? "--derivatives" : "--inducing");
    }
    return new Engine(
        domain,
        domain.fullSolver(
            spark, settings, Optional.ofNullable(design.timeline()).map(Timeline::period)));
  }

  private static Engine reduced(
      Supplier<SparkSession> spark,
      Domain domain,
      Design design,
      Settings settings,
      Progress progress) {
    Timeline timeline = design.timeline();
    int cosines = settings.find(SolverOptions.TIME_RANK).orElse(USUAL_TIME_RANK);
    Truncation truncation = settings.truncation();
    if (timeline != null && truncation.degree() == null && truncation.rank() == null) {
      int rank =
          Math.min(domain.size().orElse(Integer.MAX_VALUE), Math.max(64, USUAL_RANK / cosines));
      truncation = new Truncation(truncation.features(), null, rank, truncation.seed());
    }
    Domain.Expansion expansion = domain.expand(spark, truncation, progress);
    Basis inSpace =
        design.hasDerivatives()
            ? new DerivativeBasis(
                expansion.basis(),
                Derivatives.directions(domain, "--derivatives"),
                Derivatives.unit(domain))
            : expansion.basis();
    Basis basis = timeline == null ? inSpace : timed(inSpace, timeline, cosines, progress);
    // A constant has no derivative, so it is a covariate that only values have.
    Mean mean = design.hasDerivatives() ? Mean.ZERO : settings.mean();
    Integer inducing = settings.options().orNull(SolverOptions.INDUCING);
    return new Engine(
        expansion.domain(),
        inducing == null
            ? new SpectralSolver(spark, basis, mean, settings.get(SolverOptions.SOLVER))
            : new InducingSolver(basis, mean, inducing));
  }

  private static Basis timed(Basis basis, Timeline timeline, int cosines, Progress progress) {
    if (!basis.spectrum().factors().isEmpty()) {
      throw new BadInputException(
          "A product of kernels takes no --time. Add time as a factor, euclidean:1, instead.");
    }
    if (!basis.spectrum().summands().isEmpty()) {
      progress.warn("With --time, the parts of this space share one kernel.");
    }
    return new TimedBasis(basis.portable(), timeline.period(), cosines);
  }
}
