package dev.whittle.inference.local;

import dev.whittle.linalg.small.Loops;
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

  /** Whether another component differs only in its variance, and in the scales of its distances. */
  @SuppressWarnings("ReferenceEquality")
  boolean sharesTable(Component other) {
    return variogram == other.variogram;
  }

  /** What a squared gap along a coordinate is multiplied by, in the table's distance. */
  double scale(int coordinate) {
    return curved ? 1 : 1 / (lengthscales[coordinate] * lengthscales[coordinate]);
  }

  /** Writes the covariance of some pairs, given their squared gap along each coordinate. */
  public void covariances(double[][] gaps, int pairs, double[] into) {
    distances(gaps, pairs, into);
    covariancesAt(into, pairs, into);
  }

  /** The same, given their {@link #distances}. */
  void covariancesAt(double[] distances, int pairs, double[] into) {
    variogram.covariances(distances, pairs, variance, into);
  }

  /** Writes the derivatives of those covariances by the distances. */
  void slopesAt(double[] distances, int pairs, double[] into) {
    variogram.slopes(distances, pairs, variance, into);
  }

  /** Writes the squared distances at which its table is read. */
  void distances(double[][] gaps, int pairs, double[] into) {
    double[] scales = new double[gaps.length];
    Arrays.setAll(scales, this::scale);
    Loops.FASTEST.combine(scales, gaps, pairs, into);
  }
}
