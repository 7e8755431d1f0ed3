package dev.whittle.oracle;

import dev.whittle.Progress;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.mesh.MeshSpace;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.support.NodeLevels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The nodes of a graph and the vertices of a mesh, against Laplacians that are assembled here. */
class NodeKernelTest {
  private final Random random = new Random(6);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWeightedGraph(boolean normalized) {
    int size = 9;
    GraphBuilder builder = new GraphBuilder();
    int[] handles = IntStream.range(0, size).map(builder::node).toArray();
    double[][] weights = new double[size][size];
    for (int b = 1; b < size; b++) {
      for (int a = 0; a < b; a++) {
        if (a == b - 1 || random.nextInt(4) == 0) {
          weights[a][b] = random.nextDouble(0.2, 3);
          weights[b][a] = weights[a][b];
          builder.edge(handles[a], handles[b], weights[a][b], Double.NaN);
        }
      }
    }
    Graph graph = builder.build(Progress.SILENT);
    SparseMatrix operator = normalized ? graph.normalizedLaplacian() : graph.laplacian();
    Space space = NodeSpace.unweighted(operator);
    Points nodes = new Points(1, IntStream.range(0, size).asDoubleStream().toArray());
    for (Density density : Density.all()) {
      for (int count : new int[] {4, size}) {
        RealMatrix expected =
            DenseLaplacian.ofWeights(weights, normalized).kernel(density, 0, count);
        for (Matrix actual :
            List.of(
                Actual.truncated(space.levels(count), density, nodes),
                Actual.truncated(NodeLevels.of(operator, count), density, nodes),
                Actual.ofFeatures(space.basis(rank(count)), density, nodes))) {
          Actual.assertEntries(actual, expected::getEntry, 1e-11);
        }
      }
    }
  }

  /**
   * A bumpy sheet with a boundary. On a face of area A, the gradients of two hat functions have the
   * product a·b / 4A², where a and b are the sides that lie opposite their corners.
   */
  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void aMesh(Density density) {
    int size = 16;
    List<Vector3D> vertices =
        IntStream.range(0, size)
            .mapToObj(
                v ->
                    new Vector3D(v % 4, v / 4, 0)
                        .add(new Vector3D(random.doubles(3, 0, 0.4).toArray())))
            .toList();
    int[] corners =
        IntStream.range(0, 12)
            .filter(v -> v % 4 < 3)
            .flatMap(v -> IntStream.of(v, v + 1, v + 4, v + 1, v + 5, v + 4))
            .toArray();
    RealMatrix stiffness = MatrixUtils.createRealMatrix(size, size);
    double[] masses = new double[size];
    for (int first = 0; first < corners.length; first += 3) {
      int[] face = Arrays.copyOfRange(corners, first, first + 3);
      Vector3D[] sides = new Vector3D[3];
      Arrays.setAll(
          sides, c -> vertices.get(face[(c + 2) % 3]).subtract(vertices.get(face[(c + 1) % 3])));
      double area = sides[0].crossProduct(sides[1]).getNorm() / 2;
      for (int a = 0; a < 3; a++) {
        masses[face[a]] += area / 3;
        for (int b = 0; b < 3; b++) {
          stiffness.addToEntry(face[a], face[b], sides[a].dotProduct(sides[b]) / (4 * area));
        }
      }
    }
    DenseLaplacian laplacian = new DenseLaplacian(DenseLaplacian.scaled(stiffness, masses));
    double[] positions =
        vertices.stream().flatMapToDouble(v -> Arrays.stream(v.toArray())).toArray();
    Mesh mesh = Mesh.of(positions, corners, Progress.SILENT);
    Space space = new MeshSpace(mesh);
    Points points = mesh.atVertices(IntStream.range(0, size).map(mesh::vertexOfInput).toArray());
    for (int count : new int[] {6, size}) {
      RealMatrix expected =
          DenseLaplacian.scaled(laplacian.kernel(density, 2, count), masses)
              .scalarMultiply(Arrays.stream(masses).sum() / size);
      Actual.assertEntries(
          Actual.truncated(space.levels(count), density, points), expected::getEntry, 1e-11);
      Actual.assertEntries(
          Actual.ofFeatures(space.basis(rank(count)), density, points), expected::getEntry, 1e-11);
    }
  }

  private static Truncation rank(int count) {
    return new Truncation(Truncation.Features.EIGEN, null, count, 0);
  }
}
