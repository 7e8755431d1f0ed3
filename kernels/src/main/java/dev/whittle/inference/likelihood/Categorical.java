package dev.whittle.inference.likelihood;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Several classes, whose probabilities are the softmax of one field for each. Expectations are
 * averages over fixed quasi-random points.
 */
public final class Categorical implements Likelihood {
  private static final long serialVersionUID = 1L;
  private static final int POINTS = 256;

  /** Standard normal deviates: a row for each point, and a column for each class. */
  private final double[][] deviates;

  /** The likelihood of this many classes. */
  public Categorical(int classes) {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(classes);
    int half = POINTS / 2;
    // Each coordinate of the first points takes every multiple of 1 / half once. Mirrored and
    // rescaled, they have the exact mean and variance.
    double squares =
        IntStream.range(0, half)
            .mapToDouble(k -> Math.pow(Normal.quantile((k + 0.5) / half), 2))
            .sum();
    double scale = Math.sqrt(half / squares);
    Random random = new Random(0);
    int[] shifts = random.ints(classes, 0, half).toArray();
    deviates = new double[POINTS][classes];
    for (int k = 0; k < half; k++) {
      double[] point = sobol.nextVector();
      for (int c = 0; c < classes; c++) {
        deviates[k][c] =
            scale * Normal.quantile((((int) (point[c] * half) ^ shifts[c]) + 0.5) / half);
        deviates[half + k][c] = -deviates[k][c];
      }
    }
  }

  @Override
  public int fields() {
    return deviates[0].length;
  }

  @Override
  public double link(double value) {
    throw new BadInputException(
        "%s categorical takes no %s. Leave it out.", Setting.LIKELIHOOD, Setting.OFFSET);
  }

  @Override
  public double response(double... latent) {
    return largest(latent);
  }

  /** The index of the first of the largest values. */
  static int largest(double[] values) {
    int best = 0;
    for (int c = 1; c < values.length; c++) {
      best = values[c] > values[best] ? c : best;
    }
    return best;
  }

  /** The expectations of each probability, of its square, and of the log normaliser. */
  private record Moments(double[] first, double[] second, double logSum) {}

  private Moments moments(Belief belief) {
    int classes = fields();
    double[] sds = Arrays.stream(belief.variances()).map(Math::sqrt).toArray();
    double[] first = new double[classes];
    double[] second = new double[classes];
    double[] terms = new double[classes];
    double logSum = 0;
    for (double[] point : deviates) {
      for (int c = 0; c < classes; c++) {
        terms[c] = belief.means()[c] + sds[c] * point[c];
      }
      double top = terms[largest(terms)];
      double total = 0;
      for (int c = 0; c < classes; c++) {
        terms[c] = Math.exp(terms[c] - top);
        total += terms[c];
      }
      logSum += (top + Math.log(total)) / POINTS;
      for (int c = 0; c < classes; c++) {
        double probability = terms[c] / total;
        first[c] += probability / POINTS;
        second[c] += probability * probability / POINTS;
      }
    }
    return new Moments(first, second, logSum);
  }

  /** The mean and the sds are those of the likeliest class's probability. */
  @Override
  public Forecast forecast(Belief belief) {
    Moments moments = moments(belief);
    int best = largest(moments.first());
    double mean = Math.min(1, moments.first()[best]);
    return new Forecast(
        mean,
        Math.sqrt(Math.max(0, moments.second()[best] - mean * mean)),
        Math.sqrt(mean * (1 - mean)),
        moments.first());
  }

  @Override
  public Score score(Belief belief, double value) {
    double[] probabilities = moments(belief).first();
    return score(probabilities, (int) value, 1 - probabilities[(int) value]);
  }

  /** The CRPS is half the Brier score. Classes are ranked by probability for z. */
  static Score score(double[] probabilities, int observed, double residual) {
    double own = probabilities[observed];
    double likelier = Arrays.stream(probabilities).filter(p -> p > own).sum();
    double brier = Arrays.stream(probabilities).map(p -> p * p).sum() - 2 * own + 1;
    // A place within the class's own share, as good as random, makes z normal if all is well.
    double within = new SplittableRandom(Float.floatToIntBits((float) own)).nextDouble();
    return new Score(
        residual,
        Normal.quantile(likelier + within * own),
        -Math.log(Math.max(Double.MIN_NORMAL, own)),
        brier / 2,
        likelier < 0.95);
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    double share = 1.0 / fields();
    double[] values = new double[fields()];
    double[] weights = new double[fields()];
    Arrays.setAll(values, c -> ((c == (int) value ? 1 : 0) - share) / share);
    Arrays.fill(weights, share);
    return new Site(values, weights, 0);
  }

  @Override
  public Site site(Belief belief, double value) {
    Moments moments = moments(belief);
    double[] gradients = new double[fields()];
    double[] curvatures = new double[fields()];
    Arrays.setAll(gradients, c -> (c == (int) value ? 1 : 0) - moments.first()[c]);
    Arrays.setAll(curvatures, c -> moments.first()[c] - moments.second()[c]);
    return Site.touching(
        belief, belief.means()[(int) value] - moments.logSum(), gradients, curvatures);
  }

  /** Two rival classes each move as if the other stood still, so a full step goes twice too far. */
  @Override
  public double longestStep() {
    return 0.7;
  }

  @Override
  public double expectedWeight(Belief belief, int field) {
    return site(belief, 0).weights()[field];
  }
}
