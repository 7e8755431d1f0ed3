package dev.whittle.space.hamming;

import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.PointwiseBasis;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The eigenfunctions that ignore labels: in level l, one for each graph with l edges, which sums
 * the Walsh functions of all its copies.
 */
final class SubgraphSums extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  private final GraphClasses space;
  private final EdgeSets sets;

  SubgraphSums(GraphClasses space, EdgeSets sets, int levels) {
    super(
        space,
        new Spectrum(
            space.coordinates(),
            Arrays.copyOf(space.labelled().spectrum().eigenvalues(), levels),
            IntStream.range(0, levels).mapToDouble(l -> Math.log(sets.classes(l))).toArray()));
    this.space = space;
    this.sets = sets;
  }

  @Override
  protected void evaluate(Points points, int i, double[] values) {
    int[] signs = new int[points.dimension()];
    Arrays.setAll(signs, e -> 1 - 2 * (int) points.get(i, e));
    for (int l = 0, at = 0; l < spectrum().levels(); at += sets.classes(l++)) {
      System.arraycopy(sets.sums(l, signs), 0, values, at, sets.classes(l));
    }
  }

  /** Lower bounds: a class has at most n! members, and counts rise up to half of all edges. */
  @Override
  public Spectrum omitted() {
    int kept = spectrum().levels();
    Spectrum labelled = space.labelled().levelsAfter(kept);
    double[] logCounts = new double[labelled.levels()];
    Arrays.setAll(
        logCounts,
        l ->
            Math.max(
                labelled.logMultiplicities()[l] - CombinatoricsUtils.factorialLog(space.nodes()),
                spectrum()
                    .logMultiplicities()[Math.min(kept - 1, space.coordinates() - kept - l)]));
    return new Spectrum(labelled.dimension(), labelled.eigenvalues(), logCounts);
  }

  @Override
  public String description() {
    return size()
        + " signed counts of subgraphs with up to "
        + (spectrum().levels() - 1)
        + " edges";
  }

  @Override
  public Optional<double[]> constant() {
    return firstFunction();
  }
}
