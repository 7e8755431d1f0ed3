package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.io.JsonFile;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of {@code model.json}. Their names are part of the stored format. */
final class ModelJson {
  private static final String INFINITY = "inf";

  private static final String DAYS = "days since 1970-01-01";

  private ModelJson() {}

  static ObjectNode write(FittedModel model) {
    Summary summary = model.summary();
    ObjectNode json = JsonFile.object().put("space", model.domain().name());
    json.put("resolution", key(model.settings().resolution()));
    json.put("rows", Math.round(summary.totals().rows()));
    for (Parameter parameter : model.parameters()) {
      double value = summary.hyperparameters().get(parameter);
      if (Double.isInfinite(value)) {
        json.put(parameter.key(), INFINITY);
      } else {
        json.put(parameter.key(), value);
      }
    }
    if (!json.has(Parameter.NOISE.key())) {
      json.putNull(Parameter.NOISE.key());
    }
    ResponseJson.write(model, json);
    double lengthscale = summary.hyperparameters().kernel().lengthscale();
    model.domain().kilometresPerUnit().ifPresent(km -> json.put("lengthscaleKm", km * lengthscale));
    json.put("logMarginalLikelihood", summary.logMarginalLikelihood());

    ObjectNode learning = json.putObject("learning");
    learning.set("parameters", keys(model.parameters()));
    learning.set("given", keys(model.settings().learning().given().keySet()));
    ObjectNode priors = learning.putObject("hyperpriors");
    new TreeMap<>(model.settings().learning().priors())
        .forEach(
            (parameter, prior) ->
                priors
                    .putObject(parameter.key())
                    .put("median", prior.median())
                    .put("logSd", prior.logSd()));
    learning.put("converged", summary.optimum().converged());
    learning.put("evaluations", summary.optimum().evaluations());
    learning.set("atBound", keys(summary.optimum().atBound()));

    Truncation truncation = summary.truncation();
    json.putObject("basis")
        .put("features", key(truncation.features()))
        .put("degree", truncation.degree())
        .put("rank", truncation.rank())
        .put("seed", truncation.seed())
        .put("description", summary.description());
    Tuning tuning = model.settings().tuning();
    json.putObject("tuning")
        .put("stationary", tuning.stationary())
        .put("neighbours", tuning.neighbours())
        .put("cells", tuning.cells())
        .put("timeRank", tuning.timeRank())
        .put("inducing", tuning.inducing())
        .put("batchSize", tuning.batchSize())
        .put("steps", tuning.steps());
    writeDesign(model, json);
    json.set("provenance", JsonFile.tree(model.provenance().entries()));
    return json;
  }

  private static void writeDesign(FittedModel model, ObjectNode json) {
    Design design = model.design();
    ObjectNode trend = json.putObject("trend").put("mean", key(design.mean()));
    List<? extends Solution<?>> fields = model.fit().fields();
    if (fields.size() == 1) {
      writeEstimate(design, model.summary().trend(), trend);
    } else {
      ObjectNode classes = trend.putObject("classes");
      for (int k = 0; k < fields.size(); k++) {
        writeEstimate(
            design,
            fields.get(k).summary().trend(),
            classes.putObject(design.labels().names().get(k)));
      }
    }
    ArrayNode covariates = trend.putArray("covariates");
    for (Covariate covariate : design.covariates()) {
      covariates
          .addObject()
          .put("column", covariate.column())
          .set("levels", JsonFile.tree(covariate.levels()));
    }
    Timeline timeline = design.timeline();
    if (timeline != null) {
      json.putObject("time")
          .put("unit", timeline.dated() ? DAYS : "as given")
          .put("start", timeline.period().start())
          .put("end", timeline.period().end())
          .put("bounded", design.boundedTime());
    }
    ObjectNode columns = json.putObject("columns");
    new TreeMap<>(design.columns()).forEach((role, name) -> columns.put(role.key(), name));
  }

  private static void writeEstimate(Design design, Trend estimate, ObjectNode json) {
    json.put(
        "intercept",
        design.hasConstantTerm()
            ? estimate.effect(0)
            : design.mean() == Mean.ZERO ? 0 : estimate.intercept());
    ObjectNode effects = json.putObject("effects");
    List<String> terms = design.hasConstantTerm() ? List.of() : design.terms();
    for (int term = 0; term < terms.size(); term++) {
      effects.put(terms.get(term), estimate.effect(term));
    }
  }

  private static Learning learning(JsonNode json) {
    Hyperparameters values = hyperparameters(json);
    Map<Parameter, Hyperprior> priors = new HashMap<>();
    json.at("/learning/hyperpriors")
        .properties()
        .forEach(
            prior ->
                priors.put(
                    Parameter.parse(prior.getKey()),
                    new Hyperprior(
                        prior.getValue().required("median").asDouble(),
                        prior.getValue().required("logSd").asDouble())));
    return Learning.given(
            parameters(json.requiredAt("/learning/given")).stream()
                .collect(Collectors.toMap(p -> p, values::get)))
        .withPriors(priors);
  }

  static Settings settings(JsonNode json) {
    Design design = design(json);
    return new Settings(
        constant(Resolution.class, json.required("resolution").asText()),
        truncation(json),
        learning(json),
        design.mean(),
        design.covariates().stream().map(Covariate::column).toList(),
        List.of(),
        design.response(),
        new Tuning(
            json.requiredAt("/tuning/stationary").asBoolean(),
            optionalInt(json.at("/tuning/neighbours")),
            json.requiredAt("/tuning/cells").asInt(),
            optionalInt(json.at("/tuning/timeRank")),
            SolverChoice.AUTO,
            optionalInt(json.at("/tuning/inducing")),
            optionalInt(json.at("/tuning/batchSize")),
            optionalInt(json.at("/tuning/steps"))));
  }

  private static @Nullable Integer optionalInt(JsonNode number) {
    return number.isNumber() ? number.asInt() : null;
  }

  static Design design(JsonNode json) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    texts(json.required("columns"))
        .forEach((role, name) -> columns.put(constant(Role.class, role), name));
    List<Covariate> covariates =
        elements(json.requiredAt("/trend/covariates"))
            .map(
                c ->
                    new Covariate(
                        c.required("column").asText(),
                        elements(c.required("levels")).map(JsonNode::asText).toList()))
            .toList();
    JsonNode time = json.path("time");
    Timeline timeline =
        time.isMissingNode()
            ? null
            : new Timeline(
                time.required("unit").asText().equals(DAYS),
                new Period(time.required("start").asDouble(), time.required("end").asDouble()));
    return new Design(
        columns,
        constant(Mean.class, json.requiredAt("/trend/mean").asText()),
        covariates,
        ResponseJson.response(json),
        ResponseJson.labels(json),
        timeline,
        time.path("bounded").asBoolean());
  }

  static Summary summary(JsonNode json, NamedArrays arrays) {
    JsonNode learning = json.required("learning");
    return new Summary(
        Totals.restore(arrays),
        new Optimum(
            hyperparameters(json),
            learning.required("evaluations").asInt(),
            learning.required("converged").asBoolean(),
            parameters(learning.required("atBound"))),
        Trend.restore(arrays),
        json.required("logMarginalLikelihood").asDouble(),
        truncation(json),
        json.requiredAt("/basis/description").asText());
  }

  static Provenance provenance(JsonNode json) {
    return new Provenance(texts(json.required("provenance")));
  }

  private static Hyperparameters hyperparameters(JsonNode json) {
    Map<Parameter, Double> values = new HashMap<>();
    if (!ResponseJson.response(json).family().hasNoise()) {
      values.put(Parameter.NOISE, 1.0);
    }
    for (Parameter parameter : parameters(json.requiredAt("/learning/parameters"))) {
      JsonNode value = json.required(parameter.key());
      values.put(
          parameter, value.asText().equals(INFINITY) ? Double.POSITIVE_INFINITY : value.asDouble());
    }
    return Hyperparameters.of(parameter -> values.getOrDefault(parameter, Double.NaN)).with(values);
  }

  private static Truncation truncation(JsonNode json) {
    JsonNode basis = json.required("basis");
    return new Truncation(
        constant(Truncation.Features.class, basis.required("features").asText()),
        optionalInt(basis.path("degree")),
        optionalInt(basis.path("rank")),
        basis.required("seed").asLong());
  }

  private static JsonNode keys(Collection<Parameter> parameters) {
    return JsonFile.tree(parameters.stream().sorted().map(Parameter::key).toList());
  }

  private static List<Parameter> parameters(JsonNode keys) {
    return elements(keys).map(key -> Parameter.parse(key.asText())).toList();
  }

  static Stream<JsonNode> elements(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(array::required);
  }

  private static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new LinkedHashMap<>();
    object.properties().forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
    return texts;
  }

  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static <E extends Enum<E>> E constant(Class<E> type, String key) {
    return Enum.valueOf(type, key.toUpperCase(Locale.ROOT));
  }
}
