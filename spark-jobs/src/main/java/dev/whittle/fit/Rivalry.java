package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Chooses by the evidence between a domain and its {@linkplain Domain#rival rival}. */
public final class Rivalry {
  /** The nats by which a rival must be likelier. */
  private static final double MARGIN = 1;

  private Rivalry() {}

  /** Whether a rival that is likelier by some nats wins. If so, the user is told. */
  static boolean wins(Domain.Variant rival, double gain, Progress progress) {
    if (gain > MARGIN) {
      progress.info(
          "Using %s, under which the data are likelier by %.1f nats.", rival.option(), gain);
    }
    return gain > MARGIN;
  }

  /** Fits on both, and keeps the likelier. Only its warnings are passed on. */
  public static <M> M better(
      Domain domain,
      Domain.Variant rival,
      BiFunction<Domain, Progress, M> fit,
      ToDoubleFunction<M> evidence,
      Progress progress) {
    List<String> ofUsual = new ArrayList<>();
    List<String> ofRival = new ArrayList<>();
    M usual = fit.apply(domain, holding(ofUsual, progress));
    progress.info(
        "Fitting again with %s, to compare. Giving --laplacian saves that.", rival.option());
    M other = usual;
    try {
      other = fit.apply(rival.domain(), holding(ofRival, progress));
    } catch (BadInputException e) {
      ofUsual.add(rival.option() + " could not be tried. " + e.getMessage());
    }
    boolean wins =
        wins(rival, evidence.applyAsDouble(other) - evidence.applyAsDouble(usual), progress);
    (wins ? ofRival : ofUsual).forEach(warning -> progress.report(Progress.Level.WARNING, warning));
    return wins ? other : usual;
  }

  private static Progress holding(List<String> warnings, Progress progress) {
    return progress.redirected(
        (level, message) -> {
          if (level == Progress.Level.WARNING) {
            warnings.add(message);
          } else {
            progress.report(level, message);
          }
        });
  }
}
