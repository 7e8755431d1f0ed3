package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.design.Blend;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.blend.Calibration;
import dev.whittle.inference.blend.CorrelatedErrors;
import dev.whittle.inference.blend.PlatformCells;
import dev.whittle.inference.blend.RowCheck;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.io.Unit;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.Tables;
import dev.whittle.solver.Settings;
import dev.whittle.space.Points;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Covariate;
import dev.whittle.table.Response;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Blend} of some rows, and sets aside those that fail its check. */
public final class Blender {
  /** The name of the only platform, where the rows name none. */
  private static final String ALL = "all";

  /** A factor on the squared errors below this is worth a warning. */
  private static final double SHRUNK = 0.01;

  private final BoundTable rows;
  private final Settings settings;
  private final Progress progress;
  private final BlendTrend trend;

  /**
   * What a fit takes from outside its table, and gives back.
   *
   * @param guess the first guess, or null
   * @param guessUnits its unit, or null if that is not known
   * @param rejected is given the rows that the check sets aside, or null
   */
  public record Extras(
      @Nullable FirstGuess guess,
      @Nullable String guessUnits,
      @Nullable Consumer<Dataset<Row>> rejected) {
    public static final Extras NONE = new Extras(null, null, null);
  }

  public Blender(BoundTable rows, Settings settings, Progress progress) {
    this.rows = rows;
    this.settings = settings;
    this.progress = progress;
    this.trend = new BlendTrend(settings, progress);
  }

  /** Whether a model can be a blend: its values are a scalar on the globe, plus an error. */
  static boolean suits(Domain domain, Response response, Settings settings) {
    return domain.geography().isPresent()
        && domain.axes().isEmpty()
        && response.isDirect()
        && !settings.options().has(ObservationOptions.DERIVATIVES)
        && !settings.options().has(ObservationOptions.REPLICATES);
  }

  /**
   * The rows that are to be fitted, under a design that has their blend, its reference and its
   * constant.
   */
  public BoundTable blend(Extras extras) {
    Design design = trend.withGivenReference(rows.design());
    boolean several = design.platforms().isPresent();
    if (!suits(rows.domain(), design.response(), settings)) {
      if (extras.guess != null
          || extras.rejected != null
          || settings.options().has(BlendOptions.CHECK)) {
        throw new BadInputException(
            "--first-guess, --check and --rejected need a scalar field on the globe, with normal or"
                + " Student-t errors, and without --transform, --derivatives or --replicates. Give"
                + " a first guess as a column, with --offset.");
      }
      if (several) {
        progress.warn(
            "Each platform gets a bias, but all share one error factor. They get their own only for"
                + " a scalar field on the globe, with normal or Student-t errors.");
      }
      return rows.with(design);
    }
    FirstGuess guess = extras.guess;
    if (guess != null) {
      Unit.Change change =
          Unit.require(extras.guessUnits, rows.reader().units(), "The first guess");
      guess = guess.converted(change.scale(), change.shift());
    }
    double check =
        settings
            .find(BlendOptions.CHECK)
            .orElse(
                guess != null || several || extras.rejected != null
                    ? BlendOptions.USUAL_CHECK
                    : Double.POSITIVE_INFINITY);
    if (guess == null
        && !several
        && Double.isInfinite(check)
        && extras.rejected == null
        && !(learnsErrors() && statesErrors())) {
      return rows;
    }
    return calibrated(rows.with(design), names(), guess, check, extras.rejected, true);
  }

  /** The same for part of a model's rows, whose trend stays as it is. */
  public BoundTable blendAgain() {
    Blend blend = rows.design().blend();
    return blend.platforms().isEmpty()
        ? rows
        : calibrated(
            rows.with(rows.design().with(Blend.NONE)),
            blend.names(),
            guessOf(blend),
            blend.check(),
            null,
            false);
  }

  /** Rows that join a model, under its blend with their counts and places added. */
  public BoundTable screen() {
    Blend blend = rows.design().blend();
    if (rows.design().platforms().isPresent() && rows.reader().find(Role.PLATFORM).isEmpty()) {
      throw new BadInputException(
          "The model has several platforms, so new rows must name theirs. Give --platform one of:"
              + " %s.",
          String.join(", ", rows.design().platforms().orElseThrow().levels()));
    }
    if (blend.platforms().isEmpty()) {
      return rows;
    }
    BlendSurvey survey = new BlendSurvey(rows, blend.names(), guessOf(blend));
    PlatformCells cells = survey.cells(CellSketch.FINEST_SIDE);
    RowCheck check =
        Double.isInfinite(blend.check())
            ? null
            : survey.calibrate(cells, blend.check(), false).map(Calibration::check).orElse(null);
    CorrelatedErrors correlated =
        blend.correlated() == null
            ? null
            : blend
                .correlated()
                .reaching(
                    cells,
                    blend.platforms().stream().mapToDouble(Blend.Platform::squaredError).toArray());
    CheckedRows checked = survey.apply(check, blend.check());
    checked.report(blend.names(), check != null, blend.check(), progress);
    List<Blend.Platform> platforms =
        IntStream.range(0, blend.platforms().size())
            .mapToObj(
                p -> {
                  Blend.Platform old = blend.platforms().get(p);
                  return new Blend.Platform(
                      old.name(),
                      old.rows() + checked.counts()[p][0],
                      old.rejected() + checked.counts()[p][1],
                      old.factor(),
                      old.squaredError());
                })
            .toList();
    return rows.with(checked.kept())
        .with(
            rows.design()
                .with(
                    new Blend(blend.guess(), platforms, blend.noise(), correlated, blend.check())));
  }

  private static @Nullable FirstGuess guessOf(Blend blend) {
    return blend.guess() == null ? null : blend.guess().field();
  }

  /** Warns if a fitted model took errors for relative weights, and shrank them to little. */
  public void warnIfShrunk(double noise) {
    Design design = rows.design();
    if (noise < SHRUNK
        && design.columns().containsKey(Role.ERROR)
        && suits(rows.domain(), design.response(), settings)
        && learnsErrors()
        && !rows.reader().statesErrors()
        && design.blend().correlated() == null
        && !design.blend().weighed()) {
      progress.warn(
          "The rows scatter by only %.2g times --error, which has no unit and so is taken as"
              + " relative weights. If it holds true sds, give --units, and the rest of them stays"
              + " in sd.",
          Math.sqrt(noise));
    }
  }

  /** A noise that the user gives is the whole error model. */
  private boolean learnsErrors() {
    return !settings.learning().isGiven(Parameter.NOISE)
        && !settings.learning().priors().containsKey(Parameter.NOISE);
  }

  private boolean statesErrors() {
    return rows.reader().statesErrors()
        || Tables.find(rows.table().schema(), Blend.STATED).isPresent();
  }

  private List<String> names() {
    ColumnReader reader = rows.reader();
    Metadata value = reader.require(Role.VALUE).metadata();
    return rows.design()
        .platforms()
        .map(Covariate::levels)
        .or(
            () ->
                reader
                    .find(Role.PLATFORM)
                    .map(field -> Covariate.levels(rows.valued().table(), field.name()))
                    .filter(levels -> !levels.isEmpty()))
        .orElse(
            List.of(
                value.contains(NetcdfFiles.SENSORS)
                    ? String.join(", ", value.getStringArray(NetcdfFiles.SENSORS))
                    : ALL));
  }

  /** Learns the platforms' errors and the trust in the guess, and applies the check. */
  private BoundTable calibrated(
      BoundTable bound,
      List<String> names,
      @Nullable FirstGuess guess,
      double check,
      @Nullable Consumer<Dataset<Row>> rejected,
      boolean settlesTrend) {
    BlendSurvey survey = new BlendSurvey(bound, names, guess);
    Optional<Calibration> found =
        survey.calibrate(survey.cells(side(names)), check, learnsErrors());
    CorrelatedErrors correlated = found.map(Calibration::correlated).orElse(null);
    if (guess == null
        && correlated == null
        && names.size() == 1
        && Double.isInfinite(check)
        && rejected == null) {
      return bound;
    }
    CheckedRows checked = survey.apply(found.map(Calibration::check).orElse(null), check);
    double[] factors = found.map(Calibration::factors).orElse(null);
    checked.report(names, factors != null, check, progress);
    if (rejected != null) {
      rejected.accept(checked.rejected());
    }
    Double noise =
        factors != null && names.size() > 1 && learnsErrors() ? (Double) factors[0] : null;
    List<Blend.Platform> platforms =
        IntStream.range(0, names.size())
            .mapToObj(
                p ->
                    new Blend.Platform(
                        names.get(p),
                        checked.counts()[p][0],
                        checked.counts()[p][1],
                        factors != null && noise != null ? factors[p] / noise : 1,
                        found
                            .map(own -> own.squaredErrors()[p])
                            .filter(square -> square > 0)
                            .orElse(1.0)))
            .toList();
    Blend blend =
        new Blend(
            guess == null ? null : weigh(guess, found.map(Calibration::guess)),
            platforms,
            noise,
            correlated,
            check);
    Design design = bound.design().with(blend);
    if (settlesTrend) {
      design = trend.settle(design, found.map(Calibration::guess));
    }
    return bound.with(checked.kept()).with(design);
  }

  /**
   * The noise of a truncated model holds the detail that it cannot draw, so its platforms are
   * weighed in cells of that size.
   */
  private double side(List<String> names) {
    if (settings.resolution() == Resolution.FULL || names.size() == 1) {
      return CellSketch.FINEST_SIDE;
    }
    double degree = Math.sqrt(rows.domain().space().basis(settings.truncation()).size());
    return Math.scalb(1.0, Math.getExponent(Math.PI / degree / 4));
  }

  private Blend.Guess weigh(FirstGuess guess, Optional<Calibration.GuessFit> found) {
    if (found.isEmpty()) {
      return new Blend.Guess(guess, 0, Math.max(Double.MIN_NORMAL, guess.sd() * guess.sd()));
    }

    Points places = found.get().places();
    double usual =
        IntStream.range(0, places.count())
            .mapToDouble(
                i -> guess.variance(Sphere.longitude(places, i), Sphere.latitude(places, i)))
            .average()
            .orElseThrow();
    Blend.Guess weighed =
        new Blend.Guess(guess.trusting(found.get().trust()), usual, found.get().variance());
    progress.info(
        "The first guess is trusted by %s, from its finest scales to its broadest.",
        weighed.trust());
    return weighed;
  }
}
