package dev.whittle.fit;

import dev.whittle.Progress;
import java.util.LinkedHashSet;
import java.util.Set;

/** The warnings of some work whose result may yet be thrown away. */
final class HeldWarnings {
  private final Set<String> warnings = new LinkedHashSet<>();

  /** A listener that keeps its warnings here, and passes the rest on. */
  Progress from(Progress progress) {
    return progress.redirected(
        (level, message) -> {
          if (level == Progress.Level.WARNING) {
            warnings.add(message);
          } else {
            progress.report(level, message);
          }
        });
  }

  void passTo(Progress progress) {
    warnings.forEach(warning -> progress.report(Progress.Level.WARNING, warning));
  }
}
