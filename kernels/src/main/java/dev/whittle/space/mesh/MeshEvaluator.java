package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.Optional;

/** Fields on the faces of a mesh, from tables of its vertices and sides. */
final class MeshEvaluator implements Evaluator {
  private final MeshBasis basis;
  private final Mesh mesh;

  MeshEvaluator(MeshBasis basis) {
    this.basis = basis;
    this.mesh = basis.space().mesh();
  }

  @Override
  public Field expansion(Matrix coefficients) {
    return new Linear(mesh, basis.atVertices().evaluator().expansion(coefficients));
  }

  @Override
  public double[] tabulateVariance(UpperTriangle root) {
    return sumOfSquares(root.toMatrix());
  }

  @Override
  public Optional<Squares> squares() {
    return Optional.of(this::sumOfSquares);
  }

  /** The variance at each vertex, and the covariance between the ends of each side. */
  private double[] sumOfSquares(Matrix columns) {
    double[] table = new double[MeshBasis.tableSize(mesh)];
    for (int from = 0; from < columns.columns(); from += MeshBasis.BLOCK) {
      int width = Math.min(MeshBasis.BLOCK, columns.columns() - from);
      for (double[] values : basis.everywhere(columns.columnRange(from, width))) {
        for (int vertex = 0; vertex < values.length; vertex++) {
          table[vertex] += values[vertex] * values[vertex];
        }
        for (int side = 0; side < 3 * mesh.faceCount(); side++) {
          table[values.length + side] +=
              values[mesh.corner(side / 3, side % 3)]
                  * values[mesh.corner(side / 3, (side + 1) % 3)];
        }
      }
    }
    return table;
  }

  @Override
  public Field variance(double[] table) {
    return new Quadratic(mesh, table);
  }

  private record Linear(Mesh mesh, Field atVertices) implements Field {
    @Override
    public Matrix at(Points points) {
      double[] corners = new double[3 * points.count()];
      for (int i = 0; i < points.count(); i++) {
        mesh.check(points, i);
      }
      Arrays.setAll(corners, k -> mesh.corner((int) points.get(k / 3, 0), k % 3));
      Matrix values = atVertices.at(new Points(1, corners));
      return Matrix.tabulate(
          points.count(),
          values.columns(),
          (i, k) ->
              MeshBasis.weight(points, i, 0) * values.get(3 * i, k)
                  + MeshBasis.weight(points, i, 1) * values.get(3 * i + 1, k)
                  + MeshBasis.weight(points, i, 2) * values.get(3 * i + 2, k));
    }
  }

  private record Quadratic(Mesh mesh, double[] table) implements Field {
    @Override
    public Matrix at(Points points) {
      return Matrix.tabulate(
          points.count(),
          1,
          (i, unused) -> {
            int face = (int) points.get(i, 0);
            double sum = 0;
            for (int c = 0; c < 3; c++) {
              double own = MeshBasis.weight(points, i, c);
              sum +=
                  own
                      * (own * table[mesh.corner(face, c)]
                          + 2
                              * MeshBasis.weight(points, i, (c + 1) % 3)
                              * table[mesh.vertexCount() + 3 * face + c]);
            }
            return Math.max(0, sum);
          });
    }
  }
}
