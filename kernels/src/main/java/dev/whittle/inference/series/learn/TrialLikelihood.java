package dev.whittle.inference.series.learn;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.near.Looks;
import dev.whittle.inference.series.near.PatchKernel;
import dev.whittle.inference.series.near.Picker;
import dev.whittle.inference.series.near.Regression;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sum of the log densities that a kernel gives some {@link Trials}. Such a composite likelihood
 * peaks at the true kernel, and where there is none it favours the one that predicts best.
 */
final class TrialLikelihood {
  private static final Picker.Budget BUDGET = new Picker.Budget(14, 5, 2, 6, 6, false);

  /** The step in a parameter's logarithm by which the covariance is differentiated. */
  private static final double STEP = 1e-4;

  private static final int CHUNK = 32;

  /**
   * Trials are summed in a table with this many stretches of the series, and as many groups of
   * sites.
   */
  static final int GROUPS = 16;

  private static final int TERMS = GROUPS * GROUPS;

  /**
   * The trials see the data with a known noise added, of this share of their {@link Series#unrest}.
   * Otherwise a misfit in the last digits of smooth data would decide the kernel.
   */
  private static final double BLUR = 0.02;

  private final SeriesSketch sketch;
  private final Trials trials;
  private final Function<Hyperparameters, IntFunction<Matrix>> family;
  private final Mean mean;
  private final List<List<Looks>> looks = new ArrayList<>();

  /** What makes the trials count as no more than the cells. */
  private final double weight;

  /** The trials' share of the cells. */
  private final double share;

  /** The variance of the noise that is added, and the channels with it. */
  private final double blur;

  private final double[][] channels;

  /** Picks each trial's cells under a first kernel, and keeps them. */
  TrialLikelihood(
      SeriesSketch sketch,
      Trials trials,
      Function<Hyperparameters, IntFunction<Matrix>> family,
      Mean mean,
      SeriesKernel first) {
    this.sketch = sketch;
    this.trials = trials;
    this.family = family;
    this.mean = mean;
    share = (double) trials.count() / sketch.series().count();
    weight = Math.min(1, 1 / share);
    blur = BLUR * sketch.series().unrest();
    channels = sketch.series().channels().clone();
    RandomGenerator random = new SplittableRandom(1);
    channels[channels.length - 1] =
        Arrays.stream(channels[channels.length - 1])
            .map(value -> value + Math.sqrt(blur) * random.nextGaussian())
            .toArray();
    Picker picker = new Picker(sketch.series(), first);
    IntFunction<PatchKernel> patches = patches(first);
    for (int p = 0; p < trials.patches().size(); p++) {
      PatchKernel patch = patches.apply(p);
      Map<Integer, PatchKernel.View> views = new ConcurrentHashMap<>();
      looks.add(
          trials.trials().get(p).parallelStream()
              .map(
                  trial ->
                      picker.forCell(
                          patch,
                          views.computeIfAbsent(trial.place(), patch::from),
                          trial.place(),
                          trial.cell(),
                          trial.hidden(),
                          BUDGET))
              .toList());
    }
  }

  private IntFunction<PatchKernel> patches(SeriesKernel kernel) {
    List<IntFunction<Matrix>> fields =
        kernel.parts().stream().map(part -> family.apply(part.shape())).toList();
    return patch ->
        PatchKernel.of(
            kernel,
            trials.patches().get(patch),
            fields.parallelStream().map(field -> field.apply(patch)).toList());
  }

  /**
   * The likelihood at its best trend.
   *
   * @param terms the table that it is the sum of, stretch by stretch
   */
  record Value(double[] terms, Trend trend) {
    double total() {
      return Arrays.stream(terms).sum();
    }
  }

  Value at(SeriesKernel kernel) {
    int count = channels.length;
    // For each term: the products of the channels' errors, and then the sum of log variances.
    IntFunction<PatchKernel> patches = patches(kernel);
    Matrix sums = Matrix.zeros(count, TERMS * (count + 1));
    for (int p = 0; p < looks.size(); p++) {
      PatchKernel patch = patches.apply(p);
      sums =
          sum(
              looks.get(p),
              sums,
              (trial, total) -> {
                Regression regression = regress(patch, trial);
                double[] errors =
                    Arrays.stream(channels)
                        .mapToDouble(channel -> regression.error(trial, channel))
                        .toArray();
                int first = (count + 1) * term(trial.cell(trial.count() - 1));
                for (int k = 0; k < count * count; k++) {
                  total.add(
                      k % count,
                      first + k / count,
                      errors[k % count] * errors[k / count] / regression.variance());
                }
                total.add(0, first + count, Math.log(regression.variance()));
              });
    }
    return value(sums, kernel.noise());
  }

  private int term(int cell) {
    Series series = sketch.series();
    return (int) ((long) GROUPS * cell / series.count()) * GROUPS + series.siteOf()[cell] % GROUPS;
  }

  private Regression regress(PatchKernel patch, Looks trial) {
    Matrix covariance = patch.covariance(trial);
    for (int k = 0; k < trial.count(); k++) {
      covariance.add(k, k, blur);
    }
    return Regression.of(covariance);
  }

  private Value value(Matrix sums, double noise) {
    Totals totals = sketch.totals();
    int count = totals.channels();
    // A trace of least squares settles any covariate that no trial varies.
    double trace = 1e-6 / Math.max(totals.variance() * totals.sumWeights(), noise);
    Trend trend =
        Trend.estimate(
            mean,
            totals.shifts(),
            Matrix.tabulate(
                count,
                count,
                (c, d) ->
                    IntStream.range(0, TERMS)
                            .mapToDouble(s -> sums.get(c, s * (count + 1) + d))
                            .sum()
                        + share * sketch.scatter().get(c, d) / noise
                        + trace * totals.moments().get(c, d)));
    double within = share * sketch.logDensityWithinCells(trend, noise) / TERMS;
    double[] terms = new double[TERMS];
    Arrays.setAll(
        terms,
        s ->
            weight
                * (within
                    - (trend.misfit(sums.columnRange(s * (count + 1), count))
                            + sums.get(0, s * (count + 1) + count))
                        / 2));
    return new Value(terms, trend);
  }

  /** One part under moved hyperparameters. */
  private record Move(
      int parameter, int index, Part part, boolean retimed, @Nullable IntFunction<Matrix> field) {}

  /** The gradient and Fisher's information in the logarithms of some parameters. */
  GradientAndInformation slope(
      SeriesKernel kernel, List<Double> periods, Trend trend, List<Parameter> free) {
    List<Move> moves = moves(kernel, periods, free);
    double[] residuals = trend.combine(channels);
    int count = free.size();
    int noise = free.indexOf(Parameter.NOISE);
    IntFunction<PatchKernel> patches = patches(kernel);
    // The information, and then the gradient.
    Matrix sums = Matrix.zeros(count, count + 1);
    for (int p = 0; p < looks.size(); p++) {
      int index = p;
      PatchKernel patch = patches.apply(p);
      List<double[]> blocks =
          moves.parallelStream()
              .map(
                  move ->
                      move.field == null
                          ? patch.blocks().get(move.index)
                          : move.field.apply(index).toArray())
              .toList();
      sums =
          sum(
              looks.get(p),
              sums,
              (trial, total) -> {
                Regression regression = regress(patch, trial);
                double[] contrast = regression.contrast();
                Matrix changes = changes(patch, moves, blocks, trial, contrast, count);
                for (int k = 0; noise >= 0 && k < contrast.length; k++) {
                  changes.set(k, noise, kernel.noise() / trial.weight(k) * contrast[k]);
                }
                for (int k = 0; k < contrast.length; k++) {
                  changes.set(k, count, residuals[trial.cell(k)]);
                }
                addSlope(regression, changes, total);
              });
    }
    if (noise >= 0) {
      sums.add(
          noise,
          count,
          share * (trend.misfit(sketch.scatter()) / kernel.noise() - sketch.repeats()) / 2);
      sums.add(noise, noise, share * sketch.repeats() / 2);
    }
    Matrix scaled = sums.scaledRows(DoubleArrays.filled(count, weight));
    return new GradientAndInformation(
        scaled.columnToArray(count), scaled.columnRange(0, count).copy());
  }

  private List<Move> moves(SeriesKernel kernel, List<Double> periods, List<Parameter> free) {
    List<Move> moves = new ArrayList<>();
    for (int a = 0; a < free.size(); a++) {
      Parameter parameter = free.get(a);
      List<Part> moved =
          SeriesKernel.of(kernel.values().moved(List.of(parameter), new double[] {STEP}), periods)
              .parts();
      for (int p = 0; p < moved.size(); p++) {
        Part part = moved.get(p);
        boolean reshaped = !part.shape().equals(kernel.parts().get(p).shape());
        if (reshaped
            || Stream.of(Parameter.VARIANCE, Part.OWN, Parameter.TIMESCALE)
                .anyMatch(plain -> Part.key(part.name(), plain).equals(parameter))) {
          moves.add(
              new Move(
                  a,
                  p,
                  part,
                  parameter.equals(Part.key(part.name(), Parameter.TIMESCALE)),
                  reshaped ? family.apply(part.shape()) : null));
        }
      }
    }
    return moves;
  }

  /**
   * For each parameter, the derivative of a trial's covariance times its contrast; and a spare
   * column.
   */
  private static Matrix changes(
      PatchKernel patch,
      List<Move> moves,
      List<double[]> blocks,
      Looks trial,
      double[] contrast,
      int count) {
    Matrix changes = Matrix.zeros(contrast.length, count + 1);
    for (int p = 0; p < patch.blocks().size(); p++) {
      Part part = patch.kernel().parts().get(p);
      double[] inTime = trial.inTime(part);
      double[] inSpace = trial.inSpace(part, patch.blocks().get(p), patch.size());
      for (int m = 0; m < moves.size(); m++) {
        Move move = moves.get(m);
        if (move.index == p) {
          double[] change =
              move.retimed
                  ? times(trial.inTime(move.part), inTime, inSpace, contrast)
                  : times(
                      trial.inSpace(move.part, blocks.get(m), patch.size()),
                      inSpace,
                      inTime,
                      contrast);
          for (int k = 0; k < change.length; k++) {
            changes.add(k, move.parameter, change[k] / STEP);
          }
        }
      }
    }
    return changes;
  }

  /**
   * The symmetric matrix whose packed entries are (after − before) · other, times a vector. It uses
   * up the first.
   */
  private static double[] times(double[] after, double[] before, double[] other, double[] vector) {
    for (int k = 0; k < after.length; k++) {
      after[k] = (after[k] - before[k]) * other[k];
    }
    return SymmetricMatrix.wrap(vector.length, after).times(vector);
  }

  /**
   * Whitened, a change g and the residuals w give the slope w_m Σ g_i w_i − g_m (1 − w_m²) / 2, and
   * the information Σ g_i g_i′ + g_m g_m′ / 2, where m is the trial's own cell and i runs over the
   * others.
   */
  private static void addSlope(Regression regression, Matrix changes, Matrix total) {
    int last = changes.rows() - 1;
    int count = changes.columns() - 1;
    regression.root().solveTransposed(changes);
    double error = changes.get(last, count);
    double sd = Math.sqrt(regression.variance());
    for (int a = 0; a < count; a++) {
      changes.set(last, a, changes.get(last, a) / Math.sqrt(2));
    }
    for (int k = 0; k < last; k++) {
      changes.set(k, count, changes.get(k, count) * error * sd);
    }
    changes.set(last, count, sd * (error * error - 1) / Math.sqrt(2));
    total.addProduct(1 / regression.variance(), changes.columnRange(0, count).transpose(), changes);
  }

  /** Adds up work on some trials in parallel, in an order that does not depend on the threads. */
  private static Matrix sum(List<Looks> trials, Matrix start, BiConsumer<Looks, Matrix> work) {
    return IntStream.range(0, (trials.size() + CHUNK - 1) / CHUNK)
        .parallel()
        .mapToObj(
            chunk -> {
              Matrix total = Matrix.zeros(start.rows(), start.columns());
              trials
                  .subList(chunk * CHUNK, Math.min(trials.size(), (chunk + 1) * CHUNK))
                  .forEach(trial -> work.accept(trial, total));
              return total;
            })
        .toList()
        .stream()
        .reduce(start, Matrix::plus);
  }
}
