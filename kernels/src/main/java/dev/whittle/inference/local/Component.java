package dev.whittle.inference.local;

import dev.whittle.space.Embedding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One untruncated Matérn field. If it has one length scale, and the space has heat kernels of its
 * own, it is the space's own Matérn kernel. Otherwise it is that of the ambient space.
 *
 * @param lengthscales one for each ambient coordinate
 * @param curved whether the variogram is the space's own, and so takes unscaled distances
 */
public record Component(
    double nu, double variance, double[] lengthscales, boolean curved, Variogram variogram)
    implements Serializable {
  /** Any correlation is negligible at this many squared length scales. */
  private static final double REACH = 1 << 13;

  /** Makes a component, with the table of a similar one where that serves. */
  static Component of(
      Embedding embedding,
      double nu,
      double variance,
      double[] lengthscales,
      boolean isotropic,
      @Nullable Component similar) {
    if (similar != null
        && similar.nu == nu
        && (!similar.curved || similar.lengthscales[0] == lengthscales[0])) {
      return new Component(nu, variance, lengthscales, similar.curved, similar.variogram);
    }
    GammaMixture mixture = GammaMixture.of(nu);
    double[] times =
        Arrays.stream(mixture.times()).map(t -> t * lengthscales[0] * lengthscales[0]).toArray();
    Optional<Embedding.HeatMixture> heat =
        isotropic ? embedding.curvedHeat(times, mixture.weights()) : Optional.empty();
    Variogram variogram =
        heat.map(
                own ->
                    new Variogram(
                        chord -> own.drop().applyAsDouble(chord) / own.peak(), own.reach()))
            .orElseGet(() -> new Variogram(mixture::drop, REACH));
    return new Component(nu, variance, lengthscales, heat.isPresent(), variogram);
  }

  boolean sameAs(Component other) {
    return nu == other.nu
        && variance == other.variance
        && Arrays.equals(lengthscales, other.lengthscales);
  }

  /** Writes the covariance of some pairs, given their squared gap along each coordinate. */
  public void covariances(double[][] gaps, int pairs, double[] into) {
    Arrays.fill(into, 0, pairs, 0);
    for (int a = 0; a < gaps.length; a++) {
      double scale = curved ? 1 : 1 / (lengthscales[a] * lengthscales[a]);
      double[] gap = gaps[a];
      for (int p = 0; p < pairs; p++) {
        into[p] += scale * gap[p];
      }
    }
    for (int p = 0; p < pairs; p++) {
      into[p] = variance - variance * variogram.at(into[p]);
    }
  }
}
