package dev.whittle.inference.series.learn;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.site.SiteSpace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Which parts a model has, where the learning of each parameter starts, and how far it may go. */
final class SeriesSearch {
  /** A slow part needs this many cells, and steps, to be told from the others. */
  private static final int FEWEST_CELLS = 400;

  private static final int FEWEST_STEPS = 16;

  /**
   * Unless the user has a prior, each logarithm has a normal one of this sd around its guess. It
   * matters only to few data.
   */
  private static final double VAGUE = 2.5;

  /**
   * A field may end about this many times as long along an axis as across it, or the square of that
   * as short. Far beyond that, places that differ only along the axis would merge.
   */
  private static final double STRETCH = 2.5;

  private final Learning learning;
  private final List<SiteSpace.Range> ranges = new ArrayList<>();

  /**
   * The search for a model with some cycles.
   *
   * @param smoothness its value if it is not learnt, or else a guess
   * @param rough the values of an earlier search, if each field may now be longer along some axes
   *     than others
   */
  SeriesSearch(
      SiteSpace space,
      SeriesSketch sketch,
      Mean mean,
      Learning learning,
      List<Double> periods,
      double smoothness,
      Optional<Hyperparameters> rough) {
    this.learning = learning;
    Series series = sketch.series();
    Hyperparameters whole = Search.guess(sketch.totals(), mean, 1);
    // This refuses data that do not vary.
    Search.of(learning, sketch.totals(), mean, 1, 1);
    double step = series.step();
    double span = series.span();
    add("", Parameter.NU, smoothness, smoothness, smoothness);
    add("", Parameter.NOISE, 1e-5 * whole.noise(), whole.noise() / 2, 100 * whole.noise());
    List<SiteSpace.Range> shape = space.ranges(series.sites(), smoothness);
    boolean stretches =
        !learning.isGiven(Parameter.LENGTHSCALE)
            && shape.stream().anyMatch(range -> !range.parameter().part().isEmpty());
    double variance = whole.kernel().variance();
    for (String part : Part.names(periods.size())) {
      if (part.equals(Part.SLOW) && !wantsSlowPart(series, span / step)) {
        continue;
      }
      Parameter length = Part.key(part, Parameter.LENGTHSCALE);
      Optional<Double> before =
          rough
              .filter(old -> stretches && old.parameters().contains(length))
              .map(old -> old.get(length));
      shape.forEach(range -> addShape(part, range, before));
      add(part, Parameter.VARIANCE, 1e-7 * variance, variance / 5, 30 * variance);
      if (space.isFinite()
          && !(part.equals(Part.PASSING) && learning.isGiven(Parameter.VARIANCE))) {
        add(part, Part.OWN, 1e-7 * variance, variance / 20, 30 * variance);
      }
      if (part.equals(Part.PASSING) && span > 0) {
        add(part, Parameter.TIMESCALE, step / 30, Math.min(2 * step, span), span);
      } else if (part.equals(Part.SLOW)) {
        add(
            part,
            Parameter.TIMESCALE,
            step / 2,
            Math.min(20 * step, span / 4),
            Math.max(step, span));
      }
    }
    for (int k = 0; k < periods.size(); k++) {
      add(
          Part.cycle(k),
          Parameter.TIMESCALE,
          periods.get(k) / 100,
          periods.get(k) / 8,
          periods.get(k));
    }
  }

  /** A variance or a scale that is given for the passing part describes all that passes. */
  private boolean wantsSlowPart(Series series, double steps) {
    Hyperparameters start = learning.start().orElse(null);
    Parameter slow = Part.key(Part.SLOW, Parameter.VARIANCE);
    if (start != null) {
      return start.others().containsKey(slow);
    }
    return learning.isGiven(slow)
        || (series.count() >= FEWEST_CELLS
            && steps >= FEWEST_STEPS
            && !learning.isGiven(Parameter.VARIANCE)
            && !learning.isGiven(Parameter.TIMESCALE));
  }

  /**
   * A smoothness or a length that is given for the passing part holds in every direction, and the
   * smoothness for every part.
   */
  private void addShape(String part, SiteSpace.Range range, Optional<Double> rough) {
    Parameter plain = range.parameter();
    if (plain.kind() == Parameter.Kind.LENGTHSCALE && rough.isPresent()) {
      double length = rough.get();
      double root = Math.sqrt(STRETCH);
      boolean axis = !plain.part().isEmpty();
      add(part, plain, length / (axis ? STRETCH : root), length, length * (axis ? root : STRETCH));
    } else if (plain.equals(Parameter.LENGTHSCALE)
        || (plain.part().isEmpty() && !learning.isGiven(plain))) {
      add(part, plain, range.lowest(), range.guess(), range.highest());
    }
  }

  private void add(String part, Parameter plain, double lowest, double guess, double highest) {
    Parameter parameter = Part.key(part, plain);
    ranges.removeIf(range -> range.parameter().equals(parameter));
    ranges.add(new SiteSpace.Range(parameter, lowest, guess, highest));
  }

  private Hyperparameters values(ToDoubleFunction<SiteSpace.Range> value) {
    return Hyperparameters.of(parameter -> 1)
        .with(
            ranges.stream()
                .collect(Collectors.toMap(SiteSpace.Range::parameter, value::applyAsDouble)));
  }

  /** The start: some earlier values where they have the parameter, and else the guess. */
  Hyperparameters start(Optional<Hyperparameters> earlier) {
    return values(
            range -> {
              Parameter parameter = range.parameter();
              Hyperprior prior = learning.priors().get(parameter);
              double usual = prior == null ? range.guess() : prior.median();
              double value =
                  earlier
                      .filter(old -> old.parameters().contains(parameter))
                      .map(old -> old.get(parameter))
                      .orElse(usual);
              return Math.max(range.lowest(), Math.min(range.highest(), value));
            })
        .with(learning.given());
  }

  Search search() {
    List<SiteSpace.Range> free =
        ranges.stream()
            .filter(
                range -> range.lowest() < range.highest() && !learning.isGiven(range.parameter()))
            .toList();
    Map<Parameter, Hyperprior> priors = new HashMap<>();
    free.forEach(range -> priors.put(range.parameter(), new Hyperprior(range.guess(), VAGUE)));
    priors.putAll(learning.priors());
    return new Search(
        free.stream().map(SiteSpace.Range::parameter).toList(),
        values(SiteSpace.Range::lowest),
        values(SiteSpace.Range::highest),
        learning.withPriors(priors));
  }
}
