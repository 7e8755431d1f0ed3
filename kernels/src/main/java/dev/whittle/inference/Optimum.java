package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.Progress;
import dev.whittle.Setting;
import java.io.Serializable;
import java.util.List;

/**
 * The outcome of learning. A search that does not converge throws nothing: it gives the best values
 * that it found.
 *
 * @param hyperparameters the learnt values together with the given ones
 * @param evaluations how often the likelihood of the whole model was computed; 0 if every value was
 *     given
 * @param converged whether a further step promised no gain worth taking
 * @param atBound the learnt parameters that ended on the edge of their range
 */
@Api
public record Optimum(
    Hyperparameters hyperparameters, int evaluations, boolean converged, List<Parameter> atBound)
    implements Serializable {
  /** Later releases may add components. */
  @Internal
  public Optimum {}

  /** The outcome when every parameter is given. */
  @Internal
  public static Optimum given(Hyperparameters hyperparameters) {
    return new Optimum(hyperparameters, 0, true, List.of());
  }

  /** Warns if the search did not converge, and of each parameter on the edge of its range. */
  public void report(Progress progress) {
    if (!converged) {
      progress.warn(
          "Learning did not converge in %d steps. The model uses the best values found. Giving %s"
              + " or %s often settles it.",
          evaluations, Setting.NU, Setting.VARIANCE);
    }
    for (Parameter parameter : atBound) {
      Setting setting = setting(parameter);
      progress.warn(
          "The learnt %s, %.4g, is at the edge of its range: the data do not pin it down. Give %s%s"
              + " if you know it.",
          parameter.key(),
          hyperparameters.get(parameter),
          setting,
          setting == Setting.PARAMETER ? " " + parameter.key() + "=VALUE" : "");
    }
  }

  /** The setting that holds a parameter fixed. */
  private static Setting setting(Parameter parameter) {
    if (!parameter.part().isEmpty()) {
      return parameter.equals(Parameter.TIMESCALE) ? Setting.TIMESCALE : Setting.PARAMETER;
    }
    return switch (parameter.kind()) {
      case NU -> Setting.NU;
      case LENGTHSCALE -> Setting.LENGTHSCALE;
      case VARIANCE -> Setting.VARIANCE;
      case NOISE -> Setting.NOISE;
    };
  }
}
