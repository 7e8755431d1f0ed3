package dev.whittle.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each likelihood against plain sums over Commons Math's densities. */
class LikelihoodTest {
  private static double expect(double mean, double variance, DoubleUnaryOperator function) {
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    return IntStream.rangeClosed(-2400, 2400)
        .mapToDouble(
            k ->
                normal.density(k / 200.0)
                    * function.applyAsDouble(mean + Math.sqrt(variance) * k / 200)
                    / 200)
        .sum();
  }

  private static double poisson(double logRate, int count) {
    return new PoissonDistribution(null, Math.exp(logRate), 1e-12, 1000).logProbability(count);
  }

  /** A site has the value of the expected log likelihood, and its slopes in mean and variance. */
  private static void assertTouches(
      Site site, double mean, double variance, DoubleUnaryOperator log) {
    double weight = site.weights()[0];
    double gap = site.values()[0] - mean;
    double h = 1e-3;
    assertThat(site.logScale() + Normal.logDensity(gap, 1 / weight) - weight * variance / 2)
        .isCloseTo(expect(mean, variance, log), within(1e-6));
    assertThat(weight * gap)
        .isCloseTo(
            (expect(mean + h, variance, log) - expect(mean - h, variance, log)) / (2 * h),
            within(1e-5));
    assertThat(weight)
        .isCloseTo(
            (expect(mean, variance - h, log) - expect(mean, variance + h, log)) / h, within(2e-4));
  }

  @Property(tries = 15)
  void bernoulliHasItsIntegralsAtAnyVariance(
      @ForAll @DoubleRange(min = -8, max = 8) double mean,
      @ForAll @DoubleRange(min = 0.01, max = 400) double variance) {
    Belief belief = Belief.of(mean, variance, 1);
    double probability = expect(mean, variance, f -> 1 / (1 + Math.exp(-f)));
    double square = expect(mean, variance, f -> Math.pow(1 + Math.exp(-f), -2));
    assertThat(new Bernoulli().forecast(belief).probabilities())
        .containsExactly(new double[] {1 - probability, probability}, within(1e-6));
    assertThat(new Bernoulli().forecast(belief).sd())
        .isCloseTo(Math.sqrt(square - probability * probability), within(1e-5));
    assertThat(new Bernoulli().score(belief, 0).crps())
        .isCloseTo(probability * probability, within(1e-6));
    assertTouches(new Bernoulli().site(belief, 0), mean, variance, f -> -Math.log1p(Math.exp(f)));
    assertTouches(new Bernoulli().site(belief, 1), mean, variance, f -> -Math.log1p(Math.exp(-f)));
  }

  @Property(tries = 15)
  void twoOfSeveralClassesAreBernoulliInTheirDifference(
      @ForAll @DoubleRange(min = -4, max = 4) double mean,
      @ForAll @DoubleRange(min = 0.01, max = 6) double variance) {
    Belief belief =
        new Belief(
            new double[] {1, -60, 1 + mean}, new double[] {variance, 1, 2 * variance}, 1, false);
    Belief difference = Belief.of(mean, 3 * variance, 1);
    assertThat(new Categorical(3).forecast(belief).probabilities()[2])
        .isCloseTo(new Bernoulli().forecast(difference).mean(), within(0.006));
    Site site = new Categorical(3).site(belief, 2);
    Site binary = new Bernoulli().site(difference, 1);
    assertThat(site.weights()[0]).isCloseTo(binary.weights()[0], within(0.006));
    assertThat(site.weights()[2] * (site.values()[2] - 1 - mean))
        .isCloseTo(binary.weights()[0] * (binary.values()[0] - mean), within(0.006));
  }

  @ParameterizedTest
  @CsvSource({"0,0.5,0", "1,0.2,7", "-3,2,1", "3,0.01,15"})
  void poissonHasItsIntegrals(double mean, double variance, int count) {
    Belief belief = Belief.of(mean, variance, 1);
    double[] masses =
        IntStream.range(0, 60)
            .mapToDouble(k -> expect(mean, variance, f -> Math.exp(poisson(f, k))))
            .toArray();
    double crps = 0;
    double below = 0;
    for (int k = 0; k < masses.length; k++) {
      below += masses[k];
      crps += Math.pow(below - (k >= count ? 1 : 0), 2);
    }
    Score score = new Poisson().score(belief, count);
    assertThat(score.nlpd()).isCloseTo(-Math.log(masses[count]), within(1e-6));
    assertThat(score.crps()).isCloseTo(crps, withinPercentage(15));
    double rate = expect(mean, variance, Math::exp);
    assertThat(new Poisson().forecast(belief).sdTotal())
        .isCloseTo(
            Math.sqrt(rate + expect(mean, variance, f -> Math.exp(2 * f)) - rate * rate),
            within(1e-6));
    assertTouches(new Poisson().site(belief, count), mean, variance, f -> poisson(f, count));
  }

  @ParameterizedTest
  @CsvSource({"2.5,0.5", "4,-3", "4,40", "30,2", "1000,-1"})
  void studentTHasItsIntegrals(double df, double value) {
    TDistribution errors = new TDistribution(null, df);
    Score score = new StudentT(df, false).score(Belief.of(0, 0.6, 4), value);
    assertThat(score.nlpd())
        .isCloseTo(
            -Math.log(expect(0, 0.6, f -> errors.density((value - f) / 2) / 2)), within(1e-5));
    assertThat(Normal.cdf(score.z()))
        .isCloseTo(
            expect(0, 0.6, f -> errors.cumulativeProbability((value - f) / 2)), within(1e-6));
    double crps =
        IntStream.range(-20_000, 20_000)
            .mapToDouble(k -> (k + 0.5) / 100)
            .map(t -> Math.pow(errors.cumulativeProbability(t / 2) - (t > value ? 1 : 0), 2) / 100)
            .sum();
    assertThat(new StudentT(df, false).score(Belief.of(0, 0, 4), value).crps())
        .isCloseTo(crps, within(1e-4));
  }

  private static double learntDf(DoubleUnaryOperator quantile) {
    Likelihood likelihood = new StudentT(4, true);
    double[] evidence = likelihood.newEvidence();
    for (int k = 0; k < 5000; k++) {
      likelihood.gather(Belief.of(0, 0, 1), quantile.applyAsDouble((k + 0.5) / 5000), evidence);
    }
    return likelihood.learn(evidence).parameters().get(StudentT.DF);
  }

  @Test
  void tailsAreLearntOnlyAsHeavyAsTheErrorsThatAreKeptNeed() {
    assertThat(learntDf(Normal::quantile)).isCloseTo(100, within(0.1));
    assertThat(learntDf(new TDistribution(null, 30)::inverseCumulativeProbability))
        .isCloseTo(30, within(2.0));
    assertThat(learntDf(p -> p < 0.1 ? 8 : Normal.quantile((p - 0.1) / 0.9)))
        .isCloseTo(3, within(0.1));
    assertThat(learntDf(p -> p < 0.1 ? 80 : Normal.quantile((p - 0.1) / 0.9)))
        .isCloseTo(100, within(0.1));
  }
}
