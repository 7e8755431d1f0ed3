package dev.whittle.space.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import dev.whittle.space.hypersphere.Hypersphere;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MeshTest {
  /** An octahedron whose faces are each cut into n² triangles and pushed out. Seams are doubled. */
  private static Mesh sphere(int n) {
    DoubleStream.Builder positions = DoubleStream.builder();
    for (int octant = 0; octant < 8; octant++) {
      for (int i = 0; i < n; i++) {
        for (int j = 0; i + j < n; j++) {
          int[] corners = {i, j, i + 1, j, i, j + 1, i + 1, j, i + 1, j + 1, i, j + 1};
          for (int c = 0; c < (i + j + 1 < n ? 12 : 6); c += 2) {
            double[] p = {corners[c], corners[c + 1], n - corners[c] - corners[c + 1]};
            for (int axis = 0; axis < 3; axis++) {
              positions.add(
                  (1 - 2 * ((octant >> axis) & 1))
                      * p[axis]
                      / Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]));
            }
          }
        }
      }
    }
    double[] all = positions.build().toArray();
    return Mesh.of(all, IntStream.range(0, all.length / 3).toArray(), Progress.SILENT);
  }

  /** The unit square, with its inner vertices moved at random. */
  private static Mesh square(int n, Random random) {
    double[] positions = new double[3 * (n + 1) * (n + 1)];
    for (int v = 0; v < positions.length / 3; v++) {
      for (int axis = 0; axis < 2; axis++) {
        int step = axis == 0 ? v % (n + 1) : v / (n + 1);
        positions[3 * v + axis] = (step + (step % n == 0 ? 0 : random.nextDouble(-0.2, 0.2))) / n;
      }
    }
    return Mesh.of(
        positions,
        IntStream.range(0, n * n)
            .map(cell -> cell + cell / n)
            .flatMap(v -> IntStream.of(v, v + 1, v + n + 2, v, v + n + 2, v + n + 1))
            .toArray(),
        Progress.SILENT);
  }

  private static double sphereError(int n) {
    double[] eigenvalues = sphere(n).levels(25).spectrum().eigenvalues();
    assertThat(eigenvalues[0]).isCloseTo(0, within(1e-9));
    return IntStream.range(1, 25)
        .mapToDouble(
            j -> {
              int l = (int) Math.sqrt(j);
              return Math.abs(eigenvalues[j] / (l * (l + 1)) - 1);
            })
        .max()
        .orElseThrow();
  }

  @Test
  void theEigenvaluesOfASphereConvergeQuadratically() {
    assertThat(sphere(8).vertexCount()).isEqualTo(4 * 64 + 2);
    assertThat(sphereError(24)).isLessThan(0.015).isLessThan(sphereError(12) / 3.5);
  }

  @Test
  void theKernelOnFacesIsNearlyThatOfTheSphere() {
    Mesh mesh = sphere(16);
    Points points = mesh.randomPoints(8, new Random(1));
    Points directions =
        new Points(
            3,
            IntStream.range(0, 24)
                .mapToDouble(e -> mesh.interpolate(points, e / 3, v -> mesh.coordinate(v, e % 3)))
                .toArray());
    Matern kernel = new Matern(1.5, 1, 1);
    assertThat(kernel.matrix(mesh.levels(25), points, points).toArray())
        .containsExactly(
            kernel.matrix(Hypersphere.sphere(2).levels(5), directions, directions).toArray(),
            within(0.025));
  }

  @Test
  void aBoundaryLetsNothingThrough() {
    Mesh mesh = square(18, new Random(1));
    assertThat(Arrays.stream(FiniteElements.masses(mesh)).sum()).isCloseTo(1, within(1e-12));
    assertThat(
            Arrays.stream(mesh.levels(6).spectrum().eigenvalues())
                .map(e -> e / (Math.PI * Math.PI))
                .toArray())
        .containsExactly(new double[] {0, 1, 1, 2, 4, 4}, within(0.07));
    double[] masses = FiniteElements.masses(mesh);
    double[] x =
        IntStream.range(0, mesh.vertexCount())
            .mapToDouble(v -> Math.sqrt(masses[v]) * mesh.coordinate(v, 0))
            .toArray();
    assertThat(
            Matrix.column(x)
                .transpose()
                .times(FiniteElements.laplacian(mesh).toDense())
                .times(Matrix.column(x))
                .get(0, 0))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void theVarianceAveragesToOneByAreaHoweverTheMeshIsPlaced() {
    Mesh mesh = square(5, new Random(3));
    double[] moved = new double[3 * mesh.vertexCount()];
    Arrays.setAll(moved, e -> 5 + 2 * mesh.coordinate(e / 3, (e + 1) % 3));
    Mesh twice =
        Mesh.of(
            moved,
            IntStream.range(0, 3 * mesh.faceCount()).map(c -> mesh.corner(c / 3, c % 3)).toArray(),
            Progress.SILENT);
    Points points = mesh.atVertices(IntStream.range(0, mesh.vertexCount()).toArray());
    Matrix kernel = new Matern(1.5, 0.3, 1).matrix(mesh.levels(20), points, points);
    double[] masses = FiniteElements.masses(mesh);
    assertThat(
            IntStream.range(0, masses.length).mapToDouble(v -> masses[v] * kernel.get(v, v)).sum())
        .isCloseTo(1, within(1e-12));
    assertThat(new Matern(1.5, 0.6, 1).matrix(twice.levels(20), points, points).toArray())
        .containsExactly(kernel.toArray(), within(1e-9));
  }

  @Test
  void distancesFollowTheSurface() {
    Mesh flat = square(12, new Random(2));
    assertThat(flat.distancesFrom(12))
        .containsExactly(
            IntStream.range(0, flat.vertexCount())
                .mapToDouble(v -> flat.position(v).distance(flat.position(12)))
                .toArray(),
            within(0.01));
    Mesh round = sphere(24);
    assertThat(round.distancesFrom(7))
        .containsExactly(
            IntStream.range(0, round.vertexCount())
                .mapToDouble(
                    v ->
                        Math.acos(
                            Math.max(
                                -1, Math.min(1, round.position(v).dotProduct(round.position(7))))))
                .toArray(),
            within(0.05));
  }

  @Property(tries = 40, seed = "1")
  void theNearestPointOfASquareIsTheClampedPosition(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 14) int n) {
    Random random = new Random(seed);
    Mesh mesh = square(n, random);
    FaceLocator locator = new FaceLocator(mesh);
    for (int k = 0; k < 10; k++) {
      double[] p = random.doubles(3, -0.5, 1.5).toArray();
      FaceLocator.Location found = locator.nearest(p[0], p[1], p[2]);
      Points point = Points.of(3, found.face(), found.u(), found.v());
      mesh.check(point, 0);
      assertThat(mesh.interpolate(point, 0, v -> mesh.coordinate(v, 0)))
          .isCloseTo(Math.max(0, Math.min(1, p[0])), within(1e-7));
      assertThat(mesh.interpolate(point, 0, v -> mesh.coordinate(v, 1)))
          .isCloseTo(Math.max(0, Math.min(1, p[1])), within(1e-7));
    }
  }

  @Test
  void cleaningSaysWhatItDid() {
    double[] positions = {9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1e-15, -1e-15, 1, 1, 0, 2, 0, 0};
    List<String> said = new ArrayList<>();
    Mesh mesh =
        Mesh.of(
            positions,
            new int[] {1, 2, 3, 4, 5, 3, 3, 1, 4, 1, 2, 6, 2, 4, 3},
            (level, message) -> said.add(message));
    assertThat(IntStream.range(0, 7).map(mesh::vertexOfInput))
        .containsExactly(-1, 0, 1, 2, 1, 3, -1);
    assertThat(mesh.faceCount()).isEqualTo(2);
    assertThat(String.join(" ", said))
        .contains("Merged 1", "2 triangles", "1 repeated", "2 vertices");
    assertThatThrownBy(() -> Mesh.of(positions, new int[] {0, 1, 7}, Progress.SILENT))
        .hasMessageContaining("vertex 7");
    assertThatThrownBy(() -> mesh.check(Points.of(3, 0, 0.7, 0.7), 0))
        .isInstanceOf(BadInputException.class);
  }
}
