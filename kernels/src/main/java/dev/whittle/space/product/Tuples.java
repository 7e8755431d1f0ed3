package dev.whittle.space.product;

import dev.whittle.BadInputException;
import dev.whittle.space.Spectrum;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tuples of one level from each of some spectra. */
record Tuples(List<Spectrum> parts) {
  Tuples {
    if (!parts.stream().allMatch(Spectrum::isPlain)) {
      throw new BadInputException(
          "A space whose parts have parameters of their own cannot be a factor of a product.");
    }
  }

  double eigenvalue(int[] tuple) {
    double sum = 0;
    for (int f = 0; f < tuple.length; f++) {
      sum += parts.get(f).eigenvalues()[tuple[f]];
    }
    return sum;
  }

  /** Every tuple, lazily, in order of summed eigenvalue. */
  Stream<int[]> ascending() {
    PriorityQueue<int[]> frontier =
        new PriorityQueue<>(
            Comparator.<int[]>comparingDouble(this::eigenvalue).thenComparing(Arrays::compare));
    int[] end = {};
    return Stream.iterate(
        new int[parts.size()],
        tuple -> tuple.length > 0,
        tuple -> {
          // Raising no entry past the first that is already raised reaches each tuple exactly once.
          for (int f = 0; f < tuple.length && (f == 0 || tuple[f - 1] == 0); f++) {
            if (tuple[f] + 1 < parts.get(f).levels()) {
              int[] next = tuple.clone();
              next[f]++;
              frontier.add(next);
            }
          }
          return Objects.requireNonNullElse(frontier.poll(), end);
        });
  }

  Spectrum spectrum(int[][] tuples, Product.Coupling coupling) {
    int dimension = parts.stream().mapToInt(Spectrum::dimension).sum();
    double[] logMultiplicities =
        Arrays.stream(tuples)
            .mapToDouble(
                tuple ->
                    IntStream.range(0, tuple.length)
                        .mapToDouble(f -> parts.get(f).logMultiplicities()[tuple[f]])
                        .sum())
            .toArray();
    IntFunction<double[]> own =
        f ->
            Arrays.stream(tuples)
                .mapToDouble(tuple -> parts.get(f).eigenvalues()[tuple[f]])
                .toArray();
    IntStream others = IntStream.range(1, parts.size());
    return switch (coupling) {
      case SHARED ->
          new Spectrum(
              dimension,
              Arrays.stream(tuples).mapToDouble(this::eigenvalue).toArray(),
              logMultiplicities);
      case SCALES ->
          new Spectrum(
              dimension,
              own.apply(0),
              logMultiplicities,
              others.mapToObj(f -> new Spectrum.Axis(name(f), own.apply(f))).toList());
      case KERNELS ->
          new Spectrum(
              parts.get(0).dimension(),
              own.apply(0),
              logMultiplicities,
              List.of(),
              others
                  .mapToObj(
                      f -> new Spectrum.Factor(name(f), parts.get(f).dimension(), own.apply(f)))
                  .toList(),
              List.of());
    };
  }

  private static String name(int factor) {
    return "factor" + (factor + 1);
  }
}
