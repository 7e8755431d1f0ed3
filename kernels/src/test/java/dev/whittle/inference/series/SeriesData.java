package dev.whittle.inference.series;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.series.solve.PriorDraws;
import dev.whittle.inference.series.solve.SeriesFit;
import dev.whittle.inference.series.solve.SeriesPosterior;
import dev.whittle.inference.site.MarkovSites;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.linalg.sparse.Laplacians;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A ring road with side streets, and its kernel written out from the definitions. */
final class SeriesData {
  static final int NODES = 30;
  static final double PERIOD = 12;
  static final SparseMatrix LAPLACIAN = roads();
  static final SiteSpace SITES =
      new MarkovSites(LAPLACIAN, DoubleStream.generate(() -> 1).limit(NODES).toArray(), 0, false);

  private SeriesData() {}

  private static SparseMatrix roads() {
    return new Laplacians().random(NODES, 8, 5, new Random(1)).build();
  }

  /** Hyperparameters from pairs such as {@code nu=1}, with spaces between. */
  static Hyperparameters values(String text) {
    return Hyperparameters.of(parameter -> 1)
        .with(
            Arrays.stream(text.split(" "))
                .map(pair -> pair.split("="))
                .collect(
                    Collectors.toMap(
                        pair -> Parameter.parse(pair[0]),
                        pair -> Double.parseDouble(pair[1]),
                        (a, b) -> b)));
  }

  private static double get(Hyperparameters values, String key, double otherwise) {
    Parameter parameter = Parameter.parse(key);
    return values.parameters().contains(parameter) ? values.get(parameter) : otherwise;
  }

  /** (2ν/κ² + L)^(−ν), scaled to an average variance of one. */
  static RealMatrix matern(double nu, double lengthscale) {
    RealMatrix base =
        MatrixUtils.createRealIdentityMatrix(NODES)
            .scalarMultiply(2 * nu / lengthscale / lengthscale);
    for (int i = 0; i < NODES * NODES; i++) {
      base.addToEntry(i / NODES, i % NODES, LAPLACIAN.get(i / NODES, i % NODES));
    }
    RealMatrix covariance = MatrixUtils.inverse(base).power((int) nu);
    return covariance.scalarMultiply(NODES / covariance.getTrace());
  }

  static double cycle(double scale, double lag) {
    double sum = 0;
    double total = 0;
    double first = Math.pow(3 + Math.pow(2 * Math.PI * scale / PERIOD, 2), -2);
    for (int h = 1; ; h++) {
      double variance =
          Math.pow(3 + Math.pow(2 * Math.PI * h * scale / PERIOD, 2), -2) - 1e-4 * first;
      if (variance <= 0) {
        return sum / total;
      }
      sum += variance * Math.cos(2 * Math.PI * h * lag / PERIOD);
      total += variance;
    }
  }

  /** The covariance of points that are a node, a run, a time and a clock. */
  static BiFunction<Points, Points, Matrix> kernel(Hyperparameters values) {
    List<String> names =
        Stream.of("", "slow.", "lasting.", "cycle1.")
            .filter(name -> get(values, name + "variance", 0) > 0)
            .toList();
    List<RealMatrix> fields =
        names.stream()
            .map(
                name ->
                    matern(
                            values.kernel().nu(),
                            get(values, name + "lengthscale", values.kernel().lengthscale()))
                        .scalarMultiply(get(values, name + "variance", 0))
                        .add(
                            MatrixUtils.createRealIdentityMatrix(NODES)
                                .scalarMultiply(get(values, name + "site.variance", 0))))
            .toList();
    double[] scales =
        names.stream()
            .mapToDouble(
                name -> get(values, name.isEmpty() ? "timescale" : name + "time.lengthscale", 1))
            .toArray();
    Map<Double, Double> cycles = new HashMap<>();
    return (x, y) ->
        Matrix.tabulate(
            x.count(),
            y.count(),
            (i, j) -> {
              double sum = 0;
              for (int p = 0; p < names.size(); p++) {
                double scale = scales[p];
                double inTime =
                    switch (names.get(p)) {
                      case "lasting." -> 1;
                      case "cycle1." ->
                          cycles.computeIfAbsent(
                              Math.abs(x.get(i, 3) - y.get(j, 3)), lag -> cycle(scale, lag));
                      default ->
                          x.get(i, 1) == y.get(j, 1)
                              ? Math.exp(-Math.abs(x.get(i, 2) - y.get(j, 2)) / scale)
                              : 0;
                    };
                sum += inTime * fields.get(p).getEntry((int) x.get(i, 0), (int) y.get(j, 0));
              }
              return sum;
            });
  }

  /** Most nodes at some times of one run, with holes. Every fifth node is never observed. */
  static Points panel(double[] times, Random random) {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int step = 0; step < times.length; step++) {
      for (int node = 0; node < NODES; node++) {
        if (node % 5 != 0 && (step / 6 + 3 * node) % 10 != 0 && random.nextDouble() < 0.95) {
          points.add(node).add(0).add(times[step]).add(times[step]);
        }
      }
    }
    return new Points(4, points.build().toArray());
  }

  static double[] steps(int from, int to) {
    return IntStream.range(from, to).asDoubleStream().toArray();
  }

  /** Any node, before, among and after some times: on steps and between them, and in a new run. */
  static Points targets(double end, int count, Random random) {
    return new Points(
        4,
        IntStream.range(0, count)
            .boxed()
            .flatMapToDouble(
                k -> {
                  double drawn = k % 10 == 0 ? 50 * end : random.nextDouble(-0.1, 1.3) * end;
                  double time = k % 2 == 0 ? Math.rint(drawn) : drawn;
                  return DoubleStream.of(random.nextInt(NODES), k % 13 == 0 ? 7 : 0, time, time);
                })
            .toArray());
  }

  /** A draw of the prior around 50, with noise. */
  static Observations observe(Hyperparameters values, Points points, long seed) {
    SeriesKernel kernel = SeriesKernel.of(values, List.of(PERIOD));
    Matrix field =
        new PriorDraws(
                kernel,
                kernel.parts().stream().map(part -> SITES.kernel(part.shape())).toList(),
                1,
                seed)
            .at(points);
    Random random = new Random(seed);
    return Observations.of(
        points,
        Arrays.stream(field.toArray())
            .map(f -> 50 + f + Math.sqrt(values.noise()) * random.nextGaussian())
            .toArray());
  }

  static SeriesFit fit(
      SiteSpace space,
      SeriesSketch sketch,
      Hyperparameters values,
      Integer steps,
      OptionalDouble leastFactor) {
    return SeriesFit.of(
        new SeriesFit.Request(space, Mean.CONSTANT, steps, leastFactor),
        sketch,
        SeriesKernel.of(values, List.of(PERIOD)),
        Optional.empty(),
        Crew.LOCAL);
  }

  static SeriesPosterior posterior(SeriesSketch sketch, Hyperparameters values) {
    return fit(SITES, sketch, values, null, OptionalDouble.empty()).posterior();
  }

  /**
   * Universal kriging with a constant, by one dense factorisation. It serves a few thousand rows.
   */
  static Prediction dense(
      BiFunction<Points, Points, Matrix> kernel, double noise, Observations data, Points targets) {
    Matrix covariance = kernel.apply(data.points(), data.points());
    IntStream.range(0, data.count()).forEach(i -> covariance.add(i, i, noise));
    UpperTriangle root = UpperTriangle.cholesky(covariance);
    Matrix cross = kernel.apply(data.points(), targets);
    Matrix channels = Matrix.tabulate(data.count(), 2, (i, c) -> c == 0 ? 1 : data.values()[i]);
    root.solveTransposed(cross);
    root.solveTransposed(channels);
    Matrix products = channels.transpose().times(channels);
    Matrix smoothed = cross.transpose().times(channels);
    Matrix prior = kernel.apply(targets, targets);
    double constant = products.get(0, 1) / products.get(0, 0);
    return new Prediction(
        IntStream.range(0, targets.count())
            .mapToDouble(i -> smoothed.get(i, 1) + constant * (1 - smoothed.get(i, 0)))
            .toArray(),
        IntStream.range(0, targets.count())
            .mapToDouble(
                i ->
                    prior.get(i, i)
                        - cross.squaredNorm(i)
                        + Math.pow(1 - smoothed.get(i, 0), 2) / products.get(0, 0))
            .toArray());
  }
}
