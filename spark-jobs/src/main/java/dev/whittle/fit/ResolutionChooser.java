package dev.whittle.fit;

import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.Domain;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.LocalLearner;
import dev.whittle.io.Failures;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.solver.Settings;
import dev.whittle.space.Basis;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Totals;
import dev.whittle.space.Truncation;
import dev.whittle.table.ReadOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Settles {@code --resolution auto}: reduced rank where its basis can draw the data, and full
 * resolution otherwise.
 */
public final class ResolutionChooser {
  /**
   * The cells of the look at the data. On the globe they are about 100 km wide, a third of the
   * basis's detail.
   */
  private static final int SURVEY_CELLS = 100_000;

  /**
   * The data cover the space if no place is farther from them than this, in the space's own unit.
   */
  private static final double WIDEST_GAP = 0.15;

  private static final int GAP_PROBES = 5000;

  /** The variance beyond the basis may be this share of what the posterior leaves. */
  private static final double NEGLIGIBLE = 0.1;

  private ResolutionChooser() {}

  /** The settings with their resolution settled, which takes at most one pass over the rows. */
  public static Settings settle(
      Dataset<Row> table, Domain domain, Settings settings, Progress progress) {
    if (settings.resolution() != Resolution.AUTO) {
      return settings;
    }
    ResolutionChoice choice =
        byOptions(domain, settings)
            .orElseGet(
                () ->
                    byData(table, domain, settings.with(BasisOptions.RESOLUTION, Resolution.FULL)));
    progress.info(
        "Using --resolution %s, because %s.", OptionType.key(choice.resolution()), choice.reason());
    return settings.with(BasisOptions.RESOLUTION, choice.resolution());
  }

  private static Optional<ResolutionChoice> byOptions(Domain domain, Settings settings) {
    Options options = settings.options();
    List<Option<?>> ofBasis =
        List.of(
            BasisOptions.DEGREE,
            BasisOptions.RANK,
            BasisOptions.FEATURES,
            BasisOptions.SEED,
            SpaceOptions.SPECTRUM,
            SolverOptions.SOLVER,
            SolverOptions.INDUCING,
            SolverOptions.TIME_RANK,
            ObservationOptions.DERIVATIVES);
    Stream<Option<?>> ofNeighbours =
        OptionGroup.flatten(Catalog.FIT).stream()
            .filter(
                option ->
                    option
                        .scope()
                        .filter(Set.of(Scope.NEIGHBOURS, Scope.VARYING)::contains)
                        .isPresent());
    return ofBasis.stream()
        .filter(options::has)
        .filter(option -> !option.equals(SolverOptions.TIME_RANK) || !settings.asksForParts())
        .findFirst()
        .map(option -> ResolutionChoice.spectral(option.flag() + " is given"))
        .or(() -> domain.suitedResolution(settings))
        .or(
            () ->
                Optional.of(ResolutionChoice.full("--first-guess is given"))
                    .filter(guessed -> options.has(BlendOptions.FIRST_GUESS)))
        .or(
            () ->
                ofNeighbours
                    .filter(options::has)
                    .findFirst()
                    .map(option -> ResolutionChoice.full(option.flag() + " is given")))
        .or(
            () ->
                Optional.of(ResolutionChoice.full("it keeps every time"))
                    .filter(timed -> options.has(ObservationOptions.TIME)))
        .or(
            () ->
                Optional.of(ResolutionChoice.full("--replicates is given"))
                    .filter(replicated -> options.has(ObservationOptions.REPLICATES)));
  }

  private static ResolutionChoice byData(Dataset<Row> table, Domain domain, Settings settings) {
    Embedding embedding = domain.space().embedding().orElseThrow();
    Design design = Failures.unwrapping(() -> DesignFinder.find(table, domain, settings));
    Rows rows =
        new BoundTable(table, domain, design, ReadOptions.of(settings.options()))
            .observations(design.isIterated(settings));
    Pass.Fold<CellSketch> fold =
        Pass.Fold.of(
            () -> {
              CellSketch sketch = new CellSketch(embedding, SURVEY_CELLS);
              return Pass.Fold.Task.of(sketch::add, () -> sketch);
            });
    CellSketch cells = Pass.run(rows, fold, Progress.SILENT).summary();
    Basis basis = domain.space().basis(Truncation.DEFAULT);
    if (cells.count() < basis.size() || !covers(cells, domain.space(), embedding)) {
      return ResolutionChoice.full("the data leave gaps that a truncated basis fills badly");
    }
    if (cells.totals().variance() == 0 || cells.totals().redundantCovariate().isPresent()) {
      return ResolutionChoice.full("the data say nothing of their detail");
    }
    // Counts and classes are looked at as plain numbers, to which a given variance does not apply.
    Learning learning =
        design.response().family().hasNoise() ? settings.learning() : Learning.given(Map.of());
    Hyperparameters rough =
        LocalLearner.roughly(
            embedding, cells, new LocalLearner.Options(learning, settings.mean(), true, null));
    Totals totals = cells.totals();
    double left = rough.noise() * Math.min(totals.rows(), basis.size()) / totals.sumWeights();
    return new SpectralPrior(basis).omittedVariance(rough) <= NEGLIGIBLE * left
        ? ResolutionChoice.spectral(
            "the data cover the globe, and have no detail that the basis cannot draw")
        : ResolutionChoice.full("the data have finer detail than the usual basis can draw");
  }

  private static boolean covers(CellSketch cells, Space space, Embedding embedding) {
    double[] metric = DoubleArrays.filled(embedding.coordinates().size(), 1);
    CellTree tree = new CellTree(cells.cells().points(), metric);
    Points probes = embedding.embed(space.randomPoints(GAP_PROBES, new SplittableRandom(0)));
    return IntStream.range(0, probes.count())
        .allMatch(probe -> tree.hasWithin(probes, probe, WIDEST_GAP * WIDEST_GAP, 1));
  }
}
