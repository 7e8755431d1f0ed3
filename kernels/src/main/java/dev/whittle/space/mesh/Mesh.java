package dev.whittle.space.mesh;

import dev.whittle.Progress;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.eigen.Eigenpairs;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.NodeLevels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A clean triangle mesh: no two vertices coincide, each is on a face, and each face has an area. It
 * may have boundaries, where functions have no flux, and several parts.
 *
 * <p>A point is (face, u, v): the place with weights 1 − u − v, u and v on the face's corners.
 */
public final class Mesh implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] positions;
  private final int[] corners;
  private final int[] vertexOfInput;

  Mesh(double[] positions, int[] corners, int[] vertexOfInput) {
    this.positions = positions;
    this.corners = corners;
    this.vertexOfInput = vertexOfInput;
  }

  /**
   * Cleans a list of triangles, and reports what that changed.
   *
   * @param positions x, y and z of each vertex in turn
   * @param triangles three vertices for each, counted from 0
   */
  public static Mesh of(double[] positions, int[] triangles, Progress progress) {
    return Cleaning.clean(positions, triangles, progress);
  }

  /** Reads what {@link #store} wrote. */
  public static Mesh restore(NamedArrays arrays) {
    return new Mesh(arrays.get("positions"), arrays.ints("corners"), arrays.ints("vertexOfInput"));
  }

  public void store(NamedArrays arrays) {
    arrays.put("positions", positions);
    arrays.putInts("corners", corners);
    arrays.putInts("vertexOfInput", vertexOfInput);
  }

  /** Whether another has the same faces on the same vertices, numbered alike. */
  public boolean isSameAs(Mesh other) {
    return Arrays.equals(positions, other.positions)
        && Arrays.equals(corners, other.corners)
        && Arrays.equals(vertexOfInput, other.vertexOfInput);
  }

  /** The diagonal of the bounding box. */
  public double diagonal() {
    return Math.sqrt(
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    IntStream.range(0, vertexCount())
                        .mapToDouble(v -> coordinate(v, axis))
                        .summaryStatistics())
            .mapToDouble(along -> Math.pow(along.getMax() - along.getMin(), 2))
            .sum());
  }

  /** The number of vertices before cleaning. */
  public int inputCount() {
    return vertexOfInput.length;
  }

  public int vertexCount() {
    return positions.length / 3;
  }

  public int faceCount() {
    return corners.length / 3;
  }

  public double coordinate(int vertex, int axis) {
    return positions[3 * vertex + axis];
  }

  /** The vertex at corner 0, 1 or 2 of a face. */
  public int corner(int face, int corner) {
    return corners[3 * face + corner];
  }

  /** What became of a vertex of the input: its index here, or -1 if it is on no face. */
  public int vertexOfInput(int input) {
    return vertexOfInput[Checks.inRange("A vertex", input, 0, vertexOfInput.length - 1)];
  }

  Vector3D position(int vertex) {
    return position(positions, vertex);
  }

  static Vector3D position(double[] positions, int vertex) {
    return new Vector3D(
        positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
  }

  /** The side from one corner of a face to another, counted modulo 3. */
  Vector3D side(int face, int from, int to) {
    return position(corner(face, to % 3)).subtract(position(corner(face, from % 3)));
  }

  double area(int face) {
    return side(face, 0, 1).crossProduct(side(face, 0, 2)).getNorm() / 2;
  }

  /** The points that lie on some vertices. */
  public Points atVertices(int... vertices) {
    int[] someCorner = new int[vertexCount()];
    for (int c = 0; c < corners.length; c++) {
      someCorner[corners[c]] = c;
    }
    return new Points(
        3,
        Arrays.stream(vertices)
            .map(vertex -> someCorner[Checks.inRange("A vertex", vertex, 0, vertexCount() - 1)])
            .mapToObj(
                c -> DoubleStream.of(Math.floorDiv(c, 3), c % 3 == 1 ? 1 : 0, c % 3 == 2 ? 1 : 0))
            .flatMapToDouble(point -> point)
            .toArray());
  }

  /** Points drawn independently and uniformly by area. */
  public Points randomPoints(int count, RandomGenerator random) {
    double[] cumulative = new double[faceCount()];
    Arrays.setAll(cumulative, face -> area(face) + (face == 0 ? 0 : cumulative[face - 1]));
    return Frames.repeat(
        count,
        3,
        () -> {
          int at =
              Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[faceCount() - 1]);
          double reach = Math.sqrt(random.nextDouble());
          double v = reach * random.nextDouble();
          return new double[] {at >= 0 ? at : -at - 1, reach - v, v};
        });
  }

  /** Refuses point i of a block if it is not on a face. */
  void check(Points points, int i) {
    if (points.dimension() != 3
        || !Checks.isIndex(points.get(i, 0), faceCount())
        || !(Math.min(
                Math.min(points.get(i, 1), points.get(i, 2)),
                1 - points.get(i, 1) - points.get(i, 2))
            > -Checks.TOLERANCE)) {
      throw Checks.refusal(points, i, "a face of the mesh and two barycentric weights");
    }
  }

  /** The value at point i of the function that is linear on each face. */
  public double interpolate(Points points, int i, IntToDoubleFunction atVertex) {
    int face = (int) points.get(i, 0);
    double u = points.get(i, 1);
    double v = points.get(i, 2);
    return (1 - u - v) * atVertex.applyAsDouble(corner(face, 0))
        + u * atVertex.applyAsDouble(corner(face, 1))
        + v * atVertex.applyAsDouble(corner(face, 2));
  }

  /** The smallest eigenpairs, with d = 2 and mean square 1 under the masses. */
  public Levels levels(int count) {
    double[] masses = FiniteElements.masses(this);
    double area = Arrays.stream(masses).sum();
    double[] scales = Arrays.stream(masses).map(mass -> Math.sqrt(area / mass)).toArray();
    Eigenpairs pairs = EigenPlan.smallest(FiniteElements.laplacian(this), count).solve().pairs();
    return new Interpolated(
        this, NodeLevels.scaled(2, pairs.values(), pairs.vectors(), vertex -> scales[vertex]));
  }

  /** The distance along the surface from a vertex to each; infinite in other parts. */
  public double[] distancesFrom(int vertex) {
    return new Geodesics(this).from(Checks.inRange("A vertex", vertex, 0, vertexCount() - 1));
  }

  private record Interpolated(Mesh mesh, NodeLevels atVertices) implements Levels {
    @Override
    public Spectrum spectrum() {
      return atVertices.spectrum();
    }

    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      mesh.check(x, i);
      mesh.check(y, j);
      Arrays.setAll(
          byLevel,
          l -> {
            IntToDoubleFunction function = vertex -> atVertices.functions().get(vertex, l);
            return mesh.interpolate(x, i, function) * mesh.interpolate(y, j, function);
          });
    }
  }
}
