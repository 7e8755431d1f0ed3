package dev.whittle.inference;

import dev.whittle.space.Basis;
import dev.whittle.space.Embedding;
import dev.whittle.space.Equations;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Where the learning of a kernel on a spectrum starts, and how far it may go. */
public record SpectralSearch(Search search, Hyperparameters guess) {
  /**
   * With time, the variance is at most this many times the data's. Cosines that are too few for the
   * data would draw them better with a huge one, and swing as widely wherever there are none.
   */
  private static final double MOST_WITH_TIME = 20;

  static SpectralSearch of(Equations equations, Mean mean, Learning learning) {
    SpectralSearch plain = unstarted(equations.basis(), equations.totals(), mean, learning);
    Search search = plain.search;
    Hyperparameters guess = plain.guess;
    if (equations.basis().hasDerivatives() && !learning.isGiven(Parameter.VARIANCE)) {
      // The range is wider too, since a derivative's variance depends on the length scale.
      double variance = guess.kernel().variance() / gain(equations, guess.with(learning.given()));
      search = search.with(Parameter.VARIANCE, 1e-10 * variance, 1e6 * variance);
      guess = guess.with(Parameter.VARIANCE, variance);
    }
    return new SpectralSearch(search, learning.begin(guess));
  }

  /** The search for a basis that has no derivatives. */
  public static SpectralSearch of(Basis basis, Totals totals, Mean mean, Learning learning) {
    SpectralSearch plain = unstarted(basis, totals, mean, learning);
    return new SpectralSearch(plain.search, learning.begin(plain.guess));
  }

  /** With a guess that heeds neither a start nor what is given. */
  private static SpectralSearch unstarted(
      Basis basis, Totals totals, Mean mean, Learning learning) {
    Spectrum spectrum = basis.spectrum();
    Scales scales = Scales.of(spectrum.eigenvalues());
    Search search = Search.of(learning, totals, mean, scales.finest(), scales.widest());
    // The exponent grows with the dimension. Without this, a search in hundreds of them would start
    // where the kernel is constant, and end with no variance.
    double length = scales.typical() / Math.sqrt(Math.max(1, spectrum.dimension() / 3.0));
    Hyperparameters guess = Search.guess(totals, mean, length);
    boolean timed = spectrum.axes().stream().anyMatch(axis -> axis.name().equals(Embedding.TIME));
    if (timed && !learning.isGiven(Parameter.VARIANCE)) {
      search =
          search.with(
              Parameter.VARIANCE,
              search.lower().kernel().variance(),
              MOST_WITH_TIME * guess.kernel().variance());
    }
    for (Spectrum.Axis axis : spectrum.axes()) {
      Parameter parameter = SpectralPrior.lengthscale(axis);
      Scales along = Scales.of(axis.eigenvalues());
      guess = guess.with(parameter, along.typical());
      if (!learning.isGiven(parameter)) {
        search = search.with(parameter, along.finest() / 30, 1000 * along.widest());
      }
    }
    for (Map.Entry<Parameter, Scales> entry : partParameters(spectrum).entrySet()) {
      // Each starts, and ranges, as the main kernel's parameter of its kind would on its scales.
      Parameter parameter = entry.getKey();
      Parameter main = new Parameter(parameter.kind(), "");
      Scales own = entry.getValue();
      guess = guess.with(parameter, Search.guess(totals, mean, own.typical()).get(main));
      if (!learning.isGiven(parameter)) {
        Search range = Search.of(learning, totals, mean, own.finest(), own.widest());
        search = search.with(parameter, range.lower().get(main), range.upper().get(main));
      }
    }
    return new SpectralSearch(search, guess);
  }

  /** The rows' mean prior variance, as a multiple of the field's. */
  private static double gain(Equations equations, Hyperparameters values) {
    double[] scales = new SpectralPrior(equations.basis()).scales(values);
    double[] diagonal = equations.gramDiagonal();
    double sum =
        IntStream.range(0, scales.length)
            .mapToDouble(j -> scales[j] * scales[j] * diagonal[j])
            .sum();
    return sum > 0 ? sum / equations.totals().sumWeights() / values.kernel().variance() : 1;
  }

  /** The parameters of a spectrum's factors and summands, each with the scales of its part. */
  private static Map<Parameter, Scales> partParameters(Spectrum spectrum) {
    Map<Parameter, Scales> parameters = new TreeMap<>();
    for (Parameter.Kind kind :
        List.of(Parameter.Kind.NU, Parameter.Kind.LENGTHSCALE, Parameter.Kind.VARIANCE)) {
      for (Spectrum.Summand summand : spectrum.summands()) {
        parameters.put(new Parameter(kind, summand.name()), Scales.of(spectrum.eigenvalues()));
      }
      if (kind != Parameter.Kind.VARIANCE) {
        for (Spectrum.Factor factor : spectrum.factors()) {
          parameters.put(new Parameter(kind, factor.name()), Scales.of(factor.eigenvalues()));
        }
      }
    }
    return parameters;
  }

  /** The distances over which the roughest and the smoothest eigenfunction vary. */
  private record Scales(double finest, double widest) {
    static Scales of(double[] eigenvalues) {
      double largest = Arrays.stream(eigenvalues).max().orElseThrow();
      OptionalDouble smallest = Arrays.stream(eigenvalues).filter(e -> e > 1e-12 * largest).min();
      return smallest.isEmpty()
          ? new Scales(1, 1)
          : new Scales(1 / Math.sqrt(largest), 1 / Math.sqrt(smallest.getAsDouble()));
    }

    double typical() {
      return Math.pow(widest, 0.75) * Math.pow(finest, 0.25);
    }
  }
}
