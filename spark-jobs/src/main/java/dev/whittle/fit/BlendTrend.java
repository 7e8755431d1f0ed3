package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.design.Blend;
import dev.whittle.design.Design;
import dev.whittle.inference.Mean;
import dev.whittle.inference.blend.Calibration;
import dev.whittle.solver.Settings;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.table.Covariate;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The trend of a blend: which platform has no bias, and whether the field has a constant. */
record BlendTrend(Settings settings, Progress progress) {
  /** A platform needs this many rows to be the reference unasked. */
  private static final int FEWEST_OF_REFERENCE = 10;

  /**
   * A first guess is in another unit, or of something else, if it is off by more than this many sds
   * of itself and of the rows about it.
   */
  private static final double FAR = 4;

  /** The design with the reference that the user named, if there is one. */
  Design withGivenReference(Design design) {
    return withReference(design, settings.options().orNull(BlendOptions.REFERENCE));
  }

  /** The design with whatever the user left open, now that its blend is known. */
  Design settle(Design design, Optional<Calibration.GuessFit> guess) {
    return withConstant(withReference(design, reference(design.blend())), guess);
  }

  private static Design withReference(Design design, @Nullable String reference) {
    if (reference == null) {
      return design;
    }
    Covariate platforms =
        design
            .platforms()
            .filter(covariate -> covariate.levels().contains(reference))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--reference %s is not one of several platforms. The rows have: %s.",
                        reference,
                        design
                            .platforms()
                            .map(own -> String.join(", ", own.levels()))
                            .orElse("only one")));
    return design.withTrend(
        design.mean(),
        design.covariates().stream()
            .map(
                covariate -> covariate.equals(platforms) ? platforms.against(reference) : covariate)
            .toList());
  }

  /**
   * Unless the user chose one, that is the most precise of the platforms whose errors are
   * independent. A plain covariate keeps its commonest level.
   */
  private @Nullable String reference(Blend blend) {
    if (!blend.weighed()
        || settings.options().has(BlendOptions.REFERENCE)
        || !settings.options().has(ObservationOptions.PLATFORM)) {
      return null;
    }
    return IntStream.range(0, blend.platforms().size())
        .filter(p -> blend.correlatedVariance(p) == 0)
        .mapToObj(blend.platforms()::get)
        .filter(platform -> platform.rows() >= FEWEST_OF_REFERENCE)
        .min(Comparator.comparingDouble(platform -> platform.factor() * platform.squaredError()))
        .map(Blend.Platform::name)
        .orElse(null);
  }

  /**
   * Far from the rows an analysis should return to its first guess, which a constant learnt in one
   * region would shift everywhere.
   */
  private Design withConstant(Design design, Optional<Calibration.GuessFit> found) {
    Blend.Guess guess = design.blend().guess();
    if (guess == null || found.isEmpty()) {
      return design;
    }
    double offset = found.get().offset();
    if (Math.abs(offset) > FAR * (guess.field().sd() + Math.sqrt(guess.departure()))) {
      progress.warn(
          "The values lie about %.4g from the first guess, so only its pattern is used. If they are"
              + " in another unit, give --units.",
          offset);
      return design;
    }
    boolean whole =
        guess.field().trust()[FirstGuess.BANDS - 1] == 1
            && design.covariates().size() == design.platforms().stream().count();
    return whole && !settings.options().has(TrendOptions.MEAN)
        ? design.withTrend(Mean.ZERO, design.covariates())
        : design;
  }
}
