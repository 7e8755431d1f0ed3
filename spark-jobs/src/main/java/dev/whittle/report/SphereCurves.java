package dev.whittle.report;

import dev.whittle.catalog.Resolution;
import dev.whittle.draw.Chart;
import dev.whittle.kernel.Matern;
import dev.whittle.model.FittedModel;
import dev.whittle.space.Spectrum;
import dev.whittle.space.sphere.Gegenbauer;
import dev.whittle.space.sphere.Sphere;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The spectrum and the kernel of a model on the Earth, from its hyperparameters.
 *
 * @param degree the model's last degree, if it is truncated
 */
record SphereCurves(Matern kernel, OptionalInt degree) {
  private static final int POINTS = 160;

  static SphereCurves of(FittedModel model) {
    Integer degree = model.summary().truncation().degree();
    return new SphereCurves(
        model.summary().hyperparameters().kernel(),
        degree == null || model.settings().resolution() == Resolution.FULL
            ? OptionalInt.empty()
            : OptionalInt.of(degree));
  }

  /** Enough degrees to stand for all of them in a plot. */
  private int degrees() {
    return (int)
        Math.min(200_000, Math.max(8.0 * (degree.orElse(63) + 1), 100 / kernel.lengthscale()));
  }

  Chart spectrum() {
    Spectrum all = Gegenbauer.spectrum(2, degrees());
    int last = degree.orElse(degrees() - 1);
    double[] variances = kernel.levelVariances(all, Gegenbauer.spectrum(2, last + 1));
    List<Chart.Series> series =
        new ArrayList<>(List.of(band("this model", Chart.Style.LINE, variances, 1, last)));
    if (degree.isPresent()) {
      series.add(
          band(
              "beyond its last degree",
              Chart.Style.REFERENCE,
              variances,
              Math.max(1, last),
              degrees() - 1));
    }
    return new Chart(
        new Chart.Axis("spherical harmonic degree", true),
        new Chart.Axis("variance in each degree", true),
        series);
  }

  private static Chart.Series band(
      String name, Chart.Style style, double[] variances, int first, int last) {
    double[] degrees =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(
                i -> Math.rint(first * Math.pow((double) last / first, (double) i / POINTS)))
            .distinct()
            .toArray();
    return new Chart.Series(
        name, style, degrees, Arrays.stream(degrees).map(l -> variances[(int) l]).toArray());
  }

  Chart correlation() {
    double reach =
        Math.min(
            Math.PI,
            Math.max(
                4 * kernel.lengthscale(), degree.isPresent() ? 8.0 / (degree.getAsInt() + 1) : 0));
    double[] angles =
        IntStream.rangeClosed(0, POINTS).mapToDouble(i -> reach * i / POINTS).toArray();
    double[] km = Arrays.stream(angles).map(angle -> angle * Sphere.EARTH_RADIUS_KM).toArray();
    List<Chart.Series> series = new ArrayList<>();
    series.add(
        new Chart.Series(
            "this model",
            Chart.Style.LINE,
            km,
            correlations(degree.orElse(degrees() - 1), angles)));
    if (degree.isPresent()) {
      series.add(
          new Chart.Series(
              "without truncation",
              Chart.Style.REFERENCE,
              km,
              correlations(degrees() - 1, angles)));
    }
    return new Chart(
        new Chart.Axis("distance (km)", false), new Chart.Axis("correlation", false), series);
  }

  private double[] correlations(int last, double[] angles) {
    double[] variances = kernel.levelVariances(Gegenbauer.spectrum(2, last + 1));
    double[] zonal = new double[variances.length];
    double[] sums = new double[angles.length];
    for (int i = 0; i < angles.length; i++) {
      Gegenbauer.normalized(2, Math.cos(angles[i]), zonal);
      for (int l = 0; l < zonal.length; l++) {
        sums[i] += variances[l] * zonal[l] / kernel.variance();
      }
    }
    return sums;
  }
}
