package dev.whittle.space.mesh;

import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The Laplace–Beltrami operator on the functions that are linear on each face of a mesh. */
final class FiniteElements {
  private FiniteElements() {}

  /** The lumped mass matrix M: each vertex has a third of the area of its faces. */
  static double[] masses(Mesh mesh) {
    double[] masses = new double[mesh.vertexCount()];
    for (int face = 0; face < mesh.faceCount(); face++) {
      double third = mesh.area(face) / 3;
      for (int c = 0; c < 3; c++) {
        masses[mesh.corner(face, c)] += third;
      }
    }
    return masses;
  }

  /**
   * M^(−1/2) A M^(−1/2), which has the eigenvalues of A v = λ M v and the vectors M^(1/2) v. The
   * stiffness matrix A has −(cot α + cot β)/2 for an edge, and rows that sum to zero: two corners
   * contribute the product of their opposite sides, over four times the area.
   */
  static SparseMatrix laplacian(Mesh mesh) {
    double[] scales = Arrays.stream(masses(mesh)).map(mass -> 1 / Math.sqrt(mass)).toArray();
    int[] rows = new int[6 * mesh.faceCount()];
    int[] columns = new int[rows.length];
    double[] values = new double[rows.length];
    for (int face = 0, at = 0; face < mesh.faceCount(); face++) {
      double area = mesh.area(face);
      Vector3D[] opposite = {mesh.side(face, 1, 2), mesh.side(face, 2, 0), mesh.side(face, 0, 1)};
      for (int a = 0; a < 3; a++) {
        for (int b = 0; b <= a; b++, at++) {
          rows[at] = mesh.corner(face, a);
          columns[at] = mesh.corner(face, b);
          values[at] =
              opposite[a].dotProduct(opposite[b])
                  / (4 * area)
                  * scales[rows[at]]
                  * scales[columns[at]];
        }
      }
    }
    return SparseMatrix.ofTriplets(mesh.vertexCount(), rows, columns, values);
  }
}
