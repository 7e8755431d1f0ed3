package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Sums;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The sketch of the hat functions, whose Gram matrix is sparse. */
final class MeshSketcher implements Sketcher {
  private static final long serialVersionUID = 1L;

  private final Mesh mesh;

  /** Tasks only gather sums, so the basis does not travel with them. */
  private final transient MeshBasis basis;

  MeshSketcher(MeshBasis basis) {
    this.mesh = basis.space().mesh();
    this.basis = basis;
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    double[] quadratic = new double[MeshBasis.tableSize(mesh)];
    double[][] linear = new double[channels][mesh.vertexCount()];
    return new Accumulator() {
      @Override
      public void add(Points points, double[][] weighted) {
        for (int i = 0; i < points.count(); i++) {
          mesh.check(points, i);
          int face = (int) points.get(i, 0);
          for (int c = 0; c < 3; c++) {
            double own = MeshBasis.weight(points, i, c);
            int vertex = mesh.corner(face, c);
            quadratic[vertex] += weighted[0][i] * own * own;
            quadratic[mesh.vertexCount() + 3 * face + c] +=
                weighted[0][i] * own * MeshBasis.weight(points, i, (c + 1) % 3);
            for (int z = 0; z < channels; z++) {
              linear[z][vertex] += weighted[z][i] * own;
            }
          }
        }
      }

      @Override
      public Sums sums() {
        return new Sums(
            quadratic.clone(), Arrays.stream(linear).map(double[]::clone).toArray(double[][]::new));
      }
    };
  }

  @Override
  public SymmetricMatrix gram(double[] quadratic) {
    int vertices = mesh.vertexCount();
    int[] sides =
        IntStream.range(0, 3 * mesh.faceCount())
            .filter(side -> quadratic[vertices + side] != 0)
            .toArray();
    Matrix across = Matrix.zeros(basis.size(), basis.size());
    for (int from = 0; from < sides.length; from += MeshBasis.BLOCK) {
      int[] some = Arrays.copyOfRange(sides, from, Math.min(sides.length, from + MeshBasis.BLOCK));
      Matrix tails = basis.at(Arrays.stream(some).map(side -> mesh.corner(side / 3, side % 3)));
      Matrix heads =
          basis.at(Arrays.stream(some).map(side -> mesh.corner(side / 3, (side + 1) % 3)));
      across.addProduct(
          1,
          Matrix.tabulate(
              tails.rows(), some.length, (j, k) -> quadratic[vertices + some[k]] * tails.get(j, k)),
          heads.transpose());
    }
    SymmetricMatrix gram = basis.atVertices().sketcher().gram(Arrays.copyOf(quadratic, vertices));
    for (int k = 0; k < basis.size(); k++) {
      for (int j = 0; j <= k; j++) {
        gram.set(j, k, gram.get(j, k) + across.get(j, k) + across.get(k, j));
      }
    }
    return gram;
  }

  @Override
  public Matrix project(double[][] linear) {
    return basis.atVertices().sketcher().project(linear);
  }

  @Override
  public double accumulatorBytes() {
    // The sums, their copies, and those serialised.
    return 3.0 * Double.BYTES * (MeshBasis.tableSize(mesh) + 2.0 * mesh.vertexCount());
  }
}
