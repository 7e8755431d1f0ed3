package dev.whittle.inference;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.Setting;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where learning looks: the free parameters, and a range for each that follows the scale of the
 * data and of the space.
 */
public record Search(
    List<Parameter> free, Hyperparameters lower, Hyperparameters upper, Learning learning) {
  /**
   * A search over every parameter that is not given.
   *
   * @param finest the smallest distance that the model resolves
   * @param widest the size of the space
   */
  public static Search of(
      Learning learning, Totals totals, Mean mean, double finest, double widest) {
    List<Parameter> free = Parameter.BASIC.stream().filter(p -> !learning.isGiven(p)).toList();
    double scale = scale(totals, mean);
    if (scale == 0 && (free.contains(Parameter.VARIANCE) || free.contains(Parameter.NOISE))) {
      throw new BadInputException(
          "%s %s, so there is no variation to learn from. Give %s and %s, or more" + " data.",
          totals.rows() == 1 ? "The only observation is" : "Every observation equals",
          totals.mean(),
          Setting.VARIANCE,
          Setting.NOISE);
    }
    double variance = scale == 0 ? 1 : scale;
    double noise = variance * totals.sumWeights() / totals.rows();
    return new Search(
        free,
        new Hyperparameters(new Matern(0.05, finest / 30, 1e-8 * variance), 1e-10 * noise),
        new Hyperparameters(new Matern(100, 100 * widest, 1e3 * variance), 100 * noise),
        learning);
  }

  /** A search that also learns another parameter within a range, or moves one's range. */
  public Search with(Parameter parameter, double lowest, double highest) {
    return new Search(
        Stream.concat(free.stream(), Stream.of(parameter)).distinct().toList(),
        lower.with(parameter, lowest),
        upper.with(parameter, highest),
        learning);
  }

  /** A search that leaves one parameter where it starts. */
  public Search without(Parameter parameter) {
    return new Search(
        free.stream().filter(p -> !p.equals(parameter)).toList(), lower, upper, learning);
  }

  /** The log density of the priors, up to a constant. */
  public double logPrior(Hyperparameters values) {
    return learning.priors().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .mapToDouble(
            prior -> -Math.pow(prior.getValue().standardized(values.get(prior.getKey())), 2) / 2)
        .sum();
  }

  private Maximizer.Evaluation withPriors(Maximizer.Evaluation evaluation, Hyperparameters values) {
    return new Maximizer.Evaluation(
        evaluation.value() + logPrior(values),
        Math.max(evaluation.roundoff(), learning.tolerance()),
        () -> {
          GradientAndInformation slope = evaluation.slope().get();
          for (int a = 0; a < free.size(); a++) {
            Hyperprior prior = learning.priors().get(free.get(a));
            if (prior != null) {
              slope.gradient()[a] -= prior.standardized(values.get(free.get(a))) / prior.logSd();
              slope.information().add(a, a, Math.pow(prior.logSd(), -2));
            }
          }
          return slope;
        });
  }

  /** The mean square of the values about their mean, or else about zero and any covariates. */
  private static double scale(Totals totals, Mean mean) {
    if (mean == Mean.ZERO && totals.channels() > 2) {
      double misfit =
          Trend.estimate(mean, totals.shifts(), totals.moments()).misfit(totals.moments());
      return Math.max(0, misfit) / totals.sumWeights();
    }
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

    /** The likelihood of independent parts. They may share a workspace. */
    static <T> Likelihood sum(
        List<T> parts, BiFunction<T, Hyperparameters, Optional<Maximizer.Evaluation>> each) {
      return values -> {
        Optional<Maximizer.Evaluation> total = each.apply(parts.get(0), values);
        for (T part : parts.subList(1, parts.size())) {
          total =
              total.flatMap(
                  before -> {
                    GradientAndInformation slope = before.slope().get();
                    return each.apply(part, values)
                        .map(
                            next ->
                                new Maximizer.Evaluation(
                                    before.value() + next.value(),
                                    before.roundoff() + next.roundoff(),
                                    () -> slope.plus(next.slope().get())));
                  });
        }
        return total;
      };
    }

    /** The same likelihood, which says now and then where a long search is. */
    default Likelihood reporting(Progress progress) {
      long[] lastReport = {System.nanoTime()};
      return values -> {
        if (System.nanoTime() - lastReport[0] > TimeUnit.SECONDS.toNanos(10)) {
          lastReport[0] = System.nanoTime();
          progress.info("  trying %s", values);
        }
        return at(values);
      };
    }
  }

  /**
   * Maximises a likelihood times the priors. Parameters that are not free keep their values in the
   * start.
   */
  public Optimum run(Likelihood likelihood, Hyperparameters start) {
    double[] from = logarithms(lower);
    double[] to = logarithms(upper);
    Maximizer.Result result =
        new Maximizer(from, to)
            .maximize(
                point -> {
                  Hyperparameters values = at(point, start);
                  return likelihood.at(values).map(evaluation -> withPriors(evaluation, values));
                },
                logarithms(start))
            .orElseThrow(start::unsolvable);
    double[] point = result.point();
    List<Parameter> atBound =
        IntStream.range(0, point.length)
            .filter(i -> Math.min(point[i] - from[i], to[i] - point[i]) < 1e-6)
            .mapToObj(free::get)
            .toList();
    return new Optimum(at(point, start), result.evaluations(), result.converged(), atBound);
  }

  /**
   * The same for the likelihood of independent fields, with reports. It avoids values at which a
   * covariance cannot be formed or factored.
   */
  public <T> Optimum run(
      List<T> fields,
      BiFunction<T, Hyperparameters, Maximizer.Evaluation> each,
      Hyperparameters start,
      Progress progress) {
    Likelihood likelihood =
        Likelihood.sum(
            fields,
            (field, values) -> {
              try {
                return Optional.of(each.apply(field, values));
              } catch (NotPositiveDefiniteException | BadInputException beyondDoubles) {
                return Optional.empty();
              }
            });
    Optimum optimum = run(likelihood.reporting(progress), start);
    progress.info("Learnt in %d steps: %s", optimum.evaluations(), optimum.hyperparameters());
    return optimum;
  }

  private double[] logarithms(Hyperparameters hyperparameters) {
    return free.stream().mapToDouble(p -> Math.log(hyperparameters.get(p))).toArray();
  }

  private Hyperparameters at(double[] point, Hyperparameters rest) {
    return rest.with(
        free.stream().collect(Collectors.toMap(p -> p, p -> Math.exp(point[free.indexOf(p)]))));
  }
}
