package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.Shared;
import dev.whittle.inference.series.TimeKernel;
import dev.whittle.inference.site.SiteField;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseFactor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of a series's cells, as products with it. Nothing of the size of places times
 * steps is ever factored, or even held whole. Thread-safe.
 *
 * @param terms one for each part
 * @param least the least variance that the solve gives a cell to itself
 */
record CellCovariance(
    Series series, SeriesKernel kernel, Steps steps, List<Term> terms, double least)
    implements Serializable {
  /** The latent values of one chunk. */
  private static final int CHUNK_VALUES = 1 << 22;

  /** A part's columns make at least this many chunks, so that the work can be shared. */
  private static final int FEWEST_CHUNKS = 4;

  /**
   * Nearly exact cells would take thousands of steps to solve for. So beyond a few, each is taken
   * to have a noise of at least this share of the passing variance. Only the finest detail is then
   * left to local kriging, which knows the true noise.
   */
  private static final double SOFTENING = 0.05;

  private static final int FEW = 20_000;

  /** One part, in space and in time. */
  record Term(Part part, SiteField field, Columns columns) implements Serializable {
    /** Some {@link Columns#loads}, with a row for each site. */
    Matrix bySite(int chunk, double[] loads) {
      int width = columns.width(chunk);
      return Matrix.view(loads, 0, width, loads.length / width).transpose();
    }
  }

  /** One chunk of one term. */
  record Piece(int term, int chunk) implements Serializable {}

  static CellCovariance of(
      Series series, SeriesKernel kernel, List<SiteField> fields, Steps steps) {
    List<Term> terms = new ArrayList<>();
    for (Part part : kernel.parts()) {
      SiteField field = fields.get(terms.size());
      int most =
          Math.max(
              SparseFactor.STRIP, CHUNK_VALUES / Math.max(field.size(), series.sites().count()));
      Columns columns =
          part.time() instanceof TimeKernel.Passing passing
              ? new PassingColumns(
                  series,
                  passing,
                  steps,
                  Math.min(most, Math.max(16, steps.intervals() / FEWEST_CHUNKS + 1)))
              : new RecurringColumns(series, (TimeKernel.Recurring) part.time(), most);
      terms.add(new Term(part, field, columns));
    }
    return new CellCovariance(
        series, kernel, steps, terms, series.count() > FEW ? SOFTENING * kernel.passing() : 0);
  }

  /** The same with only the passing parts. */
  CellCovariance passing() {
    return new CellCovariance(
        series, kernel, steps, terms.stream().filter(term -> term.part.passes()).toList(), least);
  }

  private List<Piece> pieces() {
    return IntStream.range(0, terms.size())
        .boxed()
        .flatMap(
            term ->
                IntStream.range(0, terms.get(term).columns.chunks())
                    .mapToObj(chunk -> new Piece(term, chunk)))
        .toList();
  }

  /**
   * What the solve gives each cell to itself: its noise, whatever the steps lose, and any
   * softening.
   */
  double[] diagonal() {
    double[] lost =
        series.moments().stream().mapToDouble(moment -> steps.lost(kernel, moment)).toArray();
    return IntStream.range(0, series.count())
        .mapToDouble(cell -> Math.max(least, noise(cell) + lost[series.momentOf()[cell]]))
        .toArray();
  }

  /** Whether the steps lose nothing that matters. */
  boolean isFaithful() {
    return steps.suffice(kernel);
  }

  double noise(int cell) {
    return kernel.noise() / series.weights()[cell];
  }

  /** The parts' covariance times some vectors. */
  static double[][] times(Shared<CellCovariance> shared, double[][] vectors) {
    CellCovariance covariance = shared.value();
    Series series = covariance.series;
    List<Piece> pieces = covariance.pieces();
    int count = vectors.length;
    List<double[]> results =
        shared.map(
            pieces.size() * count,
            (own, job) -> own.times(pieces.get(job / count), vectors[job % count]));
    double[][] products = new double[count][series.count()];
    for (int job = 0; job < results.size(); job++) {
      Piece piece = pieces.get(job / count);
      int first =
          series.firsts()[covariance.terms.get(piece.term).columns.firstMoment(piece.chunk)];
      double[] result = results.get(job);
      for (int k = 0; k < result.length; k++) {
        products[job % count][first + k] += result[k];
      }
    }
    return products;
  }

  /** What one piece adds to a product, from its first cell on. */
  private double[] times(Piece piece, double[] vector) {
    Term term = terms.get(piece.term);
    Columns columns = term.columns;
    int width = columns.width(piece.chunk);
    double[] table = columns.loads(piece.chunk, vector);
    Matrix response = term.field.atSites(term.bySite(piece.chunk, table));
    for (int site = 0, at = 0; site < response.rows(); site++) {
      for (int column = 0; column < width; column++, at++) {
        table[at] = term.part.variance() * response.get(site, column) + term.part.own() * table[at];
      }
    }
    int first = series.firsts()[columns.firstMoment(piece.chunk)];
    double[] result = new double[series.firsts()[columns.endMoment(piece.chunk)] - first];
    boolean passes = term.part.passes();
    for (int m = columns.firstMoment(piece.chunk); m < columns.endMoment(piece.chunk); m++) {
      Columns.Row row = columns.row(piece.chunk, series.moments().get(m));
      for (int cell = series.firsts()[m]; cell < series.firsts()[m + 1]; cell++) {
        result[cell - first] =
            (passes ? series.amplitudes()[cell] : 1)
                * row.times(table, series.siteOf()[cell] * width);
      }
    }
    return result;
  }
}
