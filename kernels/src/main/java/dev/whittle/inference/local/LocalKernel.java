package dev.whittle.inference.local;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.space.Embedding;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of the local stage: the main Matérn field and, if the hyperparameters have one, a
 * second for the large scales. Either may have length scales along the embedding's axes.
 */
record LocalKernel(Embedding embedding, Hyperparameters values, List<Component> components)
    implements Serializable {
  /** The part of the hyperparameters that belongs to the large-scale field. */
  static final String LARGE = "large";

  static final Parameter LARGE_VARIANCE = new Parameter(Parameter.Kind.VARIANCE, LARGE);

  static final Parameter LARGE_NU = new Parameter(Parameter.Kind.NU, LARGE);

  static LocalKernel of(Embedding embedding, Hyperparameters values) {
    return new LocalKernel(embedding, values, List.of()).with(values);
  }

  /** The length scale of a part along an axis. Either name may be empty. */
  static Parameter lengthscale(String part, String axis) {
    return new Parameter(
        Parameter.Kind.LENGTHSCALE,
        part.isEmpty() || axis.isEmpty() ? part + axis : part + "." + axis);
  }

  /** The kernel for other values of the same parameters. */
  LocalKernel with(Hyperparameters next) {
    List<Component> made = new ArrayList<>();
    made.add(component(next, "", next.kernel().nu(), next.kernel().variance(), 0));
    if (next.others().containsKey(LARGE_VARIANCE)) {
      made.add(component(next, LARGE, next.get(LARGE_NU), next.get(LARGE_VARIANCE), 1));
    }
    return new LocalKernel(embedding, next, List.copyOf(made));
  }

  private Component component(
      Hyperparameters next, String part, double nu, double variance, int index) {
    double main = next.get(lengthscale(part, ""));
    List<Parameter> alongAxes =
        embedding.coordinates().stream().map(c -> lengthscale(part, c.axis())).toList();
    double[] lengthscales =
        alongAxes.stream().mapToDouble(p -> next.others().getOrDefault(p, main)).toArray();
    Component similar = index < components.size() ? components.get(index) : null;
    return Component.of(embedding, nu, variance, lengthscales, next.others().isEmpty(), similar);
  }

  /** The prior variance. */
  double variance() {
    return components.stream().mapToDouble(Component::variance).sum();
  }

  /**
   * The scale of each coordinate in which to look for neighbours. A unit step along any of them
   * loses the same covariance: that of half the weaker field, plus the noise.
   */
  double[] metric() {
    double[] lengthscales = components.get(0).lengthscales();
    if (components.size() == 1) {
      return Arrays.stream(lengthscales).map(length -> 1 / length).toArray();
    }
    double weaker = components.stream().mapToDouble(Component::variance).min().orElseThrow();
    double loss = Math.min(weaker / 2 + values.noise(), variance() / 2);
    return IntStream.range(0, lengthscales.length)
        .mapToDouble(a -> 1 / stepThatLoses(loss, a))
        .toArray();
  }

  private double stepThatLoses(double loss, int coordinate) {
    double step =
        1e-12
            * components.stream()
                .mapToDouble(c -> c.lengthscales()[coordinate])
                .min()
                .orElseThrow();
    while (lossOver(step, coordinate) < loss) {
      step *= 1.02;
    }
    return step;
  }

  private double lossOver(double step, int coordinate) {
    return components.stream()
        .mapToDouble(
            c -> c.variance() * c.variogram().at(Math.pow(step / c.lengthscales()[coordinate], 2)))
        .sum();
  }
}
