package dev.whittle.inference.site;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.local.Workers;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.Hierarchy;
import dev.whittle.inference.vecchia.Kriging;
import dev.whittle.inference.vecchia.Nodes;
import dev.whittle.inference.vecchia.SparsePrior;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sparse prior whose latent values are those at the sites and at knots in their gaps.
 *
 * @param tree holds those nodes
 * @param sites the node of each site
 */
record KnottedField(FieldPlan plan, CellTree tree, int[] sites, Conditionals prior)
    implements SiteField {
  static KnottedField of(LocalKernel kernel, Points ambient) {
    FieldPlan plan = FieldPlan.of(kernel, ambient.count(), null, null);
    Nodes nodes = Hierarchy.of(plan, Nodes.none(ambient.dimension()), ambient, Workers.ALL);
    int[] sites = new int[ambient.count()];
    for (int node = 0; node < nodes.count(); node++) {
      if (nodes.cells()[node] != Nodes.NO_CELL) {
        sites[nodes.cells()[node]] = node;
      }
    }
    return new KnottedField(
        plan,
        new CellTree(nodes.points(), plan.metric()),
        sites,
        SparsePrior.of(plan, nodes, 0, Workers.ALL));
  }

  @Override
  public int size() {
    return prior.count();
  }

  @Override
  public double cost() {
    return 4.0 * prior.starts()[size()];
  }

  @Override
  public Matrix respond(Matrix loads) {
    Matrix response = Matrix.zeros(size(), loads.columns());
    double[] values = new double[size()];
    for (int column = 0; column < loads.columns(); column++) {
      Arrays.fill(values, 0);
      for (int site = 0; site < sites.length; site++) {
        values[sites[site]] = loads.get(site, column);
      }
      prior.timesCovariance(0, values);
      response.columnRange(column, 1).copyFrom(Matrix.view(values, 0, size(), 1));
    }
    return response;
  }

  @Override
  public Matrix atSites(Matrix loads) {
    return respond(loads).selectRows(sites);
  }

  @Override
  public List<Stencil> stencils(Points places) {
    Points ambient = plan.embedding().embed(places);
    Kriging kriging = new Kriging(plan, tree.points(), tree);
    List<Stencil> stencils = new ArrayList<>();
    for (int i = 0; i < ambient.count(); i++) {
      kriging.moveTo(ambient, i);
      stencils.add(
          new Stencil(
              Arrays.copyOf(kriging.neighbours(), kriging.count()),
              Arrays.copyOf(kriging.weights(), kriging.count())));
    }
    return stencils;
  }

  /**
   * A tie between neighbours could break otherwise elsewhere, and large loads would magnify that.
   */
  @Override
  public void store(NamedArrays arrays) {
    plan.store(arrays);
    arrays.put("nodes", tree.points().coordinates());
    arrays.putInts("sites", sites);
    prior.store(arrays);
  }

  static KnottedField restore(LocalKernel kernel, NamedArrays arrays) {
    FieldPlan plan = FieldPlan.restore(kernel, null, arrays);
    return new KnottedField(
        plan,
        new CellTree(new Points(plan.metric().length, arrays.get("nodes")), plan.metric()),
        arrays.ints("sites"),
        Conditionals.restore(arrays));
  }
}
