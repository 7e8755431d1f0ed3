package dev.whittle.space.edge;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.NodeLevels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The smallest eigenpairs of a Hodge Laplacian, each in one family.
 *
 * @param functions one flow in each column, with mean square 1 over the edges
 */
public record HodgePairs(double[] eigenvalues, List<Family> families, Matrix functions)
    implements Serializable {
  /** The three parts of a flow. */
  public enum Family {
    /** Differences of a potential on the nodes. */
    GRADIENT(1),
    /** Sums of circulations around triangles. */
    CURL(-1),
    /** Flows with neither divergence nor curl, which circle the holes. */
    HARMONIC(0);

    /** The sign of B₁ᵀB₁ − B₂B₂ᵀ on the family, which stands for it in a stored model. */
    private final int sign;

    Family(int sign) {
      this.sign = sign;
    }

    private static Family of(double signed) {
      return signed == 0 ? HARMONIC : signed > 0 ? GRADIENT : CURL;
    }

    /** Its name in parameters and files. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * The most pairs, up to a count, that split no tie; or all of the smallest eigenvalue's.
   *
   * <p>A solver mixes families that share an eigenvalue. On the space that the pairs span, B₁ᵀB₁ −
   * B₂B₂ᵀ parts them: its eigenvalue is λ for a gradient, −λ for a curl and 0 for a harmonic flow.
   */
  public static HodgePairs of(Complex complex, int count) {
    int size = complex.edgeCount();
    SparseMatrix laplacian = complex.laplacian();
    EigenPlan.Solution found = EigenPlan.smallest(laplacian, count).solve();
    int whole = found.selection().wholeCount();
    for (int more = count; whole == 0; ) {
      more = Math.min(size, 2 * more);
      found = EigenPlan.smallest(laplacian, more).solve();
      double[] values = found.pairs().values();
      double limit = values[0] * (1 + 1e-6) + zero(laplacian);
      whole =
          Math.min(
              found.selection().wholeCount(),
              (int) Arrays.stream(values).filter(value -> value <= limit).count());
    }
    Matrix vectors = found.pairs().vectors().columnRange(0, whole);
    SymmetricEigen signed =
        SymmetricEigen.overwriting(vectors.transpose().times(times(complex.combined(-1), vectors)));
    double zero = zero(laplacian);
    double[] values =
        Arrays.stream(signed.values()).map(value -> Math.abs(value) < zero ? 0 : value).toArray();
    int[] order =
        IntStream.range(0, whole)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> Math.abs(values[j])))
            .mapToInt(j -> j)
            .toArray();
    return new HodgePairs(
        Arrays.stream(order).mapToDouble(j -> Math.abs(values[j])).toArray(),
        Arrays.stream(order).mapToObj(j -> Family.of(values[j])).toList(),
        vectors.times(
            Matrix.tabulate(
                whole, whole, (a, j) -> Math.sqrt(size) * signed.vectors().get(a, order[j]))));
  }

  /** Reads what {@link #store} wrote for this complex. */
  public static HodgePairs restore(NamedArrays arrays, Complex complex) {
    double[] eigenvalues = arrays.get("eigenvalues");
    List<Family> families = Arrays.stream(arrays.get("families")).mapToObj(Family::of).toList();
    Matrix functions = arrays.matrix("eigenflows", complex.edgeCount());
    if (families.size() != eigenvalues.length || functions.columns() != eigenvalues.length) {
      throw new BadInputException(
          "The model is damaged: its eigenflows do not match its graph. Fit it again.");
    }
    return new HodgePairs(eigenvalues, families, functions);
  }

  public void store(NamedArrays arrays) {
    arrays.put("eigenvalues", eigenvalues);
    arrays.put("families", families.stream().mapToDouble(family -> family.sign).toArray());
    arrays.put("eigenflows", functions.toArray());
  }

  private static double zero(SparseMatrix laplacian) {
    return 1e-11 * laplacian.norm();
  }

  private static Matrix times(SparseMatrix sparse, Matrix vectors) {
    Matrix images = Matrix.zeros(vectors.rows(), vectors.columns());
    double[] image = new double[vectors.rows()];
    for (int j = 0; j < vectors.columns(); j++) {
      sparse.multiply(vectors.columnToArray(j), image);
      images.columnRange(j, 1).copyFrom(Matrix.view(image, 0, image.length, 1));
    }
    return images;
  }

  /** The indices of one family's pairs. */
  public int[] members(Family family) {
    return IntStream.range(0, eigenvalues.length).filter(j -> families.get(j) == family).toArray();
  }

  /** One family's levels, whose points are indices of edges. */
  public NodeLevels levels(Family family) {
    int[] members = members(family);
    return new NodeLevels(
        Spectrum.simple(0, Arrays.stream(members).mapToDouble(j -> eigenvalues[j]).toArray()),
        Matrix.tabulate(functions.rows(), members.length, (e, j) -> functions.get(e, members[j])));
  }
}
