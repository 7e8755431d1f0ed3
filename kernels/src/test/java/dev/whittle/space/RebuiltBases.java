package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.group.Grassmannian;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.group.SpecialUnitary;
import dev.whittle.space.group.Stiefel;
import dev.whittle.space.hamming.GraphClasses;
import dev.whittle.space.hamming.Hamming;
import dev.whittle.space.hypersphere.Hypersphere;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.tangent.TangentSphere;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Digests of the bases that a stored model rebuilds from a name and a seed. */
final class RebuiltBases {
  private RebuiltBases() {}

  private static Map<String, Space> spaces() {
    Map<String, Space> spaces = new LinkedHashMap<>();
    spaces.put("circle", new Circle());
    spaces.put("torus:3", Product.torus(3));
    spaces.put("sphere", Sphere.earth());
    spaces.put("sphere:4", Hypersphere.sphere(4));
    spaces.put("projective:3", Hypersphere.projective(3));
    spaces.put("tangent", new TangentSphere());
    spaces.put("euclidean:3:2", new Euclidean(3, 2));
    spaces.put("hyperbolic:3", new Hyperbolic(3));
    spaces.put("spd:3", new PositiveDefinite(3));
    spaces.put("so:4", new SpecialOrthogonal(4));
    spaces.put("su:3", new SpecialUnitary(3));
    spaces.put("stiefel:5:2", new Stiefel(5, 2));
    spaces.put("stiefel:4:3", new Stiefel(4, 3));
    spaces.put("grassmannian:5:2", new Grassmannian(5, 2));
    spaces.put("grassmannian:5:3", new Grassmannian(5, 3));
    spaces.put("hamming:5:3", new Hamming(5, 3));
    spaces.put("graphs:4", Hamming.graphs(4));
    spaces.put("graph_classes:5", new GraphClasses(5));
    spaces.put(
        "so:3*hyperbolic:2/scales",
        new Product(List.of(new SpecialOrthogonal(3), new Hyperbolic(2)), Product.Coupling.SCALES));
    spaces.put(
        "sphere:2*hypercube:4/kernels",
        new Product(
            List.of(Hypersphere.sphere(2), Hamming.hypercube(4)), Product.Coupling.KERNELS));
    return spaces;
  }

  /** For each basis: its name, its size, and digests of its functions and of its spectrum. */
  static List<String> table() {
    List<String> lines = new ArrayList<>();
    spaces()
        .forEach(
            (name, space) -> {
              for (Truncation.Features kind : Truncation.Features.values()) {
                Truncation stored = space.basis(new Truncation(kind, null, 100, 7)).truncation();
                Basis basis = space.basis(stored);
                Matrix features = basis.features(space.randomPoints(3, new Random(1)));
                Spectrum spectrum = basis.spectrum();
                double levels =
                    digest(Arrays.stream(spectrum.eigenvalues()).map(Math::log1p).toArray())
                        + digest(spectrum.logMultiplicities());
                lines.add(
                    String.format(
                        Locale.ROOT,
                        "%s %s,%d,%.10f,%.10f",
                        name,
                        kind,
                        basis.size(),
                        digest(features.toArray()),
                        levels));
              }
            });
    return lines;
  }

  /** A sum that changes with the sign and the place of every term. */
  private static double digest(double[] values) {
    return IntStream.range(0, values.length).mapToDouble(k -> values[k] * Math.cos(k)).sum();
  }

  /** Prints whether BLAS is native, and then the table. */
  public static void main(String[] arguments) {
    System.out.println(Netlib.isNative());
    table().forEach(System.out::println);
  }
}
