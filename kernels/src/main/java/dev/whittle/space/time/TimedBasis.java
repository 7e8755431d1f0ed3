package dev.whittle.space.time;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The products of a space's basis with cosines in time. The cosines are the eigenfunctions of an
 * interval a little longer than the observed period, and time is an {@link Spectrum.Axis}, so it
 * gets a length scale of its own. Functions are ordered by the space's level, and then by cosine.
 */
public final class TimedBasis implements Basis {
  private static final long serialVersionUID = 1L;

  /** The cosines' interval reaches this share of the period beyond each end. */
  private static final double MARGIN = 0.125;

  private final Basis space;
  private final Period interval;
  private final int cosines;

  /** The place of the space's function j times cosine a is at [a][j]. */
  private final int[][] places;

  private final int[] levels;

  /** The basis with some cosines over an observed period. */
  public TimedBasis(Basis space, Period observed, int cosines) {
    if (cosines < 1 || (long) cosines * space.size() > 1 << 24) {
      throw new BadInputException(
          "%s %d with %,d functions of space is not a usable size.",
          Setting.TIME_RANK, cosines, space.size());
    }
    this.space = space;
    this.interval = reach(observed);
    this.cosines = cosines;
    this.places = new int[cosines][space.size()];
    this.levels = new int[cosines * space.size()];
    int[] inSpace = space.levels();
    for (int first = 0, end = 0; first < inSpace.length; first = end) {
      while (end < inSpace.length && inSpace[end] == inSpace[first]) {
        end++;
      }
      for (int a = 0; a < cosines; a++) {
        for (int j = first; j < end; j++) {
          places[a][j] = first * cosines + a * (end - first) + j - first;
          levels[places[a][j]] = inSpace[j] * cosines + a;
        }
      }
    }
  }

  /** The times at which a basis for an observed period can be used. Beyond them it would mirror. */
  public static Period reach(Period observed) {
    double margin = MARGIN * observed.length();
    return new Period(observed.start() - margin, observed.end() + margin);
  }

  /** The angle of the first cosine at a point's time. */
  double angle(Points points, int point) {
    return Math.PI * interval.elapsed(points, point) / interval.length();
  }

  /** What gives a cosine mean square 1. */
  static double norm(int cosine) {
    return cosine == 0 ? 1 : Math.sqrt(2);
  }

  @Override
  public int size() {
    return levels.length;
  }

  @Override
  public int[] levels() {
    return levels.clone();
  }

  @Override
  public Spectrum spectrum() {
    return product(space.spectrum(), edges(0, cosines, 1));
  }

  @Override
  public Spectrum omitted() {
    Spectrum finer = product(space.omitted(), edges(0, 1000 * cosines, 1.2));
    Spectrum faster = product(space.spectrum(), edges(cosines, 1000 * cosines, 1.2));
    return new Spectrum(
        finer.dimension(),
        DoubleArrays.concat(finer.eigenvalues(), faster.eigenvalues()),
        DoubleArrays.concat(finer.logMultiplicities(), faster.logMultiplicities()),
        IntStream.range(0, finer.axes().size())
            .mapToObj(
                k ->
                    new Spectrum.Axis(
                        finer.axes().get(k).name(),
                        DoubleArrays.concat(
                            finer.axes().get(k).eigenvalues(), faster.axes().get(k).eigenvalues())))
            .toList());
  }

  /** The edges of bands of cosines, which widen by a ratio. */
  private static double[] edges(int from, int to, double ratio) {
    return DoubleStream.iterate(from, a -> a <= to, a -> Math.max(a + 1, Math.ceil(ratio * a)))
        .toArray();
  }

  /** Each of some levels of space with each band of cosines. */
  private Spectrum product(Spectrum levelsInSpace, double[] edges) {
    int bands = edges.length - 1;
    int count = levelsInSpace.levels() * bands;
    UnaryOperator<double[]> repeated =
        values -> IntStream.range(0, count).mapToDouble(k -> values[k / bands]).toArray();
    double[] logMultiplicities = repeated.apply(levelsInSpace.logMultiplicities());
    double[] frequencies = new double[count];
    for (int k = 0; k < count; k++) {
      int band = k % bands;
      logMultiplicities[k] += Math.log(edges[band + 1] - edges[band]);
      frequencies[k] =
          Math.pow(Math.PI * (edges[band] + edges[band + 1] - 1) / 2 / interval.length(), 2);
    }
    Stream<Spectrum.Axis> others =
        levelsInSpace.axes().stream()
            .map(axis -> new Spectrum.Axis(axis.name(), repeated.apply(axis.eigenvalues())));
    return new Spectrum(
        levelsInSpace.dimension() + 1,
        repeated.apply(levelsInSpace.eigenvalues()),
        logMultiplicities,
        Stream.concat(others, Stream.of(new Spectrum.Axis(Embedding.TIME, frequencies))).toList());
  }

  @Override
  public Matrix features(Points points) {
    Matrix inSpace = space.features(Period.places(points));
    Matrix features = Matrix.zeros(size(), points.count());
    for (int i = 0; i < points.count(); i++) {
      for (int a = 0; a < cosines; a++) {
        double inTime = norm(a) * Math.cos(a * angle(points, i));
        for (int j = 0; j < inSpace.rows(); j++) {
          features.set(places[a][j], i, inTime * inSpace.get(j, i));
        }
      }
    }
    return features;
  }

  @Override
  public Truncation truncation() {
    return space.truncation();
  }

  @Override
  public String description() {
    return String.format(
        Locale.ROOT,
        "%s, times %d cosines, which resolve about 1/%.0f of the observed period",
        space.description(),
        cosines,
        Math.max(1, (cosines - 1) / (1 + 2 * MARGIN)));
  }

  @Override
  public Optional<double[]> constant() {
    return space
        .constant()
        .map(
            inSpace -> {
              double[] coefficients = new double[size()];
              for (int j = 0; j < inSpace.length; j++) {
                coefficients[places[0][j]] = inSpace[j];
              }
              return coefficients;
            });
  }

  @Override
  public Sketcher sketcher() {
    return new TimedSketcher(this, space.sketcher(), places);
  }

  @Override
  public boolean hasDerivatives() {
    return space.hasDerivatives();
  }
}
