package dev.whittle.inference.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScaleGainsTest {
  @Test
  void eachScaleGetsTheLevelAtWhichItsIntervalsCover() {
    Random random = new Random(1);
    ScaleGains gains =
        ScaleGains.of(
            IntStream.range(0, 20_000)
                .mapToObj(
                    i ->
                        new ScaleGains.Test(
                            1.0 / (1 + i), (i < 1200 ? 3 : 1) * Math.pow(random.nextGaussian(), 2)))
                .toList());
    assertThat(gains.at(10)).isCloseTo(3, within(0.7));
    assertThat(gains.at(1e-9)).isCloseTo(1, within(0.07));
    assertThat(gains.at(1.0 / 1300)).isStrictlyBetween(gains.at(1e-9), gains.at(1.0 / 800));
    assertThat(ScaleGains.of(List.of(new ScaleGains.Test(1, 9))).at(1)).isZero();
  }
}
