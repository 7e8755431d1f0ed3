package dev.whittle.solver;

import dev.whittle.Progress;
import java.util.LinkedHashSet;
import java.util.Set;

/** The warnings of some work whose result may yet be thrown away. */
public final class HeldWarnings {
  private final Set<String> warnings = new LinkedHashSet<>();

  /** A listener that keeps its warnings here, and passes the rest on. */
  public Progress from(Progress progress) {
    return progress.redirected(
        (level, message) -> {
          if (level == Progress.Level.WARNING) {
            warnings.add(message);
          } else {
            progress.report(level, message);
          }
        });
  }

  public void passTo(Progress progress) {
    warnings.forEach(warning -> progress.report(Progress.Level.WARNING, warning));
  }
}
