package dev.whittle.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.design.Blend;
import dev.whittle.inference.blend.CorrelatedErrors;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.model.PlatformFigures;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.raster.FirstGuess;
import java.util.Optional;

/**
 * The fields of {@code model.json}, and the arrays, that describe a blend. They are part of the
 * stored format.
 */
final class BlendJson {
  private static final String GUESS = "guess.";
  private static final String ERRORS = "errors.";

  private BlendJson() {}

  static void write(FittedModel model, ObjectNode json) {
    Blend blend = model.design().blend();
    if (blend.platforms().isEmpty()) {
      return;
    }
    ArrayNode platforms = json.putArray("platforms");
    for (PlatformFigures figures : PlatformFigures.of(model)) {
      Blend.Platform platform = blend.platforms().get(platforms.size());
      platforms.add(
          ((ObjectNode) JsonFile.tree(figures))
              .put("factor", platform.factor())
              .put("squaredError", platform.squaredError()));
    }
    ObjectNode own =
        json.putObject("blend")
            .put("noise", blend.noise())
            .put("reference", model.design().reference().orElse(null))
            .put("check", Double.isFinite(blend.check()) ? (Double) blend.check() : null);
    Optional.ofNullable(blend.guess())
        .ifPresent(guess -> own.set("trust", JsonFile.tree(guess.field().trust())));
  }

  static void store(Blend blend, NamedArrays arrays) {
    Optional.ofNullable(blend.correlated())
        .ifPresent(errors -> errors.store(arrays.within(ERRORS)));
    Optional.ofNullable(blend.guess())
        .ifPresent(
            guess -> {
              guess.field().store(arrays.within(GUESS));
              arrays.put(GUESS + "atRows", guess.usualVariance(), guess.departure());
            });
  }

  static Blend read(JsonNode json, NamedArrays arrays) {
    if (!json.has("blend")) {
      return Blend.NONE;
    }
    return new Blend(
        FirstGuess.restore(arrays.within(GUESS))
            .map(
                field ->
                    new Blend.Guess(
                        field, arrays.get(GUESS + "atRows")[0], arrays.get(GUESS + "atRows")[1]))
            .orElse(null),
        JsonFile.elements(json.required("platforms"))
            .map(
                own ->
                    new Blend.Platform(
                        own.required("name").asText(),
                        own.required("rows").asLong(),
                        own.required("rejected").asLong(),
                        own.required("factor").asDouble(),
                        own.required("squaredError").asDouble()))
            .toList(),
        json.requiredAt("/blend/noise").isNull()
            ? null
            : (Double) json.at("/blend/noise").asDouble(),
        CorrelatedErrors.restore(arrays.within(ERRORS)).orElse(null),
        json.requiredAt("/blend/check").asDouble(Double.POSITIVE_INFINITY));
  }
}
