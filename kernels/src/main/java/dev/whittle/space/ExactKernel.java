package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.Internal;

/**
 * The untruncated Matérn and heat kernels of a space, by a closed form or by quadrature. Get one
 * from {@link Space#exactKernel}, and pass it to {@code Matern.matrix}. It is thread-safe.
 */
@FunctionalInterface
@Api
public interface ExactKernel {
  /** k(x_i, y_j) with variance 1. An infinite ν gives the heat kernel. */
  @Internal
  double correlation(double nu, double lengthscale, Points x, int i, Points y, int j);
}
