package dev.whittle.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.inference.likelihood.StudentT;
import dev.whittle.inference.likelihood.TwoNoises;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.Labels;
import dev.whittle.table.Response;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The fields of {@code model.json} that describe the likelihood. They are part of the stored
 * format.
 */
final class ResponseJson {
  private static final String GIVEN = "likelihoodGiven";
  private static final String CLASSES = "classes";

  private ResponseJson() {}

  static void write(FittedModel model, ObjectNode json) {
    Response response = model.design().response();

    Map<String, Double> parameters = model.fit().likelihood().parameters();
    parameters.forEach(json::put);
    if (!parameters.isEmpty()) {
      json.put(GIVEN, response.df() != null || response.noiseRatio() != null);
    }
    Labels labels = model.design().labels();
    if (!labels.names().isEmpty()) {
      ObjectNode classes = json.putObject(CLASSES).put("kind", OptionType.key(labels.kind()));
      classes.set("names", JsonFile.tree(labels.names()));
      classes.set("columns", JsonFile.tree(labels.columns()));
    }
  }

  /** Some options, with the likelihood's own parameters if those were given. */
  static Options withGiven(Options options, JsonNode json) {
    Map<String, Double> given = json.path(GIVEN).asBoolean() ? parameters(json) : Map.of();
    return options
        .with(LikelihoodOptions.DF, given.get(StudentT.DF))
        .with(LikelihoodOptions.NOISE_RATIO, given.get(TwoNoises.RATIO));
  }

  /** The likelihood's own parameters. */
  static Map<String, Double> parameters(JsonNode json) {
    return Stream.of(StudentT.DF, TwoNoises.RATIO)
        .filter(json::has)
        .collect(Collectors.toMap(name -> name, name -> json.required(name).asDouble()));
  }

  static Labels labels(JsonNode json) {
    JsonNode classes = json.path(CLASSES);
    return classes.isMissingNode()
        ? Labels.NONE
        : new Labels(
            JsonFile.constant(Labels.Kind.class, classes.required("kind").asText()),
            JsonFile.elements(classes.required("names")).map(JsonNode::asText).toList());
  }
}
