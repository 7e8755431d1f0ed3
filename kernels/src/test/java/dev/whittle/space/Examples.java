package dev.whittle.space;

import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.edge.Complex;
import dev.whittle.space.edge.EdgeSpace;
import dev.whittle.space.group.Grassmannian;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.group.SpecialUnitary;
import dev.whittle.space.group.Stiefel;
import dev.whittle.space.hamming.GraphClasses;
import dev.whittle.space.hamming.Hamming;
import dev.whittle.space.hypersphere.Hypersphere;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.mesh.MeshSpace;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.tangent.TangentSphere;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One small instance of every kind of space, each with a symmetry that is written out here. */
final class Examples {
  private Examples() {}

  /**
   * @param error how far the features' kernel may be from the kernel, with variance 1
   */
  record Example(
      String name,
      Space space,
      Truncation truncation,
      double lengthscale,
      double error,
      UnaryOperator<double[]> symmetry) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final double EXACT = 1e-9;

  static Truncation eigen(int rank) {
    return new Truncation(Truncation.Features.EIGEN, null, rank, 3);
  }

  static Truncation random(int degree) {
    return new Truncation(Truncation.Features.RANDOM, degree, 20_000, 3);
  }

  /** A wheel of six spokes with every other sector filled: it has all three Hodge families. */
  static Complex wheel() {
    int[][] edges =
        IntStream.range(0, 12)
            .mapToObj(e -> new int[] {e % 6, e < 6 ? 6 : (e + 1) % 6})
            .toArray(int[][]::new);
    return new Complex(7, edges, new int[][] {{0, 1, 6}, {3, 2, 6}, {4, 5, 6}});
  }

  /** An open tube of 18 strips, each of 6 faces, so that a turn adds 6 to a face's number. */
  private static Mesh tube() {
    double[] positions =
        IntStream.range(0, 72)
            .mapToObj(
                v -> {
                  double angle = Math.PI * Math.floorDiv(v, 4) / 9;
                  return DoubleStream.of(Math.cos(angle), Math.sin(angle), 0.3 * (v % 4));
                })
            .flatMapToDouble(xyz -> xyz)
            .toArray();
    int[] corners =
        IntStream.range(0, 72)
            .filter(v -> v % 4 < 3)
            .flatMap(v -> IntStream.of(v, v + 4, v + 1, v + 4, v + 5, v + 1))
            .map(v -> v % 72)
            .toArray();
    return Mesh.of(positions, corners, Progress.SILENT);
  }

  static Stream<Example> all() {
    return Stream.concat(manifolds(), finiteSpaces());
  }

  private static Stream<Example> manifolds() {
    UnaryOperator<double[]> shift = p -> Arrays.stream(p).map(v -> 0.7 - v).toArray();
    UnaryOperator<double[]> turnBoth =
        p -> {
          p[0] += 1;
          return turn(p, 1, 3, 1);
        };
    List<Space> circleAndSphere = List.of(new Circle(), Hypersphere.sphere(2));
    return Stream.of(
        new Example("circle", new Circle(), eigen(41), 0.7, EXACT, shift),
        new Example("torus", Product.torus(3), eigen(100), 1, EXACT, shift),
        new Example(
            "globe", Sphere.earth(), eigen(49), 0.7, EXACT, p -> new double[] {p[0] + 40, -p[1]}),
        new Example(
            "sphere 2", Hypersphere.sphere(2), eigen(100), 0.7, EXACT, p -> turn(p, 0, 2, 1)),
        new Example(
            "sphere 5", Hypersphere.sphere(5), eigen(200), 0.7, EXACT, p -> turn(p, 1, 5, 1)),
        new Example(
            "sphere 3, phases", Hypersphere.sphere(3), random(4), 1, 0.07, p -> turn(p, 0, 3, 1)),
        new Example(
            "projective", Hypersphere.projective(3), eigen(100), 0.5, EXACT, p -> turn(p, 0, 3, 1)),
        new Example("tangent", new TangentSphere(), eigen(100), 0.7, EXACT, Examples::turnHeading),
        new Example("line", new Euclidean(1, 1), random(8), 0.7, 0.002, shift),
        new Example(
            "euclidean 3",
            new Euclidean(3, 1),
            random(8),
            0.7,
            0.06,
            p -> shift.apply(turn(p, 0, 2, 1))),
        new Example("hyperbolic 2", new Hyperbolic(2), random(8), 0.7, 0.07, Examples::boost),
        new Example("hyperbolic 5", new Hyperbolic(5), random(8), 0.7, 0.2, Examples::boost),
        new Example("spd 2", new PositiveDefinite(2), random(8), 0.7, 0.05, p -> shear(p, 2)),
        new Example(
            "cylinder",
            new Product(List.of(new Circle(), new Euclidean(1, 1)), Product.Coupling.SCALES),
            eigen(2000),
            1,
            0.1,
            shift),
        new Example(
            "two scales",
            new Product(circleAndSphere, Product.Coupling.SCALES),
            eigen(100),
            1,
            EXACT,
            turnBoth),
        new Example(
            "two kernels",
            new Product(circleAndSphere, Product.Coupling.KERNELS),
            eigen(100),
            1,
            EXACT,
            turnBoth),
        new Example("so 3", new SpecialOrthogonal(3), random(3), 1, 0.08, p -> turn(p, 0, 3, 3)),
        new Example("so 4", new SpecialOrthogonal(4), random(3), 1, 0.1, p -> turn(p, 0, 8, 4)),
        new Example("su 3", new SpecialUnitary(3), random(3), 1, 0.1, p -> turn(p, 0, 6, 6)),
        new Example("stiefel", new Stiefel(5, 2), random(3), 1, 0.1, p -> turn(p, 0, 6, 2)),
        new Example(
            "grassmannian", new Grassmannian(5, 2), random(3), 0.6, 0.1, p -> turn(p, 0, 6, 2)));
  }

  private static Stream<Example> finiteSpaces() {
    UnaryOperator<double[]> turnWheel =
        p -> Arrays.stream(p).map(v -> v == 6 ? 6 : (v + 2) % 6).toArray();
    return Stream.of(
        new Example(
            "hypercube",
            Hamming.hypercube(6),
            eigen(64),
            3,
            EXACT,
            p -> new double[] {p[5], 1 - p[1], p[2], p[3], p[4], p[0]}),
        new Example(
            "hamming",
            new Hamming(4, 3),
            eigen(70),
            3,
            EXACT,
            p -> new double[] {p[3], (p[1] + 1) % 3, p[2], p[0]}),
        new Example(
            "hamming, phases",
            new Hamming(4, 3),
            random(3),
            3,
            0.08,
            p -> new double[] {p[1], p[0], p[2], p[3]}),
        new Example(
            "graph classes",
            new GraphClasses(5),
            eigen(100),
            3,
            EXACT,
            p -> Arrays.stream(p).map(v -> 1 - v).toArray()),
        new Example(
            "mesh",
            new MeshSpace(tube()),
            eigen(72),
            1.5,
            EXACT,
            p -> new double[] {(p[0] + 6) % 108, p[1], p[2]}),
        new Example("edges", new EdgeSpace(wheel(), false), eigen(9), 1, EXACT, turnWheel),
        new Example("hodge", new EdgeSpace(wheel(), true), eigen(12), 1, EXACT, turnWheel));
  }

  /** Rotates two runs of coordinates into each other. */
  static double[] turn(double[] p, int first, int second, int length) {
    for (int c = 0; c < length; c++) {
      double a = p[first + c];
      p[first + c] = 0.6 * a - 0.8 * p[second + c];
      p[second + c] = 0.8 * a + 0.6 * p[second + c];
    }
    return p;
  }

  private static double[] boost(double[] p) {
    double time = p[0];
    p[0] = 1.25 * time + 0.75 * p[1];
    p[1] = 0.75 * time + 1.25 * p[1];
    return p;
  }

  /** x → A x Aᵀ, for an A that is neither orthogonal nor triangular. */
  static double[] shear(double[] p, int n) {
    Matrix a = Matrix.tabulate(n, n, (i, j) -> i == j ? 1.1 : 0.25 * (i - 2 * j) / (n - 1));
    return a.times(Matrix.of(n, n, p)).times(a.transpose()).toArray();
  }

  /** Tilts the axis of the globe, by moving the place and a point a quarter turn ahead of it. */
  private static double[] turnHeading(double[] p) {
    double[][] axes = axes(Math.toRadians(p[0]), Math.toRadians(p[1]));
    double bearing = Math.toRadians(p[2]);
    double[] ahead = new double[3];
    Arrays.setAll(ahead, c -> Math.sin(bearing) * axes[1][c] + Math.cos(bearing) * axes[2][c]);
    turn(ahead, 0, 2, 1);
    double[] place = turn(axes[0], 0, 2, 1);
    double lon = Math.atan2(place[1], place[0]);
    double lat = Math.asin(place[2]);
    double[] parts =
        Arrays.stream(axes(lon, lat))
            .mapToDouble(axis -> axis[0] * ahead[0] + axis[1] * ahead[1] + axis[2] * ahead[2])
            .toArray();
    return DoubleStream.of(lon, lat, Math.atan2(parts[1], parts[2])).map(Math::toDegrees).toArray();
  }

  /** Up, east and north. */
  private static double[][] axes(double lon, double lat) {
    return new double[][] {
      {Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)},
      {-Math.sin(lon), Math.cos(lon), 0},
      {-Math.sin(lat) * Math.cos(lon), -Math.sin(lat) * Math.sin(lon), Math.cos(lat)}
    };
  }

  static Points moved(Points points, UnaryOperator<double[]> symmetry) {
    return new Points(
        points.dimension(),
        IntStream.range(0, points.count())
            .mapToObj(i -> symmetry.apply(points.slice(i, i + 1).coordinates()))
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  /** Values for every parameter of a spectrum, with variances that sum to 1. */
  static Hyperparameters parameters(Spectrum spectrum, double lengthscale) {
    double variance = 1.0 / (1 + spectrum.summands().size());
    Map<Parameter, Double> others = new HashMap<>();
    spectrum
        .axes()
        .forEach(
            axis -> others.put(Parameter.parse(axis.name() + ".lengthscale"), 0.8 * lengthscale));
    Stream.concat(
            spectrum.factors().stream().map(Spectrum.Factor::name),
            spectrum.summands().stream().map(Spectrum.Summand::name))
        .forEach(
            name -> {
              others.put(Parameter.parse(name + ".lengthscale"), 0.8 * lengthscale);
              others.put(Parameter.parse(name + ".nu"), 1.2);
            });
    spectrum
        .summands()
        .forEach(summand -> others.put(Parameter.parse(summand.name() + ".variance"), variance));
    return new Hyperparameters(new Matern(2.5, lengthscale, variance), 0.1, others);
  }

  /** The kernel that a basis's features give. */
  static Matrix featureKernel(Basis basis, Hyperparameters values, Points x, Points y) {
    double[] scales = new SpectralPrior(basis).scales(values);
    Matrix right = basis.features(y);
    return basis
        .features(x)
        .transpose()
        .times(
            Matrix.tabulate(
                right.rows(), right.columns(), (j, i) -> scales[j] * scales[j] * right.get(j, i)));
  }
}
