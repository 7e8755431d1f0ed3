package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.stream.IntStream;

/**
 * A basis of a mesh's vertices, linear on each face. Tasks on rows need only tables of the vertices
 * and sides: one number for each vertex, and then for each face the sides 01, 12 and 20.
 */
record MeshBasis(MeshSpace space, Basis atVertices) implements Basis {
  /** The functions that are evaluated at every vertex at once. */
  static final int BLOCK = 128;

  /** The weight of point i on a corner of its face. Rounding must not make it negative. */
  static double weight(Points points, int i, int corner) {
    return Math.max(
        0, corner == 0 ? 1 - points.get(i, 1) - points.get(i, 2) : points.get(i, corner));
  }

  static int tableSize(Mesh mesh) {
    return mesh.vertexCount() + 3 * mesh.faceCount();
  }

  /** The functions at some vertices, one column for each. */
  private Matrix at(IntStream vertices) {
    return atVertices.features(Points.ofNodes(vertices.toArray()));
  }

  /**
   * Some sums of the functions at every vertex, one array for each column of coefficients. Those
   * may leave out their trailing zeros.
   */
  double[][] everywhere(Matrix coefficients) {
    Matrix padded = Matrix.zeros(size(), coefficients.columns());
    padded.block(0, 0, coefficients.rows(), coefficients.columns()).copyFrom(coefficients);
    Points vertices = Points.ofNodes(IntStream.range(0, space.mesh().vertexCount()).toArray());
    Matrix values = atVertices.evaluator().expansion(padded).at(vertices);
    return IntStream.range(0, values.columns())
        .mapToObj(values::columnToArray)
        .toArray(double[][]::new);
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
    return new MeshSketcher(this);
  }

  @Override
  public Evaluator evaluator() {
    return new MeshEvaluator(this);
  }
}
