package dev.whittle.space.product;

import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Products of one function from each factor's basis: whole tuples of levels, smallest first.
 *
 * @param functions for each factor, which of its functions each product takes
 */
record TensorBasis(
    Product space,
    List<Basis> parts,
    Truncation truncation,
    int[][] tuples,
    Spectrum spectrum,
    int[] levels,
    int[][] functions)
    implements Basis {
  /** About how many tuples stand for the levels that are left out. */
  private static final double TAIL_TUPLES = 50_000;

  /** The rank is shared among the factors by their dimensions, with room for the cut to choose. */
  static TensorBasis of(Product space, Truncation.Features features, int rank, long seed) {
    int[] dimensions =
        space.factors().stream()
            .mapToInt(factor -> Math.max(1, factor.levels(1).spectrum().dimension()))
            .toArray();
    double total = Arrays.stream(dimensions).sum();
    Random seeds = new Random(seed);
    List<Basis> parts = new ArrayList<>();
    for (int f = 0; f < dimensions.length; f++) {
      Space factor = space.factors().get(f);
      int share =
          (int)
              Math.max(
                  2 * factor.coordinates() + 1,
                  Math.min(rank, 2 * StrictMath.pow(rank, dimensions[f] / total)));
      parts.add(factor.basis(new Truncation(features, null, share, seeds.nextLong())));
    }
    Tuples all = new Tuples(parts.stream().map(Basis::spectrum).toList());
    int[][] starts = parts.stream().map(TensorBasis::starts).toArray(int[][]::new);
    List<int[]> found = new ArrayList<>();
    int fitting = 0;
    double size = 0;
    for (Iterator<int[]> next = all.ascending().iterator(); next.hasNext() && size <= rank; ) {
      int[] tuple = next.next();
      found.add(tuple);
      size += size(starts, tuple);
      fitting += size <= rank ? 1 : 0;
    }
    int count =
        Spectra.whole(found.stream().mapToDouble(all::eigenvalue).toArray(), Math.max(1, fitting));
    int[][] tuples = found.subList(0, count).toArray(int[][]::new);
    int[] levels =
        IntStream.range(0, count)
            .flatMap(l -> IntStream.generate(() -> l).limit((long) size(starts, tuples[l])))
            .toArray();
    int[][] functions = new int[parts.size()][levels.length];
    for (int j = 0, first = 0; j < levels.length; j++) {
      first = levels[j] == levels[first] ? first : j;
      for (int f = 0, rest = j - first; f < functions.length; f++) {
        int level = tuples[levels[j]][f];
        int width = starts[f][level + 1] - starts[f][level];
        functions[f][j] = starts[f][level] + rest % width;
        rest /= width;
      }
    }
    return new TensorBasis(
        space,
        parts,
        new Truncation(features, null, rank, seed),
        tuples,
        all.spectrum(tuples, space.coupling()),
        levels,
        functions);
  }

  /** Level l of a basis owns the functions from starts[l] up to starts[l + 1]. */
  private static int[] starts(Basis basis) {
    int[] starts = new int[basis.spectrum().levels() + 1];
    for (int level : basis.levels()) {
      starts[level + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    return starts;
  }

  private static double size(int[][] starts, int[] tuple) {
    return IntStream.range(0, tuple.length)
        .mapToDouble(f -> starts[f][tuple[f] + 1] - starts[f][tuple[f]])
        .reduce(1, (a, b) -> a * b);
  }

  @Override
  public int size() {
    return levels.length;
  }

  @Override
  public Matrix features(Points points) {
    space.check(points);
    double[] entries = DoubleArrays.filled(Math.multiplyExact(size(), points.count()), 1);
    for (int f = 0; f < parts.size(); f++) {
      Matrix own = parts.get(f).features(space.project(points, f));
      for (int i = 0; i < points.count(); i++) {
        for (int j = 0; j < levels.length; j++) {
          entries[i * levels.length + j] *= own.get(functions[f][j], i);
        }
      }
    }
    return Matrix.view(entries, 0, size(), points.count());
  }

  /** The tuples that the cut dropped, and those with a level from some factor's lumped tail. */
  @Override
  public Spectrum omitted() {
    int bands = Math.max(1, (int) Math.pow(TAIL_TUPLES, 1.0 / parts.size()) / 2);
    Tuples all =
        new Tuples(
            parts.stream()
                .map(part -> Spectra.join(part.spectrum(), lumped(part.omitted(), bands)))
                .toList());
    Set<int[]> kept = new TreeSet<>(Arrays::compare);
    kept.addAll(Arrays.asList(tuples));
    return all.spectrum(
        all.ascending()
            .filter(tuple -> !kept.contains(tuple))
            .limit((long) (4 * TAIL_TUPLES))
            .toArray(int[][]::new),
        space.coupling());
  }

  /** Bands that widen with distance from the cut, each at the mean eigenvalue of its functions. */
  private static Spectrum lumped(Spectrum tail, int bands) {
    int[] edges =
        IntStream.rangeClosed(0, bands)
            .map(b -> (int) Math.round(Math.pow(tail.levels() + 1, (double) b / bands)) - 1)
            .distinct()
            .toArray();
    double[] eigenvalues = new double[edges.length - 1];
    double[] logMultiplicities = new double[eigenvalues.length];
    for (int b = 0; b < eigenvalues.length; b++) {
      logMultiplicities[b] =
          Spectra.logSum(Arrays.copyOfRange(tail.logMultiplicities(), edges[b], edges[b + 1]));
      for (int l = edges[b]; l < edges[b + 1]; l++) {
        eigenvalues[b] +=
            tail.eigenvalues()[l] * Math.exp(tail.logMultiplicities()[l] - logMultiplicities[b]);
      }
    }
    return new Spectrum(tail.dimension(), eigenvalues, logMultiplicities);
  }

  @Override
  public String description() {
    return parts.stream()
        .map(Basis::description)
        .collect(Collectors.joining(") and (", size() + " products of (", ")"));
  }

  @Override
  public Optional<double[]> constant() {
    double[] coefficients = DoubleArrays.filled(size(), 1);
    for (int f = 0; f < parts.size(); f++) {
      Optional<double[]> own = parts.get(f).constant();
      if (own.isEmpty()) {
        return Optional.empty();
      }
      int[] chosen = functions[f];
      Arrays.setAll(coefficients, j -> coefficients[j] * own.get()[chosen[j]]);
    }
    return Optional.of(coefficients);
  }
}
