package dev.whittle.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InverseBlockTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void equalsTheSolvesOfUnitVectors(int seed) {
    Random random = new Random(seed);
    SparseMatrix base =
        new Laplacians()
            .grid(25, 20)
            .random(200, 300, 60, random)
            .isolated(3)
            .build()
            .affine(1, 0.1);
    SparseMatrix matrix = seed % 2 == 0 ? base : base.times(base);
    SparseFactor factor = Elimination.of(matrix).cholesky(matrix);
    int[] nodes = random.ints(40 * seed, 0, matrix.size()).toArray();
    Matrix solved = Matrix.tabulate(matrix.size(), nodes.length, (i, j) -> i == nodes[j] ? 1 : 0);
    factor.solve(solved);
    assertThat(factor.inverseAmong(nodes).toArray())
        .containsExactly(solved.selectRows(nodes).toArray(), within(1e-9));
  }
}
