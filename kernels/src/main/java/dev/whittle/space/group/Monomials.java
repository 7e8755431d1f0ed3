package dev.whittle.space.group;

/** Polynomials that are written in sums of monomials. */
final class Monomials {
  private Monomials() {}

  /**
   * Evaluates one polynomial for each entry of the result.
   *
   * @param sums for each sum, the exponents of each of its monomials
   * @param used how many leading sums the polynomials need
   */
  static void combine(
      int[][][] sums, int used, double[] variables, double[][] coefficients, double[] result) {
    double[] values = new double[used];
    for (int s = 0; s < used; s++) {
      for (int[] exponents : sums[s]) {
        double product = 1;
        for (int v = 0; v < variables.length; v++) {
          for (int power = 0; power < exponents[v]; power++) {
            product *= variables[v];
          }
        }
        values[s] += product;
      }
    }
    for (int p = 0; p < result.length; p++) {
      result[p] = 0;
      for (int s = 0; s < Math.min(used, coefficients[p].length); s++) {
        result[p] += coefficients[p][s] * values[s];
      }
    }
  }
}
