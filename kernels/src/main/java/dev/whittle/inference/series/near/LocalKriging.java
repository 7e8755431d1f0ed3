package dev.whittle.inference.series.near;

import dev.whittle.inference.series.Distinct;
import dev.whittle.inference.series.Groups;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Kriges each target from the cells near it. Cells that are left out could only lower its variance,
 * and they lower it far less than they move the mean. Thread-safe.
 *
 * @param noise that of a typical observation
 */
public record LocalKriging(Neighbourhoods model, SiteFactors factors, double noise)
    implements Serializable {
  private static final Picker.Budget BUDGET = new Picker.Budget(36, 10, 3, 12, 10, true);

  /** This many cells are factored as one. Up to here, every variance is exact. */
  private static final int DENSE = 2500;

  /** The places that join a patch at a time. */
  private static final int JOINING = 512;

  /**
   * What kriging gives at some targets.
   *
   * @param variances for a known trend
   * @param factors the site factors, which are yet to be applied to those
   * @param values a row for each target, and a column for each vector that was kriged
   */
  public record Kriged(double[] variances, double[] factors, Matrix values) {}

  /** Kriges some vectors that have an entry for each cell. */
  public Kriged at(Points targets, double[]... vectors) {
    int count = targets.count();
    Kriged results =
        new Kriged(new double[count], new double[count], Matrix.zeros(count, vectors.length));
    if (model.series().count() <= DENSE) {
      for (int from = 0; from < count; from += DENSE / 2) {
        fromEveryCell(
            targets.slice(from, Math.min(count, from + DENSE / 2)), vectors, results, from);
      }
      return results;
    }
    forEach(
        targets,
        (target, patch, view, looks) -> {
          Regression regression = Regression.of(patch.covariance(looks));
          write(results, target, regression.variance(), patch, view);
          for (int k = 0; k < vectors.length; k++) {
            results.values.set(target, k, regression.predicted(looks, vectors[k]));
          }
        });
    return results;
  }

  private void fromEveryCell(Points targets, double[][] vectors, Kriged results, int first) {
    int cells = model.series().count();
    Joint joint = given(IntStream.range(0, cells).toArray(), targets);
    PatchKernel patch = joint.joined.kernel();
    for (int i = 0; i < targets.count(); i++) {
      write(
          results, first + i, joint.covariance.get(i, i), patch, patch.from(joint.joined.of()[i]));
    }
    Matrix whitened = Matrix.tabulate(cells, vectors.length, (cell, k) -> vectors[k][cell]);
    joint.root.solveTransposed(whitened);
    results
        .values
        .block(first, 0, targets.count(), vectors.length)
        .addProduct(1, joint.cross.transpose(), whitened);
  }

  private void write(
      Kriged results, int target, double variance, PatchKernel patch, PatchKernel.View view) {
    results.variances[target] = Math.max(0, variance);
    results.factors[target] = factors.at(patch, view, variance + noise, noise);
  }

  @FunctionalInterface
  private interface Visitor {
    void visit(int target, PatchKernel patch, PatchKernel.View view, Looks looks);
  }

  /** Picks each target's cells, a patch and a place at a time. */
  private void forEach(Points targets, Visitor visitor) {
    Distinct places = Distinct.among(Moment.places(targets));
    Groups byPlace = Groups.of(places.of(), places.points().count());
    Groups byPatch = Groups.of(model.patches().homesOf(places.points()), model.patches().count());
    Picker picker = model.picker();
    for (int patch : byPatch.present()) {
      int[] served = byPatch.get(patch);
      for (int from = 0; from < served.length; from += JOINING) {
        int[] some = Arrays.copyOfRange(served, from, Math.min(served.length, from + JOINING));
        Neighbourhoods.Joined joined =
            model.join(model.patches().members().get(patch), places.points().select(some));
        for (int k = 0; k < some.length; k++) {
          PatchKernel.View view = joined.kernel().from(joined.of()[k]);
          for (int target : byPlace.get(some[k])) {
            visitor.visit(
                target,
                joined.kernel(),
                view,
                picker.forTarget(
                    joined.kernel(), view, joined.of()[k], Moment.of(targets, target), BUDGET));
          }
        }
      }
    }
  }

  /**
   * The correlations of a few thousand targets at most, given the cells that they pick most often.
   */
  public Matrix correlations(Points targets) {
    int[] votes = new int[model.series().count()];
    if (votes.length > DENSE) {
      forEach(
          targets,
          (target, patch, view, looks) ->
              IntStream.range(0, looks.count() - 1).forEach(k -> votes[looks.cell(k)]++));
    }
    int[] cells =
        IntStream.range(0, votes.length)
            .filter(cell -> votes[cell] > 0 || votes.length <= DENSE)
            .boxed()
            .sorted(Comparator.comparingInt(cell -> -votes[cell]))
            .limit(DENSE)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    Matrix upper = given(cells, targets).covariance;
    return Matrix.tabulate(
        targets.count(),
        targets.count(),
        (i, j) ->
            i == j
                ? 1
                : upper.get(Math.min(i, j), Math.max(i, j))
                    / Math.sqrt(upper.get(i, i) * upper.get(j, j)));
  }

  /**
   * Some targets, given some cells.
   *
   * @param root the Cholesky factor U of the cells' covariance
   * @param cross U⁻ᵀ times their covariance with the targets
   * @param covariance the upper triangle of what is left of the targets'
   */
  private record Joint(
      Neighbourhoods.Joined joined, UpperTriangle root, Matrix cross, Matrix covariance) {}

  private Joint given(int[] cells, Points targets) {
    Series series = model.series();
    int[] sites =
        Arrays.stream(cells).map(cell -> series.siteOf()[cell]).sorted().distinct().toArray();
    Neighbourhoods.Joined joined = model.join(sites, Moment.places(targets));
    Looks looks = new Looks(cells.length + targets.count());
    for (int cell : cells) {
      looks.add(
          series, cell, Arrays.binarySearch(sites, series.siteOf()[cell]), series.weights()[cell]);
    }
    for (int i = 0; i < targets.count(); i++) {
      looks.addTarget(joined.of()[i], Moment.of(targets, i));
    }
    Matrix all = joined.kernel().covariance(looks);
    Matrix cross = all.block(0, cells.length, cells.length, targets.count()).copy();
    Matrix left = all.block(cells.length, cells.length, targets.count(), targets.count()).copy();
    UpperTriangle root = UpperTriangle.cholesky(all.block(0, 0, cells.length, cells.length));
    root.solveTransposed(cross);
    left.addOuterProductToUpper(-1, cross.transpose());
    return new Joint(joined, root, cross, left);
  }
}
