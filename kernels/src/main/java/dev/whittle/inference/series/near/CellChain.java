package dev.whittle.inference.series.near;

import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Groups;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.Shared;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Each cell regressed on a few before it. Later cells leave that as it is.
 *
 * @param regressions under the softened noise of the solve. They give a sparse approximation of the
 *     inverse of its covariance, with which conjugate gradients need few steps.
 * @param surprises under the true noise. For each cell, the variance that its regression leaves,
 *     and then each channel's error.
 */
public record CellChain(Conditionals regressions, Points surprises) implements Serializable {
  /** The chain of no cells. */
  public static final CellChain NONE = new CellChain(Conditionals.NONE, Points.of(1));

  private static final Picker.Budget BUDGET = new Picker.Budget(12, 4, 1, 5, 3, false);
  private static final int CELLS_PER_JOB = 40_000;

  /** Some of the sites that a patch serves, by their places in it. */
  private record Share(int patch, int[] places) implements Serializable {}

  /** The links of some cells, one after another. */
  private record Links(int[] cells, CellChain chain) implements Serializable {}

  /**
   * The chain of all of a model's cells, of which these are the first.
   *
   * @param least the least noise that the solve gives a cell
   */
  public CellChain extended(Shared<Neighbourhoods> model, double least) {
    int first = regressions.count();
    List<Share> shares = shares(model.value(), first);
    List<Links> found =
        new ArrayList<>(List.of(new Links(IntStream.range(0, first).toArray(), this)));
    found.addAll(
        model.map(shares.size(), (own, job) -> regress(own, shares.get(job), first, least)));
    return inOrder(found, model.value().series());
  }

  /** The variance that a cell's regression leaves. */
  double variance(int cell) {
    return surprises.get(cell, 0);
  }

  /** The square of a cell's error around a trend, in units of that variance. */
  double square(int cell, Trend trend) {
    double error = 0;
    for (int c = 0; c < trend.channels(); c++) {
      error += trend.residual().get(c, 0) * surprises.get(cell, c + 1);
    }
    return error * error / variance(cell);
  }

  /** Vecchia's approximation of the cells' log density around a trend. */
  public double logDensity(Trend trend) {
    return -IntStream.range(0, regressions.count())
            .mapToDouble(cell -> square(cell, trend) + Math.log(2 * Math.PI * variance(cell)))
            .sum()
        / 2;
  }

  private static List<Share> shares(Neighbourhoods model, int first) {
    Groups bySite = model.series().bySite();
    List<Share> shares = new ArrayList<>();
    for (int patch = 0; patch < model.patches().count(); patch++) {
      int[] sites = model.patches().members().get(patch);
      int[] core = model.patches().core(patch);
      int cells = 0;
      for (int k = 0, from = 0; k < core.length; k++) {
        cells += bySite.starts()[sites[core[k]] + 1] - bySite.ceiling(sites[core[k]], first);
        if (cells >= CELLS_PER_JOB || (cells > 0 && k == core.length - 1)) {
          shares.add(new Share(patch, Arrays.copyOfRange(core, from, k + 1)));
          from = k + 1;
          cells = 0;
        }
      }
    }
    return shares;
  }

  private static Links regress(Neighbourhoods model, Share share, int first, double least) {
    Series series = model.series();
    int[] sites = model.patches().members().get(share.patch);
    PatchKernel patch = model.join(sites, Points.of(series.sites().dimension())).kernel();
    Picker picker = model.picker();
    IntStream.Builder cells = IntStream.builder();
    DoubleStream.Builder surprises = DoubleStream.builder();
    Conditionals.Builder regressions = new Conditionals.Builder();
    for (int place : share.places) {
      PatchKernel.View view = patch.from(place);
      for (int k = series.bySite().ceiling(sites[place], first);
          k < series.bySite().starts()[sites[place] + 1];
          k++) {
        int cell = series.bySite().members()[k];
        Looks looks =
            picker.forCell(
                patch,
                view,
                place,
                cell,
                new Picker.Hidden(sites.length, cell, series.count()),
                BUDGET);
        Matrix covariance = patch.covariance(looks);
        Optional<Matrix> softened = softened(covariance, looks, model.kernel().noise(), least);
        Regression exact = Regression.of(covariance);
        Regression soft = softened.map(Regression::of).orElse(exact);
        cells.add(cell);
        surprises.add(exact.variance());
        for (double[] channel : series.channels()) {
          surprises.add(exact.error(looks, channel));
        }
        regressions.add(looks.count() - 1, looks::cell, j -> -soft.contrast()[j], soft.variance());
      }
    }
    return new Links(
        cells.build().toArray(),
        new CellChain(
            regressions.build(),
            new Points(series.channels().length + 1, surprises.build().toArray())));
  }

  /** A copy of a covariance in which every noise is at least some, unless that is so already. */
  private static Optional<Matrix> softened(
      Matrix covariance, Looks looks, double noise, double least) {
    Matrix copy = null;
    for (int j = 0; j < looks.count(); j++) {
      if (noise / looks.weight(j) < least) {
        copy = copy == null ? covariance.copy() : copy;
        copy.add(j, j, least - noise / looks.weight(j));
      }
    }
    return Optional.ofNullable(copy);
  }

  private static CellChain inOrder(List<Links> found, Series series) {
    int[] starts = new int[series.count() + 1];
    for (Links links : found) {
      int[] own = links.chain.regressions.starts();
      for (int k = 0; k < links.cells.length; k++) {
        starts[links.cells[k] + 1] = own[k + 1] - own[k];
      }
    }
    Arrays.parallelPrefix(starts, Math::addExact);
    int entries = starts[series.count()];
    int width = series.channels().length + 1;
    CellChain whole =
        new CellChain(
            new Conditionals(
                starts, new int[entries], new float[entries], new double[series.count()]),
            new Points(width, new double[width * series.count()]));
    found.parallelStream().forEach(whole::fillIn);
    return whole;
  }

  /** Copies some links to the places that this chain has left for their cells. */
  private void fillIn(Links links) {
    Conditionals rows = links.chain.regressions;
    int width = surprises.dimension();
    for (int k = 0; k < links.cells.length; k++) {
      int cell = links.cells[k];
      int from = rows.starts()[k];
      int to = regressions.starts()[cell];
      int count = rows.starts()[k + 1] - from;
      System.arraycopy(rows.parents(), from, regressions.parents(), to, count);
      System.arraycopy(rows.weights(), from, regressions.weights(), to, count);
      regressions.variances()[cell] = rows.variances()[k];
      System.arraycopy(
          links.chain.surprises.coordinates(),
          width * k,
          surprises.coordinates(),
          width * cell,
          width);
    }
  }
}
