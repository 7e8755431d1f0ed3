package dev.whittle.space.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Truncation;
import dev.whittle.space.edge.HodgePairs.Family;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class HodgePairsTest {
  /** A filled triangle, on which the gradients and the curl all have the eigenvalue 3. */
  private static final Complex TRIANGLE =
      new Complex(3, new int[][] {{0, 1}, {2, 1}, {2, 0}}, new int[][] {{0, 1, 2}});

  /** The same with a hollow one beside it, which has all three families. */
  private static final Complex KITE =
      new Complex(4, new int[][] {{0, 1}, {2, 1}, {2, 0}, {1, 3}, {3, 2}}, new int[][] {{0, 1, 2}});

  @Test
  void familiesAreWhatTheyAreNamedEvenWhenTied() {
    assertThat(HodgePairs.of(TRIANGLE, 1).families()).hasSize(3).containsOnlyOnce(Family.CURL);
    assertThat(HodgePairs.of(KITE, 5).families()).contains(Family.values());
    for (Complex complex : List.of(TRIANGLE, KITE)) {
      HodgePairs pairs = HodgePairs.of(complex, complex.edgeCount());
      for (int j = 0; j < complex.edgeCount(); j++) {
        double[] flow = pairs.functions().columnToArray(j);
        double[] inflow = new double[4];
        for (int e = 0; e < flow.length; e++) {
          inflow[complex.edge(e)[0]] -= flow[e];
          inflow[complex.edge(e)[1]] += flow[e];
        }
        double energy = pairs.eigenvalues()[j] * flow.length;
        Family family = pairs.families().get(j);
        assertThat(Matrix.column(inflow).squaredNorm(0))
            .isCloseTo(family == Family.GRADIENT ? energy : 0, within(1e-9));
        assertThat(Math.pow(flow[0] - flow[1] + flow[2], 2))
            .isCloseTo(family == Family.CURL ? energy : 0, within(1e-9));
      }
    }
  }

  @Test
  void aReversedEdgeFlipsEveryFunction() {
    Matrix both =
        new EdgeSpace(TRIANGLE, false).basis(Truncation.DEFAULT).features(Points.of(2, 0, 1, 1, 0));
    assertThat(both.columnToArray(0))
        .containsExactly(Arrays.stream(both.columnToArray(1)).map(v -> -v).toArray(), within(0.0));
  }

  @Test
  void storedPairsComeBackOnTheirOwnComplexOnly() {
    HodgePairs pairs = HodgePairs.of(KITE, 5);
    NamedArrays arrays = new NamedArrays();
    pairs.store(arrays);
    HodgePairs back = HodgePairs.restore(arrays, KITE);
    assertThat(back.eigenvalues()).isEqualTo(pairs.eigenvalues());
    assertThat(back.families()).isEqualTo(pairs.families());
    assertThat(back.functions().toArray()).isEqualTo(pairs.functions().toArray());
    assertThatThrownBy(() -> HodgePairs.restore(arrays, TRIANGLE)).hasMessageContaining("damaged");
  }
}
