package dev.whittle.inference;

import dev.whittle.space.Basis;
import dev.whittle.space.Spectrum;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The prior variance of a basis's coefficients, as a function of the hyperparameters.
 *
 * <p>An {@linkplain Spectrum.Axis axis} with its own length scale τ and eigenvalues μ adds (τ/κ)² μ
 * to each level's eigenvalue. That is the Matérn kernel of the product space with the axis
 * stretched.
 */
public record SpectralPrior(Basis basis) {
  /** The length scale along an axis. */
  static Parameter lengthscale(Spectrum.Axis axis) {
    return new Parameter(Parameter.Kind.LENGTHSCALE, axis.name());
  }

  /** The prior standard deviation of each coefficient. */
  public double[] scales(Hyperparameters values) {
    double[] variances = values.kernel().levelVariances(stretched(basis.spectrum(), values));
    int[] levels = basis.levels();
    int[] counts = new int[variances.length];
    for (int level : levels) {
      counts[level]++;
    }
    return Arrays.stream(levels).mapToDouble(l -> Math.sqrt(variances[l] / counts[l])).toArray();
  }

  /** The variance that the untruncated kernel has beyond the basis. */
  public double omittedVariance(Hyperparameters values) {
    Spectrum kept = stretched(basis.spectrum(), values);
    return Arrays.stream(values.kernel().levelVariances(stretched(basis.omitted(), values), kept))
        .sum();
  }

  /** The derivative of each coefficient's log variance with respect to a parameter's logarithm. */
  double[] sensitivity(Hyperparameters values, Parameter parameter) {
    Spectrum spectrum = stretched(basis.spectrum(), values);
    double[] byLevel =
        switch (parameter.kind()) {
          case NU -> values.kernel().nuSensitivity(spectrum);
          case LENGTHSCALE ->
              values.kernel().lengthscaleSensitivity(spectrum, term(values, parameter));
          case VARIANCE -> DoubleStream.generate(() -> 1).limit(spectrum.levels()).toArray();
          case NOISE -> new double[spectrum.levels()];
        };
    return Arrays.stream(basis.levels()).mapToDouble(level -> byLevel[level]).toArray();
  }

  /** The term of each stretched eigenvalue that a length scale governs. */
  private double[] term(Hyperparameters values, Parameter lengthscale) {
    return basis.spectrum().axes().stream()
        .filter(axis -> lengthscale(axis).equals(lengthscale))
        .map(axis -> term(axis, values))
        .findFirst()
        .orElse(basis.spectrum().eigenvalues());
  }

  private static double[] term(Spectrum.Axis axis, Hyperparameters values) {
    double stretch = values.get(lengthscale(axis)) / values.kernel().lengthscale();
    return Arrays.stream(axis.eigenvalues()).map(mu -> stretch * stretch * mu).toArray();
  }

  private static Spectrum stretched(Spectrum spectrum, Hyperparameters values) {
    double[] eigenvalues = spectrum.eigenvalues().clone();
    for (Spectrum.Axis axis : spectrum.axes()) {
      double[] term = term(axis, values);
      Arrays.setAll(eigenvalues, l -> eigenvalues[l] + term[l]);
    }
    return new Spectrum(spectrum.dimension(), eigenvalues, spectrum.logMultiplicities());
  }
}
