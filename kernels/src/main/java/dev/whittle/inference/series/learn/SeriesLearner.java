package dev.whittle.inference.series.learn;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.site.Patches;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns the hyperparameters of the model over time, and weighs the evidence for its cycles. Not
 * thread-safe.
 */
public final class SeriesLearner {
  /** How many trials a search takes, and the nats to which a likelihood from so many is precise. */
  private record Effort(int trials, double precision) {}

  private static final Effort ROUGH = new Effort(2000, 2);
  private static final Effort FINE = new Effort(8000, 1);

  /**
   * The patches that have trials. In a finite space each costs a sparse solve for every length
   * scale.
   */
  private static final int FINITE_PATCHES = 8;

  private static final int PATCHES = 16;

  /** Evidence must gain this many nats, and this many of its standard errors. */
  private static final double LEAST_GAIN = 5;

  private static final double LEAST_ERRORS = 2.5;

  private final SiteSpace space;
  private final List<Data> fields;
  private final Mean mean;
  private final Learning learning;
  private final Progress progress;

  /** The data of one field. */
  private record Data(
      SeriesSketch sketch, Trials trials, Function<Hyperparameters, IntFunction<Matrix>> family) {
    static Data of(SiteSpace space, SeriesSketch sketch, Trials trials) {
      return new Data(
          sketch,
          trials,
          space.family(trials.patches().stream().map(sketch.series().sites()::select).toList()));
    }
  }

  /**
   * Where a search ended.
   *
   * @param terms the likelihood of all the trials there, in the tables of {@link
   *     TrialLikelihood.Value}
   */
  public record Learnt(Optimum optimum, double[] terms) {
    public Hyperparameters values() {
      return optimum.hyperparameters();
    }

    /** The nats by which it is likelier than another on the same cells. */
    public double gainOver(Learnt other) {
      return Arrays.stream(terms).sum() - Arrays.stream(other.terms).sum();
    }

    /**
     * Whether that gain is more than chance, in the stretches of time and in the sites that it
     * rests on.
     */
    public boolean beats(Learnt other) {
      int groups = TrialLikelihood.GROUPS;
      double[] byTime = new double[groups];
      double[] bySite = new double[groups];
      for (int k = 0; k < terms.length; k++) {
        byTime[k / groups % groups] += terms[k] - other.terms[k];
        bySite[k % groups] += terms[k] - other.terms[k];
      }
      return gainOver(other)
          > Math.max(LEAST_GAIN, LEAST_ERRORS * Math.max(error(byTime), error(bySite)));
    }

    /** The standard error of the sum of those groups that have trials. */
    private static double error(double[] groups) {
      double[] present = Arrays.stream(groups).filter(gain -> gain != 0).toArray();
      double mean = Arrays.stream(present).average().orElse(0);
      return Math.sqrt(
          Arrays.stream(present).map(gain -> (gain - mean) * (gain - mean)).sum()
              * present.length
              / Math.max(1, present.length - 1));
    }
  }

  /** A learner for independent fields that share a kernel. */
  public SeriesLearner(
      SiteSpace space,
      List<SeriesSketch> sketches,
      Mean mean,
      Learning learning,
      Progress progress) {
    this.space = space;
    this.mean = mean;
    this.learning = learning;
    this.progress = progress;
    this.fields =
        sketches.stream()
            .map(
                sketch -> {
                  Series series = sketch.series();
                  Trials trials =
                      Trials.choose(
                          series,
                          Patches.of(space, series.sites()),
                          space.isFinite() ? FINITE_PATCHES : PATCHES,
                          FINE.trials / sketches.size());
                  return Data.of(space, sketch, trials);
                })
            .toList();
  }

  private SeriesLearner(SeriesLearner other, SiteSpace space) {
    this.space = space;
    this.mean = other.mean;
    this.learning = other.learning;
    this.progress = other.progress;
    this.fields =
        other.fields.stream().map(data -> Data.of(space, data.sketch, data.trials)).toList();
  }

  /**
   * A learner with the same trials in another form of the space, so that their evidence can be
   * compared.
   */
  public SeriesLearner in(SiteSpace other) {
    return new SeriesLearner(this, other);
  }

  /** Learns what is not given, for cycles of these periods. */
  public Optimum learn(List<Double> periods) {
    Hyperparameters rough =
        learning.start().orElseGet(() -> roughly(periods, Optional.empty()).values());
    SeriesSearch ranges = search(periods, rough.kernel().nu(), Optional.of(rough));
    Optimum fine = climb(periods, ranges, Optional.of(rough), FINE);
    // The parts cover for each other, so a parameter at an edge is no cause for doubt.
    return new Optimum(fine.hyperparameters(), fine.evaluations(), fine.converged(), List.of());
  }

  /**
   * A quick estimate, from some earlier one. Without any, it raises a whole smoothness while that
   * helps.
   */
  public Learnt roughly(List<Double> periods, Optional<Hyperparameters> earlier) {
    Learnt best = roughly(periods, smoothness(earlier), earlier);
    if (earlier.isPresent() || learning.isGiven(Parameter.NU)) {
      return best;
    }
    for (double nu : space.smoothnesses().stream().skip(1).toList()) {
      try {
        Learnt next = roughly(periods, nu, Optional.of(best.values()));
        if (next.gainOver(best) < LEAST_GAIN) {
          break;
        }
        best = next;
      } catch (BadInputException e) {
        MarkovField.warnOfUntried(nu, e, progress);
        break;
      }
    }
    return best;
  }

  private double smoothness(Optional<Hyperparameters> earlier) {
    return learning
        .given()
        .getOrDefault(Parameter.NU, earlier.map(values -> values.kernel().nu()).orElse(1.0));
  }

  private SeriesSearch search(
      List<Double> periods, double smoothness, Optional<Hyperparameters> rough) {
    return new SeriesSearch(
        space, fields.get(0).sketch, mean, learning, periods, smoothness, rough);
  }

  private List<TrialLikelihood> likelihoods(SeriesKernel first, int trials) {
    return fields.stream()
        .map(
            data ->
                new TrialLikelihood(
                    data.sketch,
                    data.trials.thinned(trials / fields.size()),
                    data.family,
                    mean,
                    first))
        .toList();
  }

  private Learnt roughly(
      List<Double> periods, double smoothness, Optional<Hyperparameters> earlier) {
    Optimum optimum = climb(periods, search(periods, smoothness, Optional.empty()), earlier, ROUGH);
    SeriesKernel kernel = SeriesKernel.of(optimum.hyperparameters(), periods);
    return new Learnt(
        optimum,
        likelihoods(kernel, FINE.trials).stream()
            .flatMapToDouble(likelihood -> Arrays.stream(likelihood.at(kernel).terms()))
            .toArray());
  }

  private Optimum climb(
      List<Double> periods, SeriesSearch ranges, Optional<Hyperparameters> earlier, Effort effort) {
    Search search = ranges.search();
    Hyperparameters start = ranges.start(earlier);
    return search.run(
        likelihoods(SeriesKernel.of(start, periods), effort.trials),
        (likelihood, values) -> {
          SeriesKernel kernel = SeriesKernel.of(values, periods);
          TrialLikelihood.Value value = likelihood.at(kernel);
          return new Maximizer.Evaluation(
              value.total(),
              effort.precision,
              () -> likelihood.slope(kernel, periods, value.trend(), search.free()));
        },
        start,
        progress);
  }

  /**
   * The kernel, if so much is given that nothing is learnt: the basic hyperparameters, each part's
   * variance, and each time scale. A part then has the passing part's shape, and no share of its
   * own, unless those are given too.
   */
  public static Optional<Hyperparameters> given(Learning learning, int cycles, boolean timed) {
    boolean whole =
        Stream.of(
                Parameter.BASIC.stream(),
                Stream.of(Parameter.TIMESCALE).filter(scale -> timed),
                Stream.of(Part.key(Part.LASTING, Parameter.VARIANCE)),
                Stream.of(Part.key(Part.SLOW, Parameter.TIMESCALE))
                    .filter(scale -> learning.isGiven(Part.key(Part.SLOW, Parameter.VARIANCE))),
                IntStream.range(0, cycles)
                    .mapToObj(Part::cycle)
                    .flatMap(
                        name ->
                            Stream.of(
                                Part.key(name, Parameter.VARIANCE),
                                Part.key(name, Parameter.TIMESCALE))))
            .flatMap(parameters -> parameters)
            .allMatch(learning::isGiven);
    return whole
        ? Optional.of(Hyperparameters.of(parameter -> 1).with(learning.given()))
        : Optional.empty();
  }

  /** Every hyperparameter that a model with some cycles can have, besides the basic ones. */
  public static List<Parameter> parameters(SiteSpace space, int cycles) {
    List<Parameter> plain = new ArrayList<>(space.shape());
    plain.addAll(
        space.isFinite()
            ? List.of(Parameter.VARIANCE, Part.OWN, Parameter.TIMESCALE)
            : List.of(Parameter.VARIANCE, Parameter.TIMESCALE));
    return Part.names(cycles).stream()
        .flatMap(name -> plain.stream().map(parameter -> Part.key(name, parameter)))
        .filter(
            parameter ->
                !parameter.part().isEmpty()
                    && !parameter.equals(Part.key(Part.LASTING, Parameter.TIMESCALE)))
        .toList();
  }
}
