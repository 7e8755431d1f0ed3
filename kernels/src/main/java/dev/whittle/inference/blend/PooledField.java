package dev.whittle.inference.blend;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.local.LocalLearner;
import dev.whittle.inference.local.NearKriging;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A quick model of all the platforms' cells, with one plain kernel:
 *
 * <pre>value = bias[p] + Σ coefficient · term + field + error,    var(error) = factor[p] / weight
 * </pre>
 *
 * <p>Its steps each improve one part, and are taken in turn. Not thread-safe.
 */
final class PooledField {
  private static final int NEIGHBOURS = 16;
  private static final int CHUNK = 2048;

  /** A platform's bias and factor are estimated from at most this many of its cells. */
  static final int PROBES = 4000;

  /** An error counts as its square up to this many sds, and beyond them in proportion (Huber). */
  private static final double HUBER = 2.5;

  /** The prior sd of the trust in one band of a first guess. */
  private static final double TRUST_SD = 0.5;

  /**
   * Stated variances agree with the rows if they are within this factor of them, for each platform
   * that has so many cells.
   */
  private static final double AGREEMENT = 3;

  private static final int FEWEST_OF_WITNESS = 10;

  /** Few cells cannot tell a very rough field from noise. */
  private static final Hyperprior SMOOTHNESS = new Hyperprior(1.5, 0.4);

  final Sample sample;
  final double[] factors;

  /** The last so many terms are the bands of a first guess. */
  private final int bands;

  /** Each platform's bias, and then each term's coefficient. */
  private final double[] coefficients;

  private final double[] sds;
  private final double[] residuals;
  private double[] corrections;
  private @Nullable LocalKernel kernel;

  /**
   * What other cells say of some cells.
   *
   * @param residuals each one's value less its prediction
   * @param variances the prediction's, without the cell's own noise
   */
  record Surprises(int[] cells, double[] residuals, double[] variances) {
    int[] positions() {
      return IntStream.range(0, cells.length).toArray();
    }
  }

  /** A model that trusts the first guess, and the errors that are stated. */
  PooledField(Sample sample, int bands) {
    this.sample = sample;
    this.bands = bands;
    coefficients = new double[sample.platforms() + sample.terms().length];
    sds = new double[coefficients.length];
    Arrays.fill(coefficients, coefficients.length - bands, coefficients.length, 1);
    residuals = new double[sample.count()];
    corrections = new double[sample.count()];
    refresh();
    for (int p = 0; p < sample.platforms(); p++) {
      coefficients[p] = Sample.median(sample.of(p, sample.all()), this::residual);
    }
    refresh();
    double usual = 0.1 * Sample.mean(sample.all(), i -> residuals[i] * residuals[i]);
    factors =
        IntStream.range(0, sample.platforms())
            .mapToDouble(
                p ->
                    sample.isStated(p) || !(usual > 0)
                        ? 1
                        : usual
                            / Math.max(
                                Double.MIN_NORMAL,
                                Sample.mean(sample.of(p, sample.all()), sample::squaredError)))
            .toArray();
  }

  private double regressor(int k, int cell) {
    return k < sample.platforms()
        ? (sample.owners()[cell] == k ? 1 : 0)
        : sample.terms()[k - sample.platforms()][cell];
  }

  private void refresh() {
    Arrays.setAll(
        residuals, i -> sample.values()[i] - corrections[i] - coefficients[sample.owners()[i]]);
    for (int k = sample.platforms(); k < coefficients.length; k++) {
      for (int i = 0; i < residuals.length; i++) {
        residuals[i] -= coefficients[k] * regressor(k, i);
      }
    }
  }

  /** What the trend leaves of a cell's value. */
  double residual(int cell) {
    return residuals[cell];
  }

  /** The variance of a cell's own error. */
  double noise(int cell) {
    return factors[sample.owners()[cell]] / sample.weights()[cell];
  }

  double bias(int platform) {
    return coefficients[platform];
  }

  /** The coefficient of each band of the first guess. */
  double[] trust() {
    return Arrays.copyOfRange(coefficients, coefficients.length - bands, coefficients.length);
  }

  double[] trustSds() {
    return Arrays.copyOfRange(sds, sds.length - bands, sds.length);
  }

  LocalKernel kernel() {
    return Objects.requireNonNull(kernel);
  }

  /** Takes known errors off the values. */
  void correct(double[] errors) {
    corrections = errors;
    refresh();
  }

  /**
   * Learns the kernel from some cells, and with it the factor of the platform that has most of
   * them.
   */
  void learn(int[] cells) {
    CellSketch sketch =
        new CellSketch(sample.embedding(), cells.length)
            .add(table(cells, 2, (c, i) -> c == 0 ? 1 : residuals[i]), new double[2]);
    Learning afresh = Learning.given(Map.of()).withPriors(Map.of(Parameter.NU, SMOOTHNESS));
    Hyperparameters values =
        LocalLearner.roughly(
            sample.embedding(),
            sketch,
            new LocalLearner.Options(
                kernel == null ? afresh : afresh.from(kernel.values()), Mean.CONSTANT, true, null));
    int largest = largest(cells);
    for (int p = 0; p < factors.length; p++) {
      factors[p] *= p == largest || (kernel == null && !sample.isStated(p)) ? values.noise() : 1;
    }
    kernel = LocalKernel.of(sample.embedding(), values.with(Parameter.NOISE, 1));
  }

  /** The platform that has most of some cells. */
  int largest(int[] cells) {
    return IntStream.range(0, factors.length)
        .boxed()
        .max(Comparator.comparingInt(p -> sample.of(p, cells).length))
        .orElseThrow();
  }

  private CellTable table(int[] cells, int channels, Matrix.Entries entry) {
    return new CellTable(
        sample.points().select(cells),
        Arrays.stream(cells).mapToDouble(i -> 1 / noise(i)).toArray(),
        new Points(
            channels,
            Matrix.tabulate(channels, cells.length, (c, k) -> entry.at(c, cells[k])).toArray()));
  }

  /** Works on each of some items in parallel, with a kriging from a table. */
  private void each(CellTable table, int count, ObjIntConsumer<NearKriging> work) {
    CellTree tree = new CellTree(table.points(), kernel().metric());
    IntStream.range(0, (count + CHUNK - 1) / CHUNK)
        .parallel()
        .forEach(
            chunk -> {
              NearKriging kriging = new NearKriging(kernel(), table, tree, NEIGHBOURS);
              for (int k = chunk * CHUNK; k < Math.min(count, (chunk + 1) * CHUNK); k++) {
                work.accept(kriging, k);
              }
            });
  }

  /** Predicts each of some cells from others, never from itself. */
  Surprises predict(int[] cells, int[] from) {
    Surprises surprises = new Surprises(cells, new double[cells.length], new double[cells.length]);
    each(
        table(from, 1, (c, i) -> residuals[i]),
        cells.length,
        (kriging, k) -> {
          NearKriging.Estimate estimate =
              kriging.at(
                  sample.points(), cells[k], from.length, Arrays.binarySearch(from, cells[k]));
          surprises.residuals[k] = residuals[cells[k]] - estimate.channels()[0];
          surprises.variances[k] = estimate.variance();
        });
    return surprises;
  }

  /**
   * Estimates the biases and the coefficients by generalised least squares, with each probe
   * conditioned on the cells before it. Early cells are far apart, so they speak for gaps. A vague
   * prior keeps what the data cannot tell where it is.
   */
  void regress(int[] cells) {
    int size = coefficients.length;
    CellTable table = table(cells, size + 1, (c, i) -> c < size ? regressor(c, i) : residuals[i]);
    int[] probes = sample.fewOfEach(cells, PROBES);
    Matrix whitened = Matrix.zeros(probes.length, size + 1);
    each(
        table,
        probes.length,
        (kriging, k) -> {
          int place = Arrays.binarySearch(cells, probes[k]);
          NearKriging.Estimate estimate = kriging.at(table.points(), place, place, -1);
          double sd = Math.sqrt(estimate.variance() + noise(probes[k]));
          for (int c = 0; c <= size; c++) {
            whitened.set(k, c, (table.means().get(place, c) - estimate.channels()[c]) / sd);
          }
        });
    Matrix products = whitened.transpose().times(whitened);
    for (int k = 0; k < size; k++) {
      boolean band = k >= size - bands;
      products.add(k, k, band ? 1 / (TRUST_SD * TRUST_SD) : 1e-9 * products.get(k, k) + 1e-30);
      products.add(k, size, band ? (1 - coefficients[k]) / (TRUST_SD * TRUST_SD) : 0);
    }
    Matrix moves = products.block(0, size, size, 1).copy();
    UpperTriangle factor = UpperTriangle.cholesky(products.block(0, 0, size, size).copy());
    factor.solveTransposed(moves);
    factor.solve(moves);
    double[] variances = factor.invert().squaredRowNorms();
    for (int k = 0; k < size; k++) {
      coefficients[k] += moves.get(k, 0);
      sds[k] = Math.sqrt(variances[k]);
    }
    refresh();
  }

  /**
   * Estimates each platform's factor from how well the other cells predict its own. The kernel's
   * learning has settled the largest's, unless its cells hide scatter.
   */
  void weigh(int[] cells) {
    int largest = largest(cells);
    Surprises all = predict(sample.fewOfEach(cells, PROBES), cells);
    for (int p = 0; p < factors.length; p++) {
      int[] own = sample.of(p, cells);
      if (own.length > 0 && (p != largest || Sample.mean(own, i -> sample.rows()[i]) > 1.2)) {
        factors[p] = likeliestFactor(p, all);
      }
    }
  }

  /**
   * Takes errors that have no unit to be in the values' own, if the platforms differ by about as
   * much as those say. One platform alone cannot show that, since its errors may all be correlated.
   */
  void recognizeUnit(int[] cells) {
    int largest = largest(cells);
    double shared =
        sample.hasErrors(largest)
            ? Sample.mean(sample.of(largest, cells), sample::squaredError)
            : 0;
    int[] witnesses =
        IntStream.range(0, factors.length)
            .filter(
                p ->
                    p != largest
                        && sample.hasErrors(p)
                        && sample.of(p, cells).length >= FEWEST_OF_WITNESS)
            .toArray();
    boolean agree =
        witnesses.length > 0
            && Arrays.stream(witnesses)
                .allMatch(
                    p ->
                        factors[p] > 1 / AGREEMENT
                            && factors[p]
                                < AGREEMENT
                                    * (1
                                        + shared
                                            / Sample.mean(
                                                sample.of(p, cells), sample::squaredError)));
    if (agree) {
      Arrays.setAll(
          sample.stated(),
          i -> sample.stated()[i] > PlatformCells.ANY_UNIT / 2 ? PlatformCells.OWN_UNIT : 0);
    }
  }

  /**
   * A platform's likeliest factor, under a log-normal prior about its stated errors, or else about
   * the size of the surprises.
   */
  double likeliestFactor(int platform, Surprises surprises) {
    int[] own = positions(platform, surprises);
    double seen =
        Sample.mean(
            own, k -> Math.pow(surprises.residuals[k], 2) * sample.weights()[surprises.cells[k]]);
    double centre = sample.isStated(platform) || !(seen > 0) ? 1 : seen / 2;
    DoubleUnaryOperator score =
        step -> logLikelihood(platform, centre * Math.exp(step), surprises) - step * step / 2;
    double best = 0;
    for (double stride = 1; stride > 0.01; stride /= 8) {
      double top = Double.NEGATIVE_INFINITY;
      double from = best;
      for (int k = -14; k <= 14; k++) {
        double value = score.applyAsDouble(from + k * stride);
        best = value > top ? from + k * stride : best;
        top = Math.max(top, value);
      }
    }
    return centre * Math.exp(best);
  }

  private int[] positions(int platform, Surprises surprises) {
    return Arrays.stream(surprises.positions())
        .filter(k -> sample.owners()[surprises.cells[k]] == platform)
        .toArray();
  }

  /** That of a platform's surprises, and of its rows about their cells' values. */
  private double logLikelihood(int platform, double factor, Surprises surprises) {
    double sum = 0;
    for (int k : positions(platform, surprises)) {
      int cell = surprises.cells[k];
      double variance = surprises.variances[k] + factor / sample.weights()[cell];
      sum += Math.log(variance) + huber(surprises.residuals[k] / Math.sqrt(variance));
      double repeats = sample.rows()[cell] - 1;
      sum +=
          repeats == 0
              ? 0
              : repeats
                  * (Math.log(factor)
                      + huber(Math.sqrt(sample.scatter()[cell] / repeats / factor)));
    }
    return -sum / 2;
  }

  private static double huber(double z) {
    return Math.abs(z) < HUBER ? z * z : HUBER * (2 * Math.abs(z) - HUBER);
  }
}
