package dev.whittle.inference;

import dev.whittle.BadInputException;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where learning looks: the free parameters, and a range for each that follows the scale of the
 * data and of the space.
 */
public record Search(List<Parameter> free, Hyperparameters lower, Hyperparameters upper) {
  /**
   * A search over every parameter that is not given.
   *
   * @param finest the smallest distance that the model resolves
   * @param widest the size of the space
   */
  public static Search of(
      Set<Parameter> given, Totals totals, Mean mean, double finest, double widest) {
    List<Parameter> free = Parameter.BASIC.stream().filter(p -> !given.contains(p)).toList();
    double scale = scale(totals, mean);
    if (scale == 0 && (free.contains(Parameter.VARIANCE) || free.contains(Parameter.NOISE))) {
      throw new BadInputException(
          "%s %s, so there is no variation to learn from. Give --variance and --noise, or more"
              + " data.",
          totals.rows() == 1 ? "The only observation is" : "Every observation equals",
          totals.mean());
    }
    double variance = scale == 0 ? 1 : scale;
    double noise = variance * totals.sumWeights() / totals.rows();
    return new Search(
        free,
        new Hyperparameters(new Matern(0.05, finest / 30, 1e-8 * variance), 1e-10 * noise),
        new Hyperparameters(new Matern(100, 100 * widest, 1e3 * variance), 100 * noise));
  }

  /** A search that also learns another parameter within a range, or moves one's range. */
  public Search with(Parameter parameter, double lowest, double highest) {
    return new Search(
        Stream.concat(free.stream(), Stream.of(parameter)).distinct().toList(),
        lower.with(parameter, lowest),
        upper.with(parameter, highest));
  }

  /** The mean square of the values about their mean, or about zero. */
  private static double scale(Totals totals, Mean mean) {
    return totals.variance() + (mean == Mean.ZERO ? totals.mean() * totals.mean() : 0);
  }

  /** A start that gives most of the data's variance to the field. */
  public static Hyperparameters guess(Totals totals, Mean mean, double lengthscale) {
    double variance = scale(totals, mean) == 0 ? 1 : scale(totals, mean);
    return new Hyperparameters(
        new Matern(1.5, lengthscale, variance),
        0.1 * variance * totals.sumWeights() / totals.rows());
  }

  /** A likelihood whose slope is with respect to the logarithms of the free parameters. */
  @FunctionalInterface
  public interface Likelihood {
    Optional<Maximizer.Evaluation> at(Hyperparameters hyperparameters);
  }

  /** Maximises a likelihood. Parameters that are not free keep their values in the start. */
  public Optimum run(Likelihood likelihood, Hyperparameters start) {
    double[] from = logarithms(lower);
    double[] to = logarithms(upper);
    Maximizer.Result result =
        new Maximizer(from, to)
            .maximize(point -> likelihood.at(at(point, start)), logarithms(start))
            .orElseThrow(start::unsolvable);
    double[] point = result.point();
    List<Parameter> atBound =
        IntStream.range(0, point.length)
            .filter(i -> Math.min(point[i] - from[i], to[i] - point[i]) < 1e-6)
            .mapToObj(free::get)
            .toList();
    return new Optimum(at(point, start), result.evaluations(), result.converged(), atBound);
  }

  private double[] logarithms(Hyperparameters hyperparameters) {
    return free.stream().mapToDouble(p -> Math.log(hyperparameters.get(p))).toArray();
  }

  private Hyperparameters at(double[] point, Hyperparameters rest) {
    return rest.with(
        free.stream().collect(Collectors.toMap(p -> p, p -> Math.exp(point[free.indexOf(p)]))));
  }
}
