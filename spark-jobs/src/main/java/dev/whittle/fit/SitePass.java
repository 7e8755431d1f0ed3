package dev.whittle.fit;

import dev.whittle.distributed.Pass;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.inference.likelihood.Site;
import dev.whittle.space.Mergeable;
import dev.whittle.space.Observations;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * One variational step's pass: each row becomes its Gaussian sites under the present beliefs, and
 * those go into a solver's own sketch.
 *
 * @param <S> that sketch
 * @param beliefs null before the first step
 * @param unseen whether the beliefs know nothing of these rows yet
 */
record SitePass<S extends Mergeable<S>>(
    Pass.Fold<S> fold,
    Likelihood likelihood,
    Beliefs.Shape shape,
    @Nullable Beliefs beliefs,
    boolean unseen)
    implements Pass.Fold<SitePass.Sites<S>> {

  /**
   * What a pass gathers.
   *
   * @param <S> the sketch of each field
   * @param logScale the sum of the sites' own
   * @param evidence what the likelihood needs to learn its parameters
   */
  record Sites<S extends Mergeable<S>>(List<S> sketches, double logScale, double[] evidence)
      implements Mergeable<Sites<S>> {
    @Override
    public Totals totals() {
      return sketches.get(0).totals();
    }

    @Override
    public Sites<S> plus(Sites<S> other) {
      return new Sites<>(
          IntStream.range(0, sketches.size())
              .mapToObj(c -> sketches.get(c).plus(other.sketches.get(c)))
              .toList(),
          logScale + other.logScale,
          MathArrays.ebeAdd(evidence, other.evidence));
    }

    @Override
    public Sites<S> times(double share) {
      return new Sites<>(
          sketches.stream().map(sketch -> sketch.times(share)).toList(),
          share * logScale,
          MathArrays.scale(share, evidence));
    }
  }

  @Override
  public Task<Sites<S>> newTask() {
    List<Task<S>> tasks = Stream.generate(fold::newTask).limit(likelihood.fields()).toList();
    double[] evidence = likelihood.newEvidence();
    double[] logScale = {0};
    return Task.of(
        block -> logScale[0] += add(block, tasks, evidence),
        () -> new Sites<>(tasks.stream().map(Task::finish).toList(), logScale[0], evidence));
  }

  @Override
  public Sites<S> merge(Sites<S> first, Sites<S> second) {
    return first.plus(second);
  }

  private double add(Observations block, List<Task<S>> tasks, double[] evidence) {
    IntFunction<Belief> present =
        beliefs == null || likelihood.isConjugate() ? null : beliefs.at(block);
    double[][] values = new double[tasks.size()][block.count()];
    double[][] weights = new double[tasks.size()][block.count()];
    double logScale = 0;
    for (int i = 0; i < block.count(); i++) {
      double value = block.values()[i];
      boolean derivative = shape.isDerivative(block.points(), i);
      Site site;
      if (present == null) {
        site = likelihood.firstSite(value, derivative);
      } else {
        // A belief that has not seen the row may be far from it, where a step would overshoot.
        Belief belief =
            unseen
                ? present.apply(i).given(likelihood.firstSite(value, derivative))
                : present.apply(i);
        site = likelihood.site(belief, value);
        likelihood.gather(belief, value, evidence);
      }
      double offset = shape.offset(likelihood, block.covariates(), i);
      for (int c = 0; c < values.length; c++) {
        values[c][i] = site.values()[c] - offset;
        weights[c][i] = site.weights()[c] * block.weight(i);
      }
      logScale += site.logScale();
    }
    for (int c = 0; c < values.length; c++) {
      tasks
          .get(c)
          .add(
              new Observations(
                  block.points(), values[c], weights[c], shape.covariates(block.covariates())));
    }
    return logScale;
  }
}
