package dev.whittle.inference.local;

import dev.whittle.linalg.Exponential;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A Matérn kernel as a mixture of heat kernels. Since (a + λ)^(−α) ∝ ∫ t^(α−1) e^(−at) e^(−λt) dt,
 * the times t = κ²s/2ν have s ~ Gamma(ν). The trapezoid rule in log s converges exponentially, and
 * any such sum is positive definite.
 *
 * @param times in units of κ², falling
 * @param weights which sum to one
 */
public record GammaMixture(double[] times, double[] weights) {
  private static final double SHORTEST = 1e-22;
  private static final double NEGLIGIBLE = 1e-18;

  public static GammaMixture of(double nu) {
    if (Double.isInfinite(nu)) {
      return new GammaMixture(new double[] {0.5}, new double[] {1});
    }
    double step = 0.35 / Math.sqrt(1 + nu / 2);
    // At x = log(s/ν), the density is exp(ν (1 + x − eˣ)).
    DoubleUnaryOperator density = x -> Math.exp(nu * (x - Math.expm1(x)));
    int top = 0;
    while (density.applyAsDouble(top * step) > NEGLIGIBLE) {
      top++;
    }
    double[] logs =
        IntStream.iterate(top, i -> i - 1)
            .mapToDouble(i -> i * step)
            .takeWhile(
                x ->
                    x > 0
                        || (Math.exp(x) > SHORTEST
                            && density.applyAsDouble(x) > NEGLIGIBLE * Math.exp(x)))
            .toArray();
    double[] weights = Arrays.stream(logs).map(density).toArray();
    // The last time stands for the geometric series of all shorter ones.
    weights[weights.length - 1] /= -Math.expm1(-nu * step);
    double total = Arrays.stream(weights).sum();
    return new GammaMixture(
        Arrays.stream(logs).map(x -> Math.exp(x) / 2).toArray(),
        Arrays.stream(weights).map(w -> w / total).toArray());
  }

  /** One less the Euclidean correlation, at a squared distance in units of κ². */
  double drop(double squared) {
    double drop = 0;
    for (int i = 0; i < times.length; i++) {
      drop -= weights[i] * Exponential.lessOne(-squared / (4 * times[i]));
    }

    return drop;
  }
}
