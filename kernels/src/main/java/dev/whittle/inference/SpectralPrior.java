package dev.whittle.inference;

import dev.whittle.kernel.Composite;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The prior variance of a basis's coefficients, as a function of the hyperparameters.
 *
 * <p>An {@linkplain Spectrum.Axis axis} with its own length scale τ and eigenvalues μ adds (τ/κ)² μ
 * to each level's eigenvalue. That is the Matérn kernel of the product space with the axis
 * stretched. Factors and summands have parameters under their own names: see {@link Composite}. One
 * that has no value takes the main kernel's.
 */
public record SpectralPrior(Basis basis) {
  /** The length scale along an axis. */
  static Parameter lengthscale(Spectrum.Axis axis) {
    return new Parameter(Parameter.Kind.LENGTHSCALE, axis.name());
  }

  /** The parameters that the basis's spectrum has, besides the {@link Parameter#BASIC} ones. */
  public List<Parameter> furtherParameters() {
    Spectrum spectrum = basis.spectrum();
    List<Parameter> parameters = new ArrayList<>();
    spectrum.axes().forEach(axis -> parameters.add(lengthscale(axis)));
    Stream.concat(
            spectrum.factors().stream().map(Spectrum.Factor::name),
            spectrum.summands().stream().map(Spectrum.Summand::name))
        .forEach(
            name -> {
              parameters.add(new Parameter(Parameter.Kind.NU, name));
              parameters.add(new Parameter(Parameter.Kind.LENGTHSCALE, name));
            });
    spectrum
        .summands()
        .forEach(summand -> parameters.add(new Parameter(Parameter.Kind.VARIANCE, summand.name())));
    return parameters;
  }

  private static double value(Hyperparameters values, Parameter.Kind kind, String part) {
    return values
        .others()
        .getOrDefault(new Parameter(kind, part), values.get(new Parameter(kind, "")));
  }

  /** The prior standard deviation of each coefficient. */
  public double[] scales(Hyperparameters values) {
    double[] variances = kernel(values).levelVariances(stretched(basis.spectrum(), values));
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
    return Arrays.stream(kernel(values).levelVariances(stretched(basis.omitted(), values), kept))
        .sum();
  }

  /** The derivative of each coefficient's log variance with respect to a parameter's logarithm. */
  double[] sensitivity(Hyperparameters values, Parameter parameter) {
    Spectrum spectrum = stretched(basis.spectrum(), values);
    Composite kernel = kernel(values);
    String part = parameter.part();
    double[] byLevel =
        switch (parameter.kind()) {
          case NU -> kernel.slopes(spectrum, part, Matern::nuSensitivity);
          case LENGTHSCALE -> lengthscaleSlopes(kernel, spectrum, values, part);
          case VARIANCE ->
              kernel.slopes(
                  spectrum, part, (matern, seen) -> DoubleArrays.filled(seen.levels(), 1));
          case NOISE -> new double[spectrum.levels()];
        };
    return Arrays.stream(basis.levels()).mapToDouble(level -> byLevel[level]).toArray();
  }

  /** An axis's length scale governs its own term of the eigenvalues. */
  private double[] lengthscaleSlopes(
      Composite kernel, Spectrum spectrum, Hyperparameters values, String part) {
    Spectrum own = basis.spectrum();
    for (Spectrum.Axis axis : own.axes()) {
      if (axis.name().equals(part)) {
        return kernel.slopes(
            spectrum,
            "",
            (matern, seen) -> matern.lengthscaleSensitivity(seen, term(axis, values)));
      }
    }
    double[] term =
        own.factors().stream()
            .filter(factor -> factor.name().equals(part))
            .map(Spectrum.Factor::eigenvalues)
            .findFirst()
            .orElse(own.eigenvalues());
    return kernel.slopes(
        spectrum, part, (matern, seen) -> matern.lengthscaleSensitivity(seen, term));
  }

  /** The kernel matrix of some levels under hyperparameters that may have further parts. */
  public static Matrix matrix(Levels levels, Hyperparameters values, Points x, Points y) {
    return Matern.matrix(
        levels,
        kernel(values, levels.spectrum()).levelVariances(stretched(levels.spectrum(), values)),
        x,
        y);
  }

  private Composite kernel(Hyperparameters values) {
    return kernel(values, basis.spectrum());
  }

  private static Composite kernel(Hyperparameters values, Spectrum spectrum) {
    Map<String, Matern> parts = new HashMap<>();
    for (Spectrum.Factor factor : spectrum.factors()) {
      parts.put(factor.name(), part(values, factor.name(), 1));
    }
    for (Spectrum.Summand summand : spectrum.summands()) {
      double variance = value(values, Parameter.Kind.VARIANCE, summand.name());
      parts.put(summand.name(), part(values, summand.name(), variance));
    }
    return new Composite(values.kernel(), parts);
  }

  private static Matern part(Hyperparameters values, String name, double variance) {
    return new Matern(
        value(values, Parameter.Kind.NU, name),
        value(values, Parameter.Kind.LENGTHSCALE, name),
        variance);
  }

  private static double[] term(Spectrum.Axis axis, Hyperparameters values) {
    double stretch =
        value(values, Parameter.Kind.LENGTHSCALE, axis.name()) / values.kernel().lengthscale();
    return Arrays.stream(axis.eigenvalues()).map(mu -> stretch * stretch * mu).toArray();
  }

  private static Spectrum stretched(Spectrum spectrum, Hyperparameters values) {
    double[] eigenvalues = spectrum.eigenvalues().clone();
    for (Spectrum.Axis axis : spectrum.axes()) {
      double[] term = term(axis, values);
      Arrays.setAll(eigenvalues, l -> eigenvalues[l] + term[l]);
    }
    return new Spectrum(
        spectrum.dimension(),
        eigenvalues,
        spectrum.logMultiplicities(),
        List.of(),
        spectrum.factors(),
        spectrum.summands());
  }
}
