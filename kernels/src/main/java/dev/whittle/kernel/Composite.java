package dev.whittle.kernel;

import dev.whittle.space.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Sums and products of Matérn kernels on one spectrum.
 *
 * <p>A level belongs to one term: a {@linkplain Spectrum.Summand summand}, or else the main kernel,
 * whose name is empty. Its mass is its multiplicity, times that term's density, times the density
 * of every {@linkplain Spectrum.Factor factor}. The masses of each term are scaled to its variance.
 *
 * @param parts the kernel of each summand and factor, by name. A factor's variance is not used.
 */
public record Composite(Matern main, Map<String, Matern> parts) {
  /** The variance of each level. */
  public double[] levelVariances(Spectrum spectrum) {
    return levelVariances(spectrum, spectrum);
  }

  /** The same for any levels, on the scale that {@code kept} sets. */
  public double[] levelVariances(Spectrum levels, Spectrum kept) {
    double[] variances = new double[levels.levels()];
    for (String term : terms(kept)) {
      copyOwned(
          levels,
          term,
          kernel(term).levelVariances(seenBy(term, term, levels), seenBy(term, term, kept)),
          variances);
    }
    return variances;
  }

  /**
   * The derivative of each level's log variance with respect to a parameter of one part.
   *
   * @param slopesAlone that derivative for a lone kernel on a plain spectrum
   */
  public double[] slopes(
      Spectrum spectrum, String part, BiFunction<Matern, Spectrum, double[]> slopesAlone) {
    double[] slopes = new double[spectrum.levels()];
    List<String> terms = terms(spectrum);
    for (String term : terms.contains(part) ? List.of(part) : terms) {
      copyOwned(
          spectrum, term, slopesAlone.apply(kernel(part), seenBy(part, term, spectrum)), slopes);
    }
    return slopes;
  }

  private Matern kernel(String part) {
    return parts.getOrDefault(part, main);
  }

  private static List<String> terms(Spectrum spectrum) {
    return Stream.concat(Stream.of(""), spectrum.summands().stream().map(Spectrum.Summand::name))
        .toList();
  }

  private static boolean owns(Spectrum spectrum, String term, int level) {
    for (Spectrum.Summand summand : spectrum.summands()) {
      if (summand.owns()[level]) {
        return summand.name().equals(term);
      }
    }
    return term.isEmpty();
  }

  private static void copyOwned(Spectrum spectrum, String term, double[] from, double[] to) {
    Arrays.setAll(to, l -> owns(spectrum, term, l) ? from[l] : to[l]);
  }

  /** One term's levels as one of its parts sees them: the other densities join the multiplicity. */
  private Spectrum seenBy(String part, String term, Spectrum spectrum) {
    double[] masses = spectrum.logMultiplicities().clone();
    Arrays.setAll(masses, l -> owns(spectrum, term, l) ? masses[l] : Double.NEGATIVE_INFINITY);
    Spectrum.Factor own = new Spectrum.Factor(term, spectrum.dimension(), spectrum.eigenvalues());
    for (Spectrum.Factor factor :
        Stream.concat(Stream.of(own), spectrum.factors().stream()).toList()) {
      if (factor.name().equals(part)) {
        own = factor;
      } else {
        Matern kernel = kernel(factor.name());
        Arrays.setAll(
            masses,
            l -> masses[l] + kernel.logDensity(factor.eigenvalues()[l], factor.dimension()));
      }
    }
    return new Spectrum(own.dimension(), own.eigenvalues(), masses);
  }
}
