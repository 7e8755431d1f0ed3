package dev.whittle.inference.site;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.List;

/**
 * A field as a finite vector of latent values, of which its value at any place is a weighted sum.
 * The <i>response</i> to a load on each site is the sum of the loads times the covariance with
 * their sites. Thread-safe.
 */
public interface SiteField extends Serializable {
  /** The latent values that make the field at one place, and their weights. */
  record Stencil(int[] latents, double[] weights) {}

  /** The number of latent values. */
  int size();

  /** About how many multiplications one column of {@link #atSites} takes. */
  double cost();

  /** The latent values of the response to each column of loads. */
  Matrix respond(Matrix loads);

  /** The same response at the sites. */
  Matrix atSites(Matrix loads);

  List<Stencil> stencils(Points places);

  /** Writes whatever another machine might not make again to the last digit. */
  default void store(NamedArrays arrays) {}
}
