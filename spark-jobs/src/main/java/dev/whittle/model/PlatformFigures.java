package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.design.Blend;
import dev.whittle.design.Design;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a fit found of one platform, in the values' unit.
 *
 * @param bias against the reference
 * @param independentSd that of the part of a typical row's error that is its own
 * @param correlatedSd that of the part that it shares with its neighbours
 * @param correlationKm the length scale of that part, or null if there is none
 */
public record PlatformFigures(
    String name,
    long rows,
    long rejected,
    double bias,
    double errorSd,
    double independentSd,
    double correlatedSd,
    @Nullable Double correlationKm) {
  /** Those of each platform of a blend. */
  public static List<PlatformFigures> of(FittedModel model) {
    return IntStream.range(0, model.design().blend().platforms().size())
        .mapToObj(p -> of(model, p))
        .toList();
  }

  private static PlatformFigures of(FittedModel model, int index) {
    Design design = model.design();
    Blend blend = design.blend();
    Blend.Platform platform = blend.platforms().get(index);
    double independent =
        model.summary().hyperparameters().noise() * platform.factor() * platform.squaredError();
    double shared = blend.correlatedVariance(index);
    return new PlatformFigures(
        platform.name(),
        platform.rows(),
        platform.rejected(),
        design
            .effects(model.summary().trend())
            .getOrDefault(design.columns().get(Role.PLATFORM) + "=" + platform.name(), 0.0),
        Math.sqrt(independent + shared),
        Math.sqrt(independent),
        Math.sqrt(shared),
        Optional.ofNullable(blend.correlated())
            .filter(any -> shared > 0)
            .map(
                errors ->
                    errors.length(index) * model.domain().geography().orElseThrow().radiusKm())
            .orElse(null));
  }

  /** Tells the user of each platform, if there are several or one has a correlated error. */
  static void report(FittedModel model, Progress progress) {
    Optional<String> reference = model.design().reference();
    for (PlatformFigures own : of(model)) {
      if (reference.isPresent() || own.correlationKm != null) {
        progress.info(
            "Platform %s: %,d rows, %serror %.2g%s.",
            own.name,
            own.rows,
            reference
                .map(
                    name ->
                        name.equals(own.name)
                            ? "the reference, "
                            : String.format(Locale.ROOT, "bias %+.3g, ", own.bias))
                .orElse(""),
            own.errorSd,
            own.correlationKm == null
                ? ""
                : String.format(
                    Locale.ROOT,
                    ", of which %.2g is shared over about %.0f km and stays in sd",
                    own.correlatedSd,
                    own.correlationKm));
      }
    }
  }
}
