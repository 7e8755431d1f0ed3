package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Sums;
import java.util.Arrays;
import java.util.Optional;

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
    return SymmetricMatrix.ofUpper(columns(quadratic, 0, basis.size()));
  }

  @Override
  public Optional<Columns> columns(double[] quadratic) {
    return Optional.of((first, count) -> columns(quadratic, first, count));
  }

  /**
   * Some columns of Fᵀ H F, where F has the functions at the vertices and H is the sparse sketch.
   */
  private Matrix columns(double[] quadratic, int first, int count) {
    Matrix columns = Matrix.zeros(basis.size(), count);
    for (int from = 0; from < count; from += MeshBasis.BLOCK) {
      int start = first + from;
      int width = Math.min(MeshBasis.BLOCK, count - from);
      double[][] functions =
          basis.everywhere(Matrix.tabulate(start + width, width, (i, j) -> i == start + j ? 1 : 0));
      // A projection takes the vertices' weights as its first channel.
      double[][] channels = new double[1 + width][];
      Arrays.setAll(
          channels,
          c ->
              c == 0
                  ? Arrays.copyOf(quadratic, mesh.vertexCount())
                  : times(quadratic, functions[c - 1]));
      columns.columnRange(from, width).copyFrom(project(channels).columnRange(1, width));
    }
    return columns;
  }

  /** The sparse sketch times some values at the vertices. */
  private double[] times(double[] quadratic, double[] values) {
    double[] product = new double[values.length];
    Arrays.setAll(product, vertex -> quadratic[vertex] * values[vertex]);
    for (int side = 0; side < 3 * mesh.faceCount(); side++) {
      int tail = mesh.corner(side / 3, side % 3);
      int head = mesh.corner(side / 3, (side + 1) % 3);
      product[tail] += quadratic[values.length + side] * values[head];
      product[head] += quadratic[values.length + side] * values[tail];
    }
    return product;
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
