package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Slow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuggestTest {
  private static final String KERNEL = " --nu 1.5 --lengthscale 0.7 --variance 2 --noise 0.2";

  @TempDir Path folder;

  private Path model() {
    return folder.resolve("model");
  }

  private Path out() {
    return folder.resolve("out.csv");
  }

  private Path fit(int rows, String options) {
    Path train = Waves.write(folder.resolve("train.csv"), rows, 1);
    Run.ok("fit --input %s --output %s --overwrite " + options, train, model());
    return train;
  }

  private double[] suggest(String options, String column, Object... arguments) {
    Object[] all = Stream.concat(Stream.of(model(), out()), Stream.of(arguments)).toArray();
    Run.ok("suggest --model %s --overwrite --output %s " + options, all);
    return Run.column(out(), column);
  }

  private double meanVariance(Path model, Path candidates) {
    Path predicted = folder.resolve("predicted.csv");
    Run.ok("predict --model %s --input %s --overwrite --output %s", model, candidates, predicted);
    return Math.pow(Waves.rms(Run.column(predicted, "sd"), i -> 0), 2);
  }

  private void assertScoresAreTheFall(Path candidates, double percent) {
    double promised = Arrays.stream(suggest("--input %s --count 4", "score", candidates)).sum();
    assertThat(Run.column(out(), "rank")).containsExactly(1, 2, 3, 4);
    Path updated = folder.resolve("updated");
    Run.ok("update --model %s --input %s --output %s", model(), out(), updated);
    assertThat(promised)
        .isCloseTo(
            meanVariance(model(), candidates) - meanVariance(updated, candidates),
            withinPercentage(percent));
  }

  @ParameterizedTest
  @CsvSource({
    "--degree 8, 1e-4",
    "--degree 3 --inducing 30, 1e-3",
    "--degree 8 --solver distributed, 1e-4",
    "--resolution full, 3"
  })
  @Slow
  void theScoresAreTheFallInVarianceThatObservingBrings(String solver, double percent) {
    fit(25, "--value value " + solver + KERNEL);
    assertScoresAreTheFall(Waves.write(folder.resolve("candidates.csv"), 40, 2), percent);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--rank 30", "--resolution full"})
  void soTheyAreOnAGraph(String solver) {
    double[] nodes = IntStream.range(0, 60).asDoubleStream().toArray();
    Path edges =
        Run.csv(
            folder.resolve("edges.csv"),
            "source,target",
            nodes,
            Arrays.stream(nodes).map(n -> n + 1).toArray());
    Path rows =
        Run.csv(
            folder.resolve("rows.csv"),
            "node,value",
            new double[] {3, 9, 40},
            new double[] {1, 2, 0});
    Run.ok(
        "fit --graph %s --input %s --output %s --nu 2 --lengthscale 8 --variance 1 --noise 0.1 "
            + solver,
        edges,
        rows,
        model());
    assertScoresAreTheFall(
        Run.csv(folder.resolve("candidates.csv"), "node,value", nodes, nodes), 1e-4);
  }

  @Test
  void aPoolStandsForAGridByArea() {
    fit(25, "--value value --degree 6" + KERNEL);
    double coarse = suggest("--grid 6", "score")[0];
    assertThat(suggest("--grid 2", "score")[0]).isCloseTo(coarse, withinPercentage(15));
    assertThat(suggest("--random 2000", "score")[0]).isCloseTo(coarse, withinPercentage(15));
  }

  @Test
  void expectedImprovementIsItsClosedFormAtTheBestCandidate() {
    fit(25, "--value value --degree 6" + KERNEL);
    Path candidates = Waves.write(folder.resolve("candidates.csv"), 300, 2);
    meanVariance(model(), candidates);
    double[] mean = Run.column(folder.resolve("predicted.csv"), "mean");
    double[] sd = Run.column(folder.resolve("predicted.csv"), "sd");
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double lowest = Arrays.stream(mean).min().orElseThrow();
    DoubleUnaryOperator best =
        bar ->
            IntStream.range(0, mean.length)
                .mapToDouble(
                    i ->
                        (bar - mean[i]) * normal.cumulativeProbability((bar - mean[i]) / sd[i])
                            + sd[i] * normal.density((bar - mean[i]) / sd[i]))
                .max()
                .orElseThrow();
    assertThat(suggest("--input %s --criterion ei --minimize --count 3", "score", candidates)[0])
        .isCloseTo(best.applyAsDouble(lowest), within(1e-7));
    assertThat(Run.column(out(), "lon")).doesNotHaveDuplicates();
    assertThat(suggest("--input %s --criterion ei --minimize --best 277", "score", candidates)[0])
        .isCloseTo(best.applyAsDouble(277), within(1e-7));
  }

  @Test
  void thompsonTakesTheBestOfEachDrawAndNoSiteTwice() {
    fit(25, "--value value --degree 6" + KERNEL);
    Path draws = folder.resolve("draws.csv");
    Run.ok("sample --model %s --grid 60 --count 20 --seed 4 --output %s", model(), draws);
    double[] scores = suggest("--grid 60 --criterion thompson --count 20 --seed 4", "score");
    assertThat(scores).hasSize(18);
    assertThat(scores[0])
        .isEqualTo(Arrays.stream(Run.column(draws, "sample_1")).max().orElseThrow());
    double[] lon = Run.column(out(), "lon");
    double[] lat = Run.column(out(), "lat");
    assertThat(IntStream.range(0, 18).mapToObj(i -> List.of(lon[i], lat[i])))
        .doesNotHaveDuplicates();
  }

  @Test
  void aClassifierLooksWhereItIsUnsure() {
    fit(
        300,
        "--value zone --likelihood categorical --degree 3 --nu 3 --lengthscale 1 --variance 9");
    assertThat(Arrays.stream(suggest("--grid 10 --count 5", "mean")).average().orElseThrow())
        .isLessThan(0.7);
    Run.of("suggest --model %s --grid 10 --criterion ei --overwrite --output %s", model(), out())
        .assertRefused("no best value");
  }

  @ParameterizedTest
  @CsvSource({
    "--grid 30 --count 0, --count",
    "--grid 30 --minimize, --minimize",
    "--grid 30 --best 1, --best",
    "--grid 30 --random 5, exactly one",
    "--grid 30 --where lat>90, no usable candidates"
  })
  void badRequestsAreRefused(String options, String phrase) {
    fit(5, "--value value --degree 1" + KERNEL);
    Run.of("suggest --model %s --output %s " + options, model(), out()).assertRefused(phrase);
    assertThat(out()).doesNotExist();
  }
}
