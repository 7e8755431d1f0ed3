package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Durations;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Pass;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.learn.SeriesLearner;
import dev.whittle.inference.series.solve.Steps;
import dev.whittle.io.Failures;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.series.SeriesPass;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import dev.whittle.table.Zones;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles whether a model is a sum of parts over time, and which cycles it has. A graph or a mesh
 * at full resolution is such a sum unless the options describe one kernel. Elsewhere it takes
 * cycles, replicates, or places that are observed again and again.
 */
public final class TimeChooser {
  private static final Map<Double, String> USUAL =
      new TreeMap<>(Map.of(1.0, "a day", 7.0, "a week", Durations.YEAR, "a year"));

  /** Places are sites if each has this many cells on average. */
  private static final int REPEATS = 4;

  /**
   * Unless parts are asked for, more rows than this are left to the solvers that keep them on the
   * executors.
   */
  private static final long MOST_ROWS = 5_000_000;

  /** Places that never repeat are searched for cycles only up to this many. */
  private static final int MOST_SCATTERED = 300_000;

  /** The options of solvers that have no parts. */
  private static final List<Option<?>> OF_OTHERS =
      List.of(BasisOptions.BARRIER, SolverOptions.INDUCING, ObservationOptions.DERIVATIVES);

  /** The options that choose a solver with one kernel, unless parts are certain. */
  private static final List<Option<?>> OF_ONE_KERNEL =
      List.of(
          SolverOptions.STATIONARY,
          SolverOptions.NEIGHBOURS,
          SolverOptions.CELLS,
          SolverOptions.SOLVER);

  private final BoundTable rows;
  private final Settings settings;
  private final Progress progress;

  /**
   * What was settled.
   *
   * @param rows under their domain and design
   * @param start values from which learning may go on
   * @param weighed whether the domain's rivals have been weighed already
   */
  public record Choice(BoundTable rows, Optional<Hyperparameters> start, boolean weighed) {}

  private TimeChooser(BoundTable rows, Settings settings, Progress progress) {
    this.rows = rows;
    this.settings = settings;
    this.progress = progress;
  }

  /** Looks at the rows, if the options leave anything open. */
  public static Choice settle(BoundTable rows, Settings settings, Progress progress) {
    return new TimeChooser(rows, settings, progress).settle();
  }

  private Choice settle() {
    Choice plain = new Choice(rows, Optional.empty(), false);
    Options options = settings.options();
    Optional<Option<?>> other = OF_OTHERS.stream().filter(options::has).findFirst();
    boolean asked = settings.asksForParts();
    if (!asked && !options.has(ObservationOptions.TIME)) {
      return plain;
    }
    boolean hasSites = rows.domain().sites().isPresent();
    if (asked && (other.isPresent() || !hasSites)) {
      throw new BadInputException(
          "Cycles and replicates %s. Leave out one or the other.",
          other
              .map(option -> "do not go with " + option.flag())
              .orElse(
                  "need a scalar field on the sphere, in Euclidean space, on a graph, or on a mesh"
                      + " at full resolution"));
    }
    boolean certain =
        asked || (settings.resolution() == Resolution.FULL && rows.domain().size().isPresent());
    Timeline timeline = rows.design().timeline();
    List<Double> open = options.has(KernelOptions.CYCLE) ? List.of() : candidates(timeline);
    if (!hasSites) {
      return plain;
    }
    Optional<Option<?>> obstacle =
        other.or(
            () ->
                certain
                    ? Optional.empty()
                    : OF_ONE_KERNEL.stream().filter(options::has).findFirst());
    if (obstacle.isPresent() || !settings.allowsParts()) {
      warnOfBarred(open, obstacle);
      return plain;
    }
    List<Double> given =
        timeline == null
            ? List.of()
            : settings
                .find(KernelOptions.CYCLE)
                .map(cycles -> cycles.forTimes(timeline.dated(), KernelOptions.CYCLE))
                .orElse(List.of());
    if (!certain && open.isEmpty() && settings.resolution() != Resolution.FULL) {
      return plain;
    }
    if (!certain
        && Failures.unwrapping(() -> rows.table().count())
            > Math.min(MOST_ROWS, SeriesPass.of(1).limit())) {
      warnOfUntried(open);
      return plain;
    }
    Zones zones =
        timeline == null || (given.isEmpty() && open.isEmpty())
            ? Zones.NONE
            : Failures.unwrapping(() -> timeline.zones(rows.table(), rows.reader()));
    BoundTable parted = with(rows, new TimeParts(given, zones));
    if (certain && open.isEmpty() && rows.domain().rivals(settings).isEmpty()) {
      return new Choice(parted, Optional.empty(), false);
    }
    return byEvidence(parted, open, certain).orElse(plain);
  }

  /**
   * The usual cycles of which the data span two. The last step counts, so 24 months span two years.
   */
  private static List<Double> candidates(@Nullable Timeline timeline) {
    return timeline == null || !timeline.dated()
        ? List.of()
        : USUAL.keySet().stream()
            .filter(period -> timeline.period().end() - timeline.period().start() >= 1.85 * period)
            .toList();
  }

  /**
   * Says that an option, or else a kernel that is given, keeps some usual cycles from being tried.
   */
  private void warnOfBarred(List<Double> open, Optional<Option<?>> obstacle) {
    if (!open.isEmpty()) {
      progress.warn(
          "The data span two cycles of %s, but no cycle was looked for, because %s. Forecasts will"
              + " miss any that there is. %s --cycle none silences this.",
          Objects.requireNonNull(USUAL.get(open.get(open.size() - 1))),
          obstacle
              .map(option -> option.flag() + " is given")
              .orElse("the options describe one kernel of space and time"),
          obstacle.filter(OF_OTHERS::contains).isPresent()
              ? "Leave that out to have one."
              : "Give --cycle with a period to have one.");
    }
  }

  private void warnOfUntried(List<Double> open) {
    if (!open.isEmpty()) {
      progress.warn(
          "There are too many rows to look for cycles unasked. If they have one, give --cycle.");
    }
  }

  private static BoundTable with(BoundTable rows, TimeParts parts) {
    Timeline timeline = rows.design().timeline();
    return rows.with(rows.design().with(timeline == null ? null : timeline.unbounded(), parts));
  }

  private Optional<Choice> byEvidence(BoundTable parted, List<Double> open, boolean certain) {
    Design design = parted.design();
    SeriesSketch sketch =
        Pass.run(
                parted.observations(design.isIterated(settings)), SeriesPass.of(1), Progress.SILENT)
            .summary();
    Series series = sketch.series();
    boolean full = settings.resolution() == Resolution.FULL;
    boolean repeats = series.count() >= REPEATS * series.sites().count();
    boolean anyway = certain || (repeats && full);
    List<Double> tried = open.stream().filter(period -> series.resolves(period)).toList();
    if (!anyway && !repeats && series.count() > MOST_SCATTERED) {
      warnOfUntried(tried);
      return Optional.empty();
    }
    Deque<Domain.Variant> rivals =
        new ArrayDeque<>(full ? parted.domain().rivals(settings) : List.of());
    if ((tried.isEmpty() && rivals.isEmpty())
        || sketch.totals().variance() == 0
        || sketch.totals().redundantCovariate().isPresent()) {
      return Optional.of(new Choice(parted, Optional.empty(), false)).filter(choice -> anyway);
    }

    // Counts and classes are looked at as plain numbers, and a basis as its whole space. What is
    // given does not apply to those.
    boolean direct = full && !design.isIterated(settings);
    Domain domain = parted.domain();
    SeriesLearner learner =
        new SeriesLearner(
            domain.sites().orElseThrow(),
            List.of(sketch),
            settings.mean(),
            direct ? settings.learning() : Learning.given(Map.of()),
            progress.warningsOnly());
    TimeParts parts = Objects.requireNonNull(design.parts());
    List<Double> cycles = parts.cycles();
    SeriesLearner.Learnt best = learner.roughly(cycles, Optional.empty());
    while (!rivals.isEmpty()) {
      Domain.Variant rival = rivals.remove();
      SeriesLearner challenger = learner.in(rival.domain().sites().orElseThrow());
      SeriesLearner.Learnt learnt = challenger.roughly(cycles, Optional.of(best.values()));
      if (learnt.beats(best)) {
        Rivalry.announce(rival, learnt.gainOver(best), progress);
        domain = rival.domain();
        rivals = new ArrayDeque<>(domain.rivals(settings));
        learner = challenger;
        best = learnt;
      }
    }
    for (double period : tried) {
      List<Double> more = Stream.concat(cycles.stream(), Stream.of(period)).toList();
      SeriesLearner.Learnt learnt = learner.roughly(more, Optional.of(best.values()));
      boolean kept = learnt.beats(best);
      reportCycle(period, kept, learnt.gainOver(best));
      cycles = kept ? more : cycles;
      best = kept ? learnt : best;
    }
    if (!anyway
        && (cycles.isEmpty() || !affords(domain, series, SeriesKernel.of(best.values(), cycles)))) {
      return Optional.empty();
    }
    BoundTable chosen = new BoundTable(parted.table(), domain, design, parted.reading());
    return Optional.of(
        new Choice(
            with(chosen, new TimeParts(cycles, parts.zones())),
            Optional.of(best.values()).filter(values -> direct),
            full));
  }

  private void reportCycle(double period, boolean kept, double gain) {
    progress.info(
        "%s a cycle of %s, which gains %.0f in log score.",
        kept ? "Keeping" : "Leaving out", Objects.requireNonNull(USUAL.get(period)), gain);
  }

  /** Scattered places at scattered times may need more steps than can be afforded. */
  private boolean affords(Domain domain, Series series, SeriesKernel kernel) {
    double cost =
        domain
            .sites()
            .orElseThrow()
            .kernel(kernel.parts().get(0).shape())
            .over(series.sites())
            .cost();
    boolean enough = Steps.of(series, cost, null).suffice(kernel);
    if (!enough) {
      progress.warn(
          "The data have a cycle, but are scattered too finely in space and time to solve for it"
              + " unasked, so forecasts will miss it. To have it, give --cycle.");
    }
    return enough;
  }
}
