package dev.whittle.inference.local;

import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.space.Barrier;
import dev.whittle.space.Embedding;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns the hyperparameters of full resolution from a sketch of cells. */
public final class LocalLearner {
  /** How many probes a round of learning takes, and how many neighbours for each. */
  private record Effort(int probes, int neighbours) {}

  private static final Effort ROUGH = new Effort(4000, 24);
  private static final Effort FINE = new Effort(16_000, 40);

  /** Below this many cells, more than one plain kernel cannot be learnt reliably. */
  private static final int FEWEST_FOR_RICH_KERNEL = 500;

  private final Embedding embedding;
  private final List<Part> parts;
  private final Options options;
  private final Progress progress;

  /** Null until a plain kernel has shown that the variance varies. */
  private @Nullable Liveliness liveliness;

  /**
   * What the user chose.
   *
   * @param stationary whether to keep to one kernel, the same in every place and direction
   * @param barrier what no cell is conditioned across
   */
  public record Options(
      Learning learning, Mean mean, boolean stationary, @Nullable Barrier barrier) {}

  /** The cells of one field. */
  private record Part(CellTable cells, Totals totals) {}

  private LocalLearner(
      Embedding embedding, List<CellSketch> sketches, Options options, Progress progress) {
    this.embedding = embedding;
    this.parts =
        sketches.stream().map(sketch -> new Part(sketch.cells(), sketch.totals())).toList();
    this.options = options;
    this.progress = progress;
  }

  /** Learns what is not given, for independent fields that share a kernel. */
  public static Optimum learn(
      Embedding embedding, List<CellSketch> sketches, Options options, Progress progress) {
    return new LocalLearner(embedding, sketches, options, progress).learn();
  }

  /** A quick estimate of one plain kernel. */
  public static Hyperparameters roughly(Embedding embedding, CellSketch sketch, Options options) {
    LocalLearner learner = new LocalLearner(embedding, List.of(sketch), options, Progress.SILENT);
    LocalSearch plain = learner.plainSearch();
    return plain.search().free().isEmpty()
        ? plain.guess()
        : learner.learn(plain.search(), plain.guess(), ROUGH, false).hyperparameters();
  }

  private LocalSearch plainSearch() {
    return LocalSearch.of(
        embedding, parts.get(0).cells(), parts.get(0).totals(), options.mean(), options.learning());
  }

  /** Each round of learning finds its neighbours by the length scales of the one before. */
  private Optimum learn() {
    LocalSearch plain = plainSearch();
    if (plain.search().free().isEmpty()) {
      return Optimum.given(plain.guess());
    }
    boolean warm = options.learning().start().isPresent();
    Effort last = options.learning().provisional() ? ROUGH : FINE;
    Hyperparameters rough =
        warm ? plain.guess() : learn(plain.search(), plain.guess(), ROUGH, false).hyperparameters();
    if (warm ? !rough.others().containsKey(LocalKernel.LARGE_VARIANCE) : !wantsRichKernel()) {
      return learn(plain.search(), rough, last, false);
    }
    LocalSearch rich = plain.enriched(rough);
    if (!warm) {
      LocalKernel kernel = LocalKernel.of(embedding, rough);
      Part first = parts.get(0);
      liveliness =
          parts.size() > 1
              ? null
              : likelihood(first, CellTree.measuring(first.cells(), kernel.metric()), ROUGH, false)
                  .liveliness(kernel)
                  .orElse(null);
      rough = learn(rich.search(), rich.guess(), ROUGH, true).hyperparameters();
    }
    Optimum fine = learn(rich.search(), rough, last, true);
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
    // Stop when a step gains under 1 nat: a likelihood from a sample of probes is no more precise.
    double precision = parts.get(0).cells().count() > effort.probes() ? 1 : 0.05;
    return search.run(
        likelihoods,
        (likelihood, values) -> {
          LocalKernel kernel = first.with(values);
          VecchiaLikelihood.Value value = likelihood.at(kernel);
          return new Maximizer.Evaluation(
              value.logLikelihood(),
              precision,
              () -> likelihood.slope(kernel, value.trend(), search.free()));
        },
        start,
        progress);
  }

  private VecchiaLikelihood likelihood(Part part, CellTree tree, Effort effort, boolean inHoles) {
    CellTable cells = part.cells();
    NeighbourRule rule = NeighbourRule.of(effort.neighbours(), cells, tree);
    return new VecchiaLikelihood(
        cells,
        part.totals(),
        options.mean(),
        Probes.choose(cells, tree, rule, effort.probes(), inHoles, options.barrier()),
        liveliness);
  }
}
