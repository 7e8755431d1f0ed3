package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Basis;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Sums;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A basis of a mesh's vertices, linear on each face. Tasks on rows need only tables of the vertices
 * and sides: one number for each vertex, and then for each face the sides 01, 12 and 20.
 */
record MeshBasis(MeshSpace space, Basis atVertices) implements Basis {
  private static final int BLOCK = 1024;

  /** The weight of point i on a corner of its face. Rounding must not make it negative. */
  private static double weight(Points points, int i, int corner) {
    return Math.max(
        0, corner == 0 ? 1 - points.get(i, 1) - points.get(i, 2) : points.get(i, corner));
  }

  private static int tableSize(Mesh mesh) {
    return mesh.vertexCount() + 3 * mesh.faceCount();
  }

  /** The functions at some vertices, one column for each. */
  private Matrix at(IntStream vertices) {
    return atVertices.features(new Points(1, vertices.asDoubleStream().toArray()));
  }

  @Override
  public Matrix features(Points points) {
    space.check(points);
    Matrix corners =
        at(
            IntStream.range(0, 3 * points.count())
                .map(k -> space.mesh().corner((int) points.get(k / 3, 0), k % 3)));
    return Matrix.tabulate(
        size(),
        points.count(),
        (j, i) ->
            weight(points, i, 0) * corners.get(j, 3 * i)
                + weight(points, i, 1) * corners.get(j, 3 * i + 1)
                + weight(points, i, 2) * corners.get(j, 3 * i + 2));
  }

  @Override
  public int size() {
    return atVertices.size();
  }

  @Override
  public Spectrum spectrum() {
    return atVertices.spectrum();
  }

  @Override
  public int[] levels() {
    return atVertices.levels();
  }

  @Override
  public Truncation truncation() {
    return atVertices.truncation();
  }

  @Override
  public Spectrum omitted() {
    return atVertices.omitted();
  }

  @Override
  public String description() {
    return atVertices.description();
  }

  @Override
  public Sketcher sketcher() {
    return new Gathering(this);
  }

  /** The sketch of the hat functions, whose Gram matrix is sparse. */
  private static final class Gathering implements Sketcher {
    private static final long serialVersionUID = 1L;

    private final Mesh mesh;

    /** Tasks only gather sums, so the basis does not travel with them. */
    private final transient MeshBasis basis;

    Gathering(MeshBasis basis) {
      this.mesh = basis.space.mesh();
      this.basis = basis;
    }

    @Override
    public Accumulator newAccumulator(int channels) {
      double[] quadratic = new double[tableSize(mesh)];
      double[][] linear = new double[channels][mesh.vertexCount()];
      return new Accumulator() {
        @Override
        public void add(Points points, double[][] weighted) {
          for (int i = 0; i < points.count(); i++) {
            mesh.check(points, i);
            int face = (int) points.get(i, 0);
            for (int c = 0; c < 3; c++) {
              double own = weight(points, i, c);
              int vertex = mesh.corner(face, c);
              quadratic[vertex] += weighted[0][i] * own * own;
              quadratic[mesh.vertexCount() + 3 * face + c] +=
                  weighted[0][i] * own * weight(points, i, (c + 1) % 3);
              for (int z = 0; z < channels; z++) {
                linear[z][vertex] += weighted[z][i] * own;
              }
            }
          }
        }

        @Override
        public Sums sums() {
          return new Sums(
              quadratic.clone(),
              Arrays.stream(linear).map(double[]::clone).toArray(double[][]::new));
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
      for (int from = 0; from < sides.length; from += BLOCK) {
        int[] some = Arrays.copyOfRange(sides, from, Math.min(sides.length, from + BLOCK));
        Matrix tails = basis.at(Arrays.stream(some).map(side -> mesh.corner(side / 3, side % 3)));
        Matrix heads =
            basis.at(Arrays.stream(some).map(side -> mesh.corner(side / 3, (side + 1) % 3)));
        across.addProduct(
            1,
            Matrix.tabulate(
                tails.rows(),
                some.length,
                (j, k) -> quadratic[vertices + some[k]] * tails.get(j, k)),
            heads.transpose());
      }
      SymmetricMatrix gram = basis.atVertices.sketcher().gram(Arrays.copyOf(quadratic, vertices));
      for (int k = 0; k < basis.size(); k++) {
        for (int j = 0; j <= k; j++) {
          gram.set(j, k, gram.get(j, k) + across.get(j, k) + across.get(k, j));
        }
      }
      return gram;
    }

    @Override
    public Matrix project(double[][] linear) {
      return basis.atVertices.sketcher().project(linear);
    }

    @Override
    public double accumulatorBytes() {
      // The sums, their copies, and those serialised.
      return 3.0 * Double.BYTES * (tableSize(mesh) + 2.0 * mesh.vertexCount());
    }
  }

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      @Override
      public Field expansion(Matrix coefficients) {
        return new Linear(space.mesh(), atVertices.evaluator().expansion(coefficients));
      }

      @Override
      public double[] tabulateVariance(UpperTriangle root) {
        return covariances(root);
      }

      @Override
      public Field variance(double[] table) {
        return new Quadratic(space.mesh(), table);
      }
    };
  }

  /** The variance at each vertex, and the covariance between the ends of each side. */
  private double[] covariances(UpperTriangle root) {
    Mesh mesh = space.mesh();
    int vertices = mesh.vertexCount();
    double[][] whitened = new double[vertices][];
    for (int from = 0; from < vertices; from += BLOCK) {
      Matrix block = at(IntStream.range(from, Math.min(vertices, from + BLOCK)));
      root.multiplyTransposed(block);
      for (int i = 0; i < block.columns(); i++) {
        whitened[from + i] = block.columnToArray(i);
      }
    }
    double[] table = new double[tableSize(mesh)];
    for (int k = 0; k < table.length; k++) {
      int side = k - vertices;
      double[] tail = whitened[side < 0 ? k : mesh.corner(side / 3, side % 3)];
      double[] head = whitened[side < 0 ? k : mesh.corner(side / 3, (side + 1) % 3)];
      for (int j = 0; j < tail.length; j++) {
        table[k] += tail[j] * head[j];
      }
    }
    return table;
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
              weight(points, i, 0) * values.get(3 * i, k)
                  + weight(points, i, 1) * values.get(3 * i + 1, k)
                  + weight(points, i, 2) * values.get(3 * i + 2, k));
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
              double own = weight(points, i, c);
              sum +=
                  own
                      * (own * table[mesh.corner(face, c)]
                          + 2
                              * weight(points, i, (c + 1) % 3)
                              * table[mesh.vertexCount() + 3 * face + c]);
            }
            return Math.max(0, sum);
          });
    }
  }
}
