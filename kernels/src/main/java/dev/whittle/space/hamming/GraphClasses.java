package dev.whittle.space.hamming;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Truncation;
import java.util.random.RandomGenerator;

/**
 * Undirected graphs up to isomorphism. A point is any member of its class, written as in {@link
 * Hamming#graphs}. The kernel is that of labelled graphs, summed exactly over all relabellings π:
 *
 * <pre>
 * k(x, y) ∝ Σ_π k_labelled(x, π y)
 * </pre>
 *
 * <p>It is scaled so that k(x, x) averages σ² over labelled graphs, which weights each class by its
 * number of members.
 */
@Api
public record GraphClasses(int nodes) implements Space {
  /** The most sets of edges that one point's features may sum over. */
  private static final int MAX_SUBSETS = 1 << 22;

  /**
   * Checks the number of nodes.
   *
   * @throws BadInputException unless it is from 2 to 91
   */
  public GraphClasses {
    Checks.inRange("The number of nodes", nodes, 2, 91);
  }

  Hamming labelled() {
    return Hamming.graphs(nodes);
  }

  @Override
  public int coordinates() {
    return labelled().length();
  }

  @Override
  public int maxLevels() {
    double[] sizes = labelled().spectrum().logMultiplicities();
    return Spectra.keptLevels(
        new Truncation(Truncation.Features.EIGEN, null, MAX_SUBSETS, 0),
        l -> Math.exp(sizes[l]),
        sizes.length);
  }

  @Override
  public Levels levels(int count) {
    return Levels.of(
        new SubgraphSums(
            this,
            new EdgeSets(nodes, Checks.inRange("The number of levels", count, 1, maxLevels())),
            count));
  }

  /** Always eigenfunctions. The degree is the most edges in a subgraph that they count. */
  @Override
  public Basis basis(Truncation truncation) {
    Integer degree = truncation.degree();
    int available =
        degree == null
            ? maxLevels()
            : 1 + Checks.inRange(Setting.DEGREE, degree, 0, maxLevels() - 1);
    EdgeSets sets = new EdgeSets(nodes, available);
    return new SubgraphSums(this, sets, Spectra.keptLevels(truncation, sets::classes, available));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return labelled().randomPoints(count, random);
  }

  @Override
  public void check(Points points, int i) {
    labelled().check(points, i);
  }
}
