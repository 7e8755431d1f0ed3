package dev.whittle.report;

import dev.whittle.domain.Geography;
import dev.whittle.inference.Parameter;
import dev.whittle.model.FittedModel;
import dev.whittle.output.Captions;
import dev.whittle.space.Embedding;
import dev.whittle.table.Role;
import dev.whittle.table.Timeline;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One hyperparameter as a reader would have it: lengths in km, and variances as sds.
 *
 * @param origin whether it was given or learnt
 */
record ParameterCard(String label, double number, String unit, String origin) {
  /** The cards of a model. If its field has several parts, the first is their whole prior sd. */
  static List<ParameterCard> of(FittedModel model) {
    boolean parted = model.priorVariances().count() > 1;
    return Stream.concat(
            parted
                ? Stream.of(
                    new ParameterCard("prior sd", priorSd(model), unit(model), "of all the parts"))
                : Stream.empty(),
            model.parameters().stream()
                .filter(
                    parameter ->
                        !parameter.equals(Parameter.NOISE) || !model.design().blend().weighed())
                .map(parameter -> of(model, parameter, parted)))
        .toList();
  }

  /** The sd of the sum of a model's parts. */
  static double priorSd(FittedModel model) {
    return Math.sqrt(model.priorVariances().sum());
  }

  private static String unit(FittedModel model) {
    return model.design().response().isDirect() ? Captions.units(model).orElse("") : "log units";
  }

  private static ParameterCard of(FittedModel model, Parameter parameter, boolean parted) {
    double value = model.summary().hyperparameters().get(parameter);
    String origin =
        model.settings().learning().isGiven(parameter)
            ? "given"
            : model.summary().optimum().atBound().contains(parameter)
                ? "learnt, at its bound"
                : "learnt";
    String part = parameter.part().isEmpty() ? "" : parameter.part().replace('.', ' ') + " ";
    return switch (parameter.kind()) {
      case NU -> new ParameterCard(part + "smoothness ν", value, "", origin);
      case VARIANCE ->
          new ParameterCard(
              (part.isEmpty() ? parted ? "main " : "prior " : part) + "sd",
              Math.sqrt(value),
              unit(model),
              origin);
      case NOISE ->
          new ParameterCard(
              part + "noise sd",
              Math.sqrt(value),
              model.design().columns().containsKey(Role.ERROR) ? "× stated error" : unit(model),
              origin);
      case LENGTHSCALE -> {
        String label = parameter.key().replace('.', ' ');
        Optional<Geography> globe = model.domain().geography();
        if (part.endsWith(Embedding.TIME + " ")) {
          yield new ParameterCard(
              label,
              value,
              Optional.ofNullable(model.design().timeline()).filter(Timeline::dated).isPresent()
                  ? "days"
                  : "",
              origin);
        }
        yield new ParameterCard(
            label,
            value * globe.map(Geography::radiusKm).orElse(1.0),
            globe.isPresent() ? "km" : "",
            origin);
      }
    };
  }
}
