package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.Domain;
import dev.whittle.solver.HeldWarnings;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Chooses by the evidence between a domain and its {@linkplain Domain#rivals rival}. */
public final class Rivalry {
  /** The nats by which a rival must be likelier. */
  private static final double MARGIN = 1;

  private Rivalry() {}

  /** Tells the user that a rival has won, by some nats. */
  static void announce(Domain.Variant rival, double gain, Progress progress) {
    progress.info(
        "Using %s, under which the data are likelier by %.1f nats.", rival.option(), gain);
  }

  /** Fits on both, and keeps the likelier. Only its warnings are passed on. */
  public static <M> M better(
      Domain domain,
      Domain.Variant rival,
      BiFunction<Domain, Progress, M> fit,
      ToDoubleFunction<M> evidence,
      Progress progress) {
    HeldWarnings ofUsual = new HeldWarnings();
    HeldWarnings ofRival = new HeldWarnings();
    M usual = fit.apply(domain, ofUsual.from(progress));
    progress.info(
        "Fitting again with %s, to compare. Giving --laplacian saves that.", rival.option());
    M other = usual;
    try {
      other = fit.apply(rival.domain(), ofRival.from(progress));
    } catch (BadInputException e) {
      ofUsual
          .from(progress)
          .warn("%s could not be tried. %s", rival.option(), String.valueOf(e.getMessage()));
    }
    double gain = evidence.applyAsDouble(other) - evidence.applyAsDouble(usual);
    if (gain > MARGIN) {
      announce(rival, gain, progress);
      ofRival.passTo(progress);
      return other;
    }
    ofUsual.passTo(progress);
    return usual;
  }
}
