package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The posterior at some nodes, as prediction needs it: the coarse levels, one tile, or a whole
 * small field. Thread-safe.
 */
public final class FieldPart implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The first nodes of a tile are nodes of the coarse part. These are their indices there. */
  final int[] anchors;

  final Points points;

  /** Each node's posterior mean of each channel. */
  final Points means;

  final Conditionals posterior;

  /** Each node's posterior sd, roughly. */
  final double[] sds;

  /** What each node offers {@link VaryingVariance}. */
  final double[] offers;

  private transient @Nullable CellTree tree;

  private FieldPart(
      int[] anchors,
      Points points,
      Points means,
      Conditionals posterior,
      double[] sds,
      double[] offers) {
    this.anchors = anchors;
    this.points = points;
    this.means = means;
    this.posterior = posterior;
    this.sds = sds;
    this.offers = offers;
  }

  static FieldPart of(
      FieldPlan plan,
      int[] anchors,
      Points points,
      Conditionals posterior,
      double[][] channels,
      double[] sds,
      double[] offers) {
    double[] means = new double[channels.length * points.count()];
    Arrays.setAll(means, k -> channels[k % channels.length][k / channels.length]);
    return new FieldPart(
        anchors,
        points,
        new Points(channels.length, means),
        posterior.pruned(sds, plan.tolerance() / 3),
        sds,
        offers);
  }

  /** Built where it is used, and once. */
  synchronized CellTree tree(double[] metric) {
    if (tree == null) {
      tree = new CellTree(points, metric);
    }
    return tree;
  }

  public void store(NamedArrays all) {
    NamedArrays arrays = all.within("field.");
    arrays.putInts("anchors", anchors);
    arrays.put("points", points.coordinates());
    arrays.put("means", means.coordinates());
    arrays.put("sds", sds);
    arrays.put("offers", offers);
    posterior.store(arrays);
  }

  /** Reads what {@link #store} wrote. */
  public static FieldPart restore(NamedArrays all) {
    NamedArrays arrays = all.within("field.");
    double[] sds = arrays.get("sds");
    double[] points = arrays.get("points");
    double[] means = arrays.get("means");
    return new FieldPart(
        arrays.ints("anchors"),
        new Points(points.length / sds.length, points),
        new Points(means.length / sds.length, means),
        Conditionals.restore(arrays),
        sds,
        arrays.get("offers"));
  }
}
