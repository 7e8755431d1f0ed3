package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.space.Basis;
import dev.whittle.space.DerivativeBasis;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedBasis;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Puts together the solver that a model's settings call for. */
final class Solvers {
  /** With time, the defaults give the product as many functions as the sphere has without. */
  private static final int USUAL_RANK = 4096;

  private static final int USUAL_TIME_RANK = 16;

  private Solvers() {}

  static Solver<?> of(
      SparkSession spark, Domain domain, Design design, Settings settings, Progress progress) {
    Optional<Period> period = Optional.ofNullable(design.timeline()).map(Timeline::period);
    Tuning tuning = settings.tuning();
    Solver<?> solver;
    if (settings.resolution() == Resolution.FULL) {
      if (design.hasDerivatives() || tuning.inducing() != null) {
        throw new BadInputException(
            "--resolution full takes no %s. Leave out one or the other.",
            design.hasDerivatives() ? "--derivatives" : "--inducing");
      }
      solver = domain.fullSolver(settings, period, progress);
    } else {
      Basis basis = basis(spark, domain, design, settings, progress);
      // A constant has no derivative, so it is a covariate that only values have.
      Mean mean = design.hasDerivatives() ? Mean.ZERO : settings.mean();
      solver =
          tuning.inducing() == null
              ? new SpectralSolver(spark, basis, mean, tuning.solver())
              : new InducingSolver(basis, mean, tuning.inducing());
    }
    Learning learning = settings.learning();
    FurtherParameters.requireKnown(learning.given().keySet(), solver.furtherParameters());
    FurtherParameters.requireKnown(learning.priors().keySet(), solver.furtherParameters());
    return solver;
  }

  private static Basis basis(
      SparkSession spark, Domain domain, Design design, Settings settings, Progress progress) {
    Timeline timeline = design.timeline();
    int cosines = Objects.requireNonNullElse(settings.tuning().timeRank(), USUAL_TIME_RANK);
    Truncation asked = settings.truncation();
    boolean shared = timeline != null && asked.degree() == null && asked.rank() == null;
    Basis basis =
        domain.basis(
            spark,
            shared
                ? new Truncation(
                    asked.features(), null, Math.max(64, USUAL_RANK / cosines), asked.seed())
                : asked,
            progress);
    if (design.hasDerivatives()) {
      basis =
          new DerivativeBasis(
              basis, Derivatives.directions(domain, "--derivatives"), Derivatives.unit(domain));
    }
    if (timeline == null) {
      return basis;
    }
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
