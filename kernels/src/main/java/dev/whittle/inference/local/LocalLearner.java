package dev.whittle.inference.local;

import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.Trend;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Embedding;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits the local stage to a sketch of cells. */
public final class LocalLearner {
  /** How many probes a round of learning takes, and how many neighbours for each. */
  private record Effort(int probes, int neighbours) {}

  private static final Effort ROUGH = new Effort(4000, 24);
  private static final Effort FINE = new Effort(16_000, 40);
  private static final int FEWEST_NEIGHBOURS = 64;

  /** Below this many cells, more than one plain kernel cannot be learnt reliably. */
  private static final int FEWEST_FOR_RICH_KERNEL = 500;

  /** Neighbours are doubled while that moves predictions by this share of the prior sd. */
  private static final double ENOUGH = 0.003;

  /** Unless the model is stationary, they must also take this share off the variance. */
  private static final double ENOUGH_OF_VARIANCE = 0.03;

  private final Embedding embedding;
  private final List<Part> parts;
  private final Options options;
  private final Progress progress;

  /**
   * What the user chose.
   *
   * @param stationary whether to keep to one kernel, the same in every place and direction
   * @param neighbours how many cells a target is kriged from, or null for as many as matter
   */
  public record Options(
      Learning learning, Mean mean, boolean stationary, @Nullable Integer neighbours) {}

  /** The cells of one field. */
  private record Part(CellTable cells, double side, Totals totals) {}

  private LocalLearner(
      Embedding embedding, List<CellSketch> sketches, Options options, Progress progress) {
    this.embedding = embedding;
    this.parts =
        sketches.stream()
            .map(sketch -> new Part(sketch.cells(), sketch.side(), sketch.totals()))
            .toList();
    this.options = options;
    this.progress = progress;
  }

  /** The outcome of a fit. */
  public record Fit(LocalPosterior posterior, Optimum optimum, double logMarginalLikelihood) {}

  /** Learns what is not given, for independent fields that share a kernel. */
  public static List<Fit> fit(
      Embedding embedding, List<CellSketch> sketches, Options options, Progress progress) {
    LocalLearner learner = new LocalLearner(embedding, sketches, options, progress);
    Optimum optimum = learner.learn();
    try {
      return learner.parts.stream().map(part -> learner.condition(part, optimum)).toList();
    } catch (NotPositiveDefiniteException e) {
      throw optimum.hyperparameters().unsolvable().because(e);
    }
  }

  /** Each round of learning finds its neighbours by the length scales of the one before. */
  private Optimum learn() {
    Part first = parts.get(0);
    LocalSearch plain =
        LocalSearch.of(
            embedding, first.cells(), first.totals(), options.mean(), options.learning());
    if (plain.search().free().isEmpty()) {
      return Optimum.given(plain.guess());
    }
    boolean warm = options.learning().start().isPresent();
    Hyperparameters rough =
        warm ? plain.guess() : learn(plain.search(), plain.guess(), ROUGH, false).hyperparameters();
    if (warm ? !rough.others().containsKey(LocalKernel.LARGE_VARIANCE) : !wantsRichKernel()) {
      return learn(plain.search(), rough, FINE, false);
    }
    LocalSearch rich = plain.enriched(rough);
    if (!warm) {
      rough = learn(rich.search(), rich.guess(), ROUGH, true).hyperparameters();
    }
    Optimum fine = learn(rich.search(), rough, FINE, true);
    // Two fields cover for each other, so a parameter at an edge is no cause for doubt.
    return new Optimum(fine.hyperparameters(), fine.evaluations(), fine.converged(), List.of());
  }

  /** A length scale or variance that is given, or has a prior, describes the whole field. */
  private boolean wantsRichKernel() {
    Learning learning = options.learning();
    return !options.stationary()
        && parts.get(0).cells().count() >= FEWEST_FOR_RICH_KERNEL
        && Stream.of(Parameter.LENGTHSCALE, Parameter.VARIANCE, Parameter.TIMESCALE)
            .noneMatch(p -> learning.isGiven(p) || learning.priors().containsKey(p));
  }

  private Optimum learn(Search search, Hyperparameters start, Effort effort, boolean inHoles) {
    LocalKernel first = LocalKernel.of(embedding, start);
    List<VecchiaLikelihood> likelihoods =
        parts.stream()
            .map(
                part ->
                    likelihood(
                        part, CellTree.measuring(part.cells(), first.metric()), effort, inHoles))
            .toList();
    // Where the probes are only a sample, the last nat is noise.
    double precision = parts.get(0).cells().count() > effort.probes() ? 1 : 0.05;
    Optimum optimum =
        search.run(
            Search.Likelihood.sum(
                likelihoods,
                (likelihood, values) -> {
                  try {
                    LocalKernel kernel = first.with(values);
                    VecchiaLikelihood.Value value = likelihood.at(kernel);
                    return Optional.of(
                        new Maximizer.Evaluation(
                            value.logLikelihood(),
                            precision,
                            () -> likelihood.slope(kernel, value.trend(), search.free())));
                  } catch (NotPositiveDefiniteException e) {
                    return Optional.empty();
                  }
                }),
            start);
    progress.info("Learnt in %d steps: %s", optimum.evaluations(), optimum.hyperparameters());
    return optimum;
  }

  private VecchiaLikelihood likelihood(Part part, CellTree tree, Effort effort, boolean inHoles) {
    CellTable cells = part.cells();
    NeighbourRule rule = NeighbourRule.of(effort.neighbours(), cells, tree);
    return new VecchiaLikelihood(
        cells,
        part.totals(),
        options.mean(),
        Probes.choose(cells, tree, rule, effort.probes(), inHoles));
  }

  private Fit condition(Part part, Optimum optimum) {
    CellTable cells = part.cells();
    LocalKernel kernel = LocalKernel.of(embedding, optimum.hyperparameters());
    CellTree tree = CellTree.measuring(cells, kernel.metric());
    Effort effort = new Effort(FINE.probes(), FEWEST_NEIGHBOURS);
    VecchiaLikelihood likelihood = likelihood(part, tree, effort, false);
    Trend trend = likelihood.at(kernel).trend();
    VaryingVariance varying =
        options.stationary()
            ? VaryingVariance.NONE
            : VaryingVariance.learn(likelihood(part, tree, effort, true).trials(kernel, trend));
    Integer neighbours = options.neighbours();
    NeighbourRule rule =
        neighbours == null
            ? enoughNeighbours(kernel, cells, tree)
            : NeighbourRule.of(neighbours, cells, tree);
    Kriging kriging = new Kriging(kernel, trend, rule, varying);
    return new Fit(
        new LocalPosterior(kriging, cells, part.side()),
        optimum,
        likelihood.ofAllRows(kernel, trend));
  }

  /**
   * Doubles the neighbours while that still matters, as far as the size of the data makes
   * affordable.
   */
  private NeighbourRule enoughNeighbours(LocalKernel kernel, CellTable cells, CellTree tree) {
    int most = Math.min(1024, 4_000_000 / cells.count());
    NeighbourRule rule = NeighbourRule.of(FEWEST_NEIGHBOURS, cells, tree);
    while (2 * rule.count() <= most && rule.count() < 2 * cells.count()) {
      NeighbourRule doubled = NeighbourRule.of(2 * rule.count(), cells, tree);
      // By the tower property, the fall in variance is the mean square of the change in the mean.
      double variance = meanVariance(kernel, cells, tree, rule);
      double enough = options.stationary() ? 0 : ENOUGH_OF_VARIANCE * variance;
      if (variance - meanVariance(kernel, cells, tree, doubled)
          < Math.max(enough, ENOUGH * ENOUGH * kernel.variance())) {
        break;
      }
      rule = doubled;
    }
    return rule;
  }

  /** The average kriging variance of the last cells given those before them. */
  private static double meanVariance(
      LocalKernel kernel, CellTable cells, CellTree tree, NeighbourRule rule) {
    Neighbourhood system = new Neighbourhood(rule.capacity(), kernel);
    return IntStream.range(Math.max(0, cells.count() - 40), cells.count())
        .mapToDouble(
            i ->
                system
                    .solve(
                        kernel,
                        cells,
                        rule.neighbours(tree, cells.points(), i, i, -1),
                        cells.points(),
                        i)
                    .variance())
        .average()
        .orElseThrow();
  }
}
