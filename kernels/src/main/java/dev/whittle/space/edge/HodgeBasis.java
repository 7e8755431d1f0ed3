package dev.whittle.space.edge;

import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.edge.HodgePairs.Family;
import dev.whittle.space.support.PointwiseBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Eigenflows as a basis. */
final class HodgeBasis extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  private static final int TAIL_BANDS = 16;

  private final EdgeSpace space;
  private final HodgePairs pairs;
  private final int asked;

  HodgeBasis(EdgeSpace space, HodgePairs pairs, int asked) {
    super(space, split(space, pairs, Spectrum.simple(0, pairs.eigenvalues()), pairs.families()));
    this.space = space;
    this.pairs = pairs;
    this.asked = asked;
  }

  private static Spectrum split(
      EdgeSpace space, HodgePairs pairs, Spectrum plain, List<Family> families) {
    if (!space.compositional()) {
      return plain;
    }
    return plain.withSummands(
        pairs.families().stream()
            .distinct()
            .sorted()
            .skip(1)
            .map(
                family -> {
                  boolean[] owns = new boolean[families.size()];
                  for (int l = 0; l < owns.length; l++) {
                    owns[l] = families.get(l) == family;
                  }
                  return new Spectrum.Summand(family.key(), owns);
                })
            .toList());
  }

  @Override
  protected void evaluate(Points points, int i, double[] values) {
    int edge = space.signedEdge(points, i);
    Arrays.setAll(values, j -> Integer.signum(edge) * pairs.functions().get(Math.abs(edge) - 1, j));
  }

  /** The count that was asked for, since another could give other vectors for a tied eigenvalue. */
  @Override
  public Truncation truncation() {
    return new Truncation(Truncation.Features.EIGEN, null, asked, 0);
  }

  /** Each family's number and trace are known, and its rest is spread evenly about their mean. */
  @Override
  public Spectrum omitted() {
    Complex complex = space.complex();
    int gradients = complex.gradientRank();
    int curls = complex.edgeCount() - gradients - pairs.members(Family.HARMONIC).length;
    double last = pairs.eigenvalues()[size() - 1];
    DoubleStream.Builder eigenvalues = DoubleStream.builder();
    DoubleStream.Builder logCounts = DoubleStream.builder();
    List<Family> families = new ArrayList<>();
    for (Family family : List.of(Family.GRADIENT, Family.CURL)) {
      int[] kept = pairs.members(family);
      double left = (family == Family.GRADIENT ? gradients : curls) - kept.length;
      double trace =
          family == Family.GRADIENT ? 2.0 * complex.edgeCount() : 3.0 * complex.triangleCount();
      double rest = trace - Arrays.stream(kept).mapToDouble(j -> pairs.eigenvalues()[j]).sum();
      for (int band = 0; left > 0 && band < TAIL_BANDS; band++) {
        eigenvalues.add(last + Math.max(0, rest / left - last) * (2 * band + 1) / TAIL_BANDS);
        logCounts.add(Math.log(left / TAIL_BANDS));
        families.add(family);
      }
    }
    return split(
        space,
        pairs,
        new Spectrum(0, eigenvalues.build().toArray(), logCounts.build().toArray()),
        families);
  }

  @Override
  public String description() {
    return size() + " of the " + space.complex().edgeCount() + " eigenflows";
  }
}
