package dev.whittle.oracle;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.hamming.GraphClasses;
import dev.whittle.space.hamming.Hamming;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Spaces of words and of graphs, against the Laplacian of the graph that lists all their points.
 */
class HammingKernelTest {
  /** Every word: word w has the digits of w as its letters, the lowest first. */
  private static Points words(int length, int alphabet) {
    double[] letters = new double[length * (int) Math.pow(alphabet, length)];
    Arrays.setAll(letters, e -> e / length / (int) Math.pow(alphabet, e % length) % alphabet);
    return new Points(length, letters);
  }

  private static DenseLaplacian laplacian(Points words) {
    double[][] joined = new double[words.count()][words.count()];
    for (int a = 0; a < joined.length; a++) {
      int from = a;
      Arrays.setAll(joined[a], to -> differences(words, from, to) == 1 ? 1 : 0);
    }
    return DenseLaplacian.ofWeights(joined, true);
  }

  private static long differences(Points words, int a, int b) {
    return IntStream.range(0, words.dimension())
        .filter(c -> words.get(a, c) != words.get(b, c))
        .count();
  }

  private static void assertWords(Space space, int length, int alphabet, Density density) {
    Points words = words(length, alphabet);
    DenseLaplacian laplacian = laplacian(words);
    Actual.assertEntries(
        Actual.truncated(space.levels(length + 1), density, words),
        laplacian.kernel(density, length, words.count())::getEntry,
        1e-12);
    Actual.assertEntries(
        Actual.truncated(space.levels(2), density, words),
        laplacian.kernel(density, length, 1 + length * (alphabet - 1))::getEntry,
        1e-12);
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void hypercubesHammingGraphsAndLabelledGraphs(Density density) {
    assertWords(Hamming.hypercube(5), 5, 2, density);
    assertWords(new Hamming(3, 4), 3, 4, density);
    assertWords(Hamming.graphs(4), 6, 2, density);
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void graphClassesAverageOverRelabellings(Density density) {
    Points graphs = words(6, 2);
    RealMatrix labelled = laplacian(graphs).kernel(density, 6, 64);
    List<int[]> relabellings =
        IntStream.range(0, 256)
            .mapToObj(e -> new int[] {e % 4, e / 4 % 4, e / 16 % 4, e / 64})
            .filter(labels -> Arrays.stream(labels).distinct().count() == 4)
            .toList();
    Matrix.Entries sum =
        (a, b) -> relabellings.stream().mapToDouble(p -> labelled.getEntry(a, relabel(b, p))).sum();
    double mean = IntStream.range(0, 64).mapToDouble(a -> sum.at(a, a)).average().orElseThrow();
    Actual.assertEntries(
        Actual.ofFeatures(new GraphClasses(4).basis(Truncation.DEFAULT), density, graphs),
        (a, b) -> sum.at(a, b) / mean,
        1e-12);
  }

  private static int relabel(int graph, int[] labels) {
    int image = 0;
    for (int b = 1; b < labels.length; b++) {
      for (int a = 0; a < b; a++) {
        image |= (graph >> pair(a, b) & 1) << pair(labels[a], labels[b]);
      }
    }
    return image;
  }

  /** The place of a pair in the order 01, 02, 12, 03, ... */
  private static int pair(int a, int b) {
    int larger = Math.max(a, b);
    return larger * (larger - 1) / 2 + Math.min(a, b);
  }
}
