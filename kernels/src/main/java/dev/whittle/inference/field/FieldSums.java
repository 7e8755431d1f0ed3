package dev.whittle.inference.field;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Totals;
import java.io.Serializable;

/**
 * What some nodes add to the marginal likelihood.
 *
 * @param products ZᵀK⁻¹Z, for the cells' channels Z and their covariance K
 * @param observed ZᵀPZ, for the precisions P of their observations
 * @param logDeterminant log det (I + Q⁻¹P), for the prior's precision Q
 */
record FieldSums(Matrix products, Matrix observed, double logDeterminant, long cells)
    implements Serializable {

  FieldSums plus(FieldSums other) {
    return new FieldSums(
        products.plus(other.products),
        observed.plus(other.observed),
        logDeterminant + other.logDeterminant,
        cells + other.cells);
  }

  /**
   * The products of all the rows, whose scatter within cells tells of the trend and the noise too.
   */
  private Matrix ofRows(Totals totals, double noise) {
    int size = totals.channels();
    Matrix scatter =
        totals.scatterWithin(
            (double) cells, Matrix.tabulate(size, size, (c, d) -> noise * observed.get(c, d)));
    return Matrix.tabulate(size, size, (c, d) -> products.get(c, d) + scatter.get(c, d) / noise);
  }

  Trend trend(Totals totals, Mean mean, double noise) {
    return Trend.estimate(mean, totals.shifts(), ofRows(totals, noise));
  }

  double logMarginalLikelihood(Totals totals, Trend trend, double noise) {
    return -(trend.misfit(ofRows(totals, noise))
            + logDeterminant
            + totals.rows() * Math.log(2 * Math.PI * noise)
            - totals.sumLogWeights())
        / 2;
  }
}
