package dev.whittle.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.space.Basis;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpacesTest {
  @ParameterizedTest
  @CsvSource({
    "circle, 1",
    "torus:3, 3",
    "sphere, 2",
    "sphere:2, 3",
    "tangent, 3",
    "projective:3, 4",
    "euclidean:2:0.5, 2",
    "hyperbolic:2, 3",
    "spd:3, 9",
    "SO:3, 9",
    "su:2, 8",
    "stiefel:4:2, 8",
    "grassmannian:5:2, 10",
    "hypercube:7, 7",
    "hamming:5:3, 5",
    "graphs:5, 10",
    "graph_classes:4, 6",
    "circle * euclidean:1, 2",
    "so:3*sphere/kernels, 11",
    "circle*circle/scales, 2"
  })
  void aShortFormGivesASpaceWithABasis(String text, int coordinates) {
    Space space = Spaces.parse(text);
    assertThat(space.coordinates()).isEqualTo(coordinates);
    Basis basis = space.basis(new Truncation(Truncation.Features.EIGEN, null, 100, 0));
    assertThat(basis.size()).isBetween(2, 100);
    assertThat(Arrays.stream(basis.features(space.randomPoints(2, new Random(1))).toArray()))
        .allMatch(Double::isFinite);
  }

  @ParameterizedTest
  @CsvSource({
    "klein, hamming:DIM:ALPHABET",
    "so, \"n\" is missing",
    "so:3:1, so:N",
    "so:x, not a number",
    "so:2.5, whole number",
    "so:1, from 2",
    "circle*, not known",
    "circle*circle/both, kernels"
  })
  void aMistakeIsExplained(String text, String phrase) {
    assertThatThrownBy(() -> Spaces.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--space " + text)
        .hasMessageContaining(phrase);
  }

  @Property(tries = 300, seed = "1")
  void anyTextGivesASpaceOrOneMessage(@ForAll long seed) {
    String[] words = {
      "so",
      "circle",
      "sphere",
      "euclidean",
      "hamming",
      "torus",
      ":",
      ":3",
      ":-1",
      ":1e999",
      ":0",
      "*",
      "/",
      "/scales",
      " "
    };
    Random random = new Random(seed);
    String text =
        random
            .ints(random.nextInt(5), 0, words.length)
            .mapToObj(w -> words[w])
            .collect(Collectors.joining());
    try {
      assertThat(Spaces.parse(text).coordinates()).isPositive();
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("--space " + text);
    }
  }
}
