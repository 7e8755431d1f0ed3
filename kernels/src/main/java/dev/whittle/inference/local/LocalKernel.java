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
public record LocalKernel(Embedding embedding, Hyperparameters values, List<Component> components)
    implements Serializable {
  /** The part of the hyperparameters that belongs to the large-scale field. */
  static final String LARGE = "large";

  static final Parameter LARGE_VARIANCE = new Parameter(Parameter.Kind.VARIANCE, LARGE);

  static final Parameter LARGE_NU = new Parameter(Parameter.Kind.NU, LARGE);

  public static LocalKernel of(Embedding embedding, Hyperparameters values) {
    return new LocalKernel(embedding, values, List.of()).with(values);
  }

  /** The length scale of a part along an axis. Either name may be empty. */
  static Parameter lengthscale(String part, String axis) {
    return new Parameter(
        Parameter.Kind.LENGTHSCALE,
        part.isEmpty() || axis.isEmpty() ? part + axis : part + "." + axis);
  }

  /** The kernel for other values of the same parameters. */
  public LocalKernel with(Hyperparameters next) {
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
  public double variance() {
    return components.stream().mapToDouble(Component::variance).sum();
  }

  /**
   * The scale of each coordinate in which to look for neighbours. A unit step along any of them
   * loses the same covariance: that of half the weaker field, plus the noise.
   */
  public double[] metric() {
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
    double[] steps = new double[components.get(0).lengthscales().length];
    steps[coordinate] = step;
    return loss(steps);
  }

  /**
   * A distance in the metric beyond which the correlation is under a bound along every coordinate,
   * or else the longest that the kernel is tabulated for.
   */
  public double range(double[] metric, double correlation) {
    double range = 0;
    for (int a = 0; a < metric.length; a++) {
      double distance = 1.0 / 64;
      while (distance < 4096
          && lossOver(distance / metric[a], a) < (1 - correlation) * variance()) {
        distance *= 1.1;
      }
      range = Math.max(range, distance);
    }
    return range;
  }

  /** What the covariance loses over a step along every coordinate at once. */
  public double loss(double... steps) {
    double[][] gaps =
        Arrays.stream(steps).mapToObj(step -> new double[] {step * step}).toArray(double[][]::new);
    double[] covariance = new double[1];
    double loss = 0;
    for (Component field : components) {
      field.covariances(gaps, 1, covariance);
      loss += field.variance() - covariance[0];
    }
    return loss;
  }

  /**
   * The kernel of the ambient space with the same hyperparameters. It differs only where this one
   * is a curved space's own.
   */
  public LocalKernel flat() {
    return new LocalKernel(
        embedding,
        values,
        components.stream()
            .map(
                field ->
                    Component.of(
                        embedding,
                        field.nu(),
                        field.variance(),
                        field.lengthscales(),
                        false,
                        field.curved() ? null : field))
            .toList());
  }
}
