package dev.whittle.inference;

import dev.whittle.linalg.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Chooses where to observe next, among sites whose joint posterior is known. */
public final class Acquisition {
  private Acquisition() {}

  /** A chosen site, and its criterion given that the sites before it are observed. */
  public record Choice(int site, double score) {}

  /**
   * One field at the sites.
   *
   * @param noise the error variance that an observation at each would have
   * @param importance the weight of each site's variance in the total
   */
  public record Sites(Matrix covariance, double[] noise, double[] importance) {}

  /** Takes, one after another, the site that takes most off the total variance of some fields. */
  public static List<Choice> reduceVariance(List<Sites> fields, int count) {
    List<Reduction> reductions = fields.stream().map(sites -> new Reduction(sites, count)).toList();
    return greedy(
        fields.get(0).noise().length,
        count,
        site -> reductions.stream().mapToDouble(field -> field.gain(site)).sum(),
        site -> reductions.forEach(field -> field.observe(site)));
  }

  /** Observing site i takes Σ_j w_j C_ij² / (C_ii + noise_i) off the total. */
  private static final class Reduction {
    private final Sites sites;
    private final Conditioned covariance;
    private final double[] squares;

    Reduction(Sites sites, int count) {
      this.sites = sites;
      this.covariance = new Conditioned(sites.covariance(), count);
      this.squares = new double[sites.noise().length];
      for (int i = 0; i < squares.length; i++) {
        for (int j = 0; j < squares.length; j++) {
          double entry = sites.covariance().get(j, i);
          squares[i] += sites.importance()[j] * entry * entry;
        }
      }
    }

    double gain(int site) {
      double total = covariance.variance(site) + sites.noise()[site];
      return total > 0 ? Math.max(0, squares[site]) / total : 0;
    }

    void observe(int site) {
      Matrix fall = covariance.observe(site, sites.noise()[site]);
      Matrix weighted = fall.scaledRows(sites.importance());
      double norm = weighted.transpose().times(fall).get(0, 0);
      Matrix mixed = covariance.times(weighted);
      for (int i = 0; i < squares.length; i++) {
        squares[i] -= fall.get(i, 0) * (2 * mixed.get(i, 0) + fall.get(i, 0) * norm);
      }
    }
  }

  /**
   * Takes, one after another, the site with the greatest expected improvement on the best value.
   * Each is then believed to have returned its mean (Ginsbourger, Le Riche and Carraro, 2010).
   */
  public static List<Choice> improve(
      double[] mean, Matrix covariance, double[] noise, double best, int count) {
    Conditioned believed = new Conditioned(covariance, count);
    double[] bar = {best};
    return greedy(
            mean.length,
            count,
            site -> logImprovement(mean[site] - bar[0], believed.variance(site)),
            site -> {
              believed.observe(site, noise[site]);
              bar[0] = Math.max(bar[0], mean[site]);
            })
        .stream()
        .map(choice -> new Choice(choice.site(), Math.exp(choice.score())))
        .toList();
  }

  /** log E max(f, 0) for a normal f. It still ranks sites whose improvement underflows. */
  public static double logImprovement(double mean, double variance) {
    if (!(variance > 0)) {
      return Math.log(Math.max(0, mean));
    }
    double z = mean / Math.sqrt(variance);
    double logDensity = -(z * z + Math.log(2 * Math.PI)) / 2;
    double standard =
        z > -25
            ? Math.log(Math.exp(logDensity) + z * Erf.erfc(-z / Math.sqrt(2)) / 2)
            : logDensity - 2 * Math.log(-z) + Math.log1p(-3 / (z * z) + 15 / Math.pow(z, 4));
    return standard + Math.log(variance) / 2;
  }

  private static List<Choice> greedy(
      int sites, int count, IntToDoubleFunction score, IntConsumer observe) {
    List<Choice> chosen = new ArrayList<>();
    BitSet taken = new BitSet();
    while (chosen.size() < Math.min(count, sites)) {
      Choice best =
          IntStream.range(0, sites)
              .filter(site -> !taken.get(site))
              .mapToObj(site -> new Choice(site, score.applyAsDouble(site)))
              .max(Comparator.comparingDouble(Choice::score))
              .orElseThrow();
      chosen.add(best);
      taken.set(best.site());
      observe.accept(best.site());
    }
    return chosen;
  }
}
