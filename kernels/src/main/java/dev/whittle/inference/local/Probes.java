package dev.whittle.inference.local;

import dev.whittle.space.Barrier;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells whose terms of the likelihood are computed, each with its neighbours among the cells
 * before it. Early cells are far apart, so they speak for the large scales and for gaps; they are
 * sampled more densely than late ones.
 */
record Probes(int[] cells, int[][] neighbours) {
  private static final int CHUNK = 256;

  /** Holes tell little about the largest scales, so this many first cells never get one. */
  private static final int COARSE = 3000;

  private static final int FOR_EACH_COVARIATE = 100;

  /**
   * About {@code budget} probes, or every cell if there are fewer.
   *
   * @param inHoles whether a probe's neighbours are, instead, any cells outside a hole as wide as
   *     its spacing. That is the task of filling gaps of every size, and its terms make a composite
   *     likelihood that suffers less when the kernel is not quite right.
   */
  static Probes choose(
      CellTable all,
      CellTree tree,
      NeighbourRule rule,
      int budget,
      boolean inHoles,
      @Nullable Barrier barrier) {
    TreeSet<Integer> chosen = new TreeSet<>();
    Arrays.stream(Thinning.of(all.count(), budget)).forEach(chosen::add);
    // A rare level of a covariate must not be missed.
    for (int c = 1; c < all.means().dimension() - 1; c++) {
      int channel = c;
      IntStream.range(0, all.count())
          .filter(i -> all.means().get(i, channel) != all.means().get(0, channel))
          .limit(FOR_EACH_COVARIATE)
          .forEach(chosen::add);
    }
    int[] cells = chosen.stream().mapToInt(Integer::intValue).toArray();
    return new Probes(
        cells,
        Arrays.stream(cells)
            .parallel()
            .mapToObj(
                i ->
                    visible(
                        barrier,
                        all.points(),
                        i,
                        inHoles && i >= COARSE
                            ? rule.neighbours(
                                tree, all.points(), i, all.count(), 0.999 * tree.spacing(i))
                            : rule.neighbours(tree, all.points(), i, i, -1)))
            .toArray(int[][]::new));
  }

  private static int[] visible(
      @Nullable Barrier barrier, Points points, int probe, int[] neighbours) {
    double[] x = points.coordinates();
    int width = points.dimension();
    if (barrier == null) {
      return neighbours;
    }
    Barrier.View view = barrier.from(x, probe * width);
    return Arrays.stream(neighbours).filter(cell -> !view.hides(x, cell * width)).toArray();
  }

  int count() {
    return cells.length;
  }

  /** Work on one probe's solved system, which adds to a chunk's own total. */
  interface Visitor {
    void visit(int probe, Neighbourhood solved, double[] total);
  }

  /** Sums over all probes in parallel, in an order that does not depend on the threads. */
  double[] sum(CellTable all, LocalKernel kernel, int length, Function<Pairs, Visitor> visitors) {
    int capacity = Arrays.stream(neighbours).mapToInt(set -> set.length).max().orElse(0);
    List<double[]> parts =
        IntStream.range(0, (count() + CHUNK - 1) / CHUNK)
            .parallel()
            .mapToObj(
                chunk -> {
                  Neighbourhood system = new Neighbourhood(capacity, kernel, all);
                  Visitor visitor = visitors.apply(system.pairs);
                  double[] total = new double[length];
                  for (int p = chunk * CHUNK; p < Math.min(count(), (chunk + 1) * CHUNK); p++) {
                    system.solve(neighbours[p], all.points(), cells[p]);
                    visitor.visit(p, system, total);
                  }
                  return total;
                })
            .toList();
    return IntStream.range(0, length)
        .mapToDouble(k -> parts.stream().mapToDouble(part -> part[k]).sum())
        .toArray();
  }
}
