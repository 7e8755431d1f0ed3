package dev.whittle.inference.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.small.SmallCholesky;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RecentPairsTest {
  private static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();

  /** At ν = ½ the kernel of the chord r is σ² exp(−r / κ). */
  private static final LocalKernel KERNEL =
      LocalKernel.of(SPHERE, new Hyperparameters(new Matern(0.5, 0.7, 3), 1)).flat();

  private static double covariance(Points a, int i, Points b, int j) {
    double chord =
        Math.sqrt(
            IntStream.range(0, 3).mapToDouble(k -> Math.pow(a.get(i, k) - b.get(j, k), 2)).sum());
    return 3 * Math.exp(-chord / 0.7);
  }

  /** The sets overlap, shrink and grow, and now and then the same indices name other nodes. */
  @Property(tries = 20, seed = "1")
  void everySetGetsTheKernelsCovariancesWhateverCameBefore(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int capacity) {
    Random random = new Random(seed);
    Points targets = SPHERE.embed(Sphere.earth().randomPoints(40, random));
    Points nodes = targets;
    int[] pool = random.ints(0, 20_000).distinct().limit(capacity + 5).toArray();
    RecentPairs pairs = new RecentPairs(KERNEL, capacity);
    SmallCholesky matrix = new SmallCholesky(capacity + 1);
    for (int target = 0; target < targets.count(); target++) {
      nodes = target % 20 == 0 ? SPHERE.embed(Sphere.earth().randomPoints(20_000, random)) : nodes;
      int count = random.nextInt(capacity + 1);
      int[] chosen =
          random.ints(0, pool.length).distinct().limit(count).map(k -> pool[k]).toArray();
      pairs.load(nodes, chosen, count, targets, target, matrix);
      for (int j = 0; j < count; j++) {
        assertThat(matrix.get(count, j))
            .isCloseTo(covariance(targets, target, nodes, chosen[j]), within(1e-8));
        for (int i = j; i < count; i++) {
          assertThat(matrix.get(i, j))
              .isCloseTo(covariance(nodes, chosen[i], nodes, chosen[j]), within(1e-8));
        }
      }
    }
  }
}
