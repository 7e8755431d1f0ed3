package dev.whittle.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.design.Design;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Summary;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import dev.whittle.space.time.Period;
import dev.whittle.table.Covariate;
import dev.whittle.table.Response;
import dev.whittle.table.Role;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import dev.whittle.table.Zones;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The fields of {@code model.json}. Their names are part of the stored format. */
final class ModelJson {
  private static final String INFINITY = "inf";

  private static final String DAYS = "days since 1970-01-01";

  private ModelJson() {}

  static ObjectNode write(FittedModel model) {
    Summary summary = model.summary();
    ObjectNode json = JsonFile.object().put("space", model.domain().name());
    // OptionsJson fills this in; it stands here so that it is printed early.
    json.putNull("resolution");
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
    model
        .domain()
        .geography()
        .ifPresent(globe -> json.put("lengthscaleKm", globe.radiusKm() * lengthscale));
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

    OptionsJson.write(model.settings().options(), json);
    json.withObject("/basis").put("description", summary.description());
    writeDesign(model, json);
    BlendJson.write(model, json);
    json.set("provenance", JsonFile.tree(ProvenanceJson.entries(model.provenance())));
    return json;
  }

  private static void writeDesign(FittedModel model, ObjectNode json) {
    Design design = model.design();
    ObjectNode trend = json.withObject("/trend");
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
          .put("bounded", timeline.bounded());
      Optional.ofNullable(timeline.seen())
          .ifPresent(
              seen -> json.withObject("/time").put("first", seen.start()).put("last", seen.end()));
    }
    TimeParts parts = design.parts();
    if (parts != null) {
      ObjectNode sum = json.putObject("parts");
      sum.set("cycles", JsonFile.tree(parts.cycles()));
      sum.set("zones", JsonFile.tree(parts.zones()));
    }
    ObjectNode columns = json.putObject("columns");
    new TreeMap<>(design.columns()).forEach((role, name) -> columns.put(role.key(), name));
  }

  private static void writeEstimate(Design design, Trend estimate, ObjectNode json) {
    json.put("intercept", design.intercept(estimate))
        .set("effects", JsonFile.tree(design.effects(estimate)));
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
    return new Settings(ResponseJson.withGiven(OptionsJson.read(json), json), learning(json));
  }

  static Design design(JsonNode json, Settings settings, NamedArrays arrays) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    texts(json.required("columns"))
        .forEach((role, name) -> columns.put(JsonFile.constant(Role.class, role), name));
    List<Covariate> covariates =
        JsonFile.elements(json.requiredAt("/trend/covariates"))
            .map(
                c ->
                    new Covariate(
                        c.required("column").asText(),
                        JsonFile.elements(c.required("levels")).map(JsonNode::asText).toList()))
            .toList();
    JsonNode time = json.path("time");
    Timeline timeline =
        time.isMissingNode()
            ? null
            : new Timeline(
                time.required("unit").asText().equals(DAYS),
                new Period(time.required("start").asDouble(), time.required("end").asDouble()),
                time.path("bounded").asBoolean(),
                time.has("last")
                    ? new Period(
                        time.required("first").asDouble(), time.required("last").asDouble())
                    : null);
    return new Design(
        columns,
        settings.mean(),
        covariates,
        Response.of(settings.options()),
        ResponseJson.labels(json),
        timeline,
        json.has("parts") ? parts(json.required("parts")) : null,
        BlendJson.read(json, arrays));
  }

  private static TimeParts parts(JsonNode json) {
    JsonNode zones = json.required("zones");
    return new TimeParts(
        numbers(json.required("cycles")),
        new Zones(
            numbers(zones.required("starts")),
            numbers(zones.required("offsets")),
            zones.required("mixed").asBoolean()));
  }

  private static List<Double> numbers(JsonNode array) {
    return JsonFile.elements(array).map(JsonNode::asDouble).toList();
  }

  static Summary summary(JsonNode json, Settings settings, NamedArrays arrays) {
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
        settings.truncation(),
        json.requiredAt("/basis/description").asText());
  }

  private static Hyperparameters hyperparameters(JsonNode json) {
    Map<Parameter, Double> values = new HashMap<>();
    if (json.path(Parameter.NOISE.key()).isNull()) {
      values.put(Parameter.NOISE, 1.0);
    }
    for (Parameter parameter : parameters(json.requiredAt("/learning/parameters"))) {
      JsonNode value = json.required(parameter.key());
      values.put(
          parameter, value.asText().equals(INFINITY) ? Double.POSITIVE_INFINITY : value.asDouble());
    }
    return Hyperparameters.of(parameter -> values.getOrDefault(parameter, Double.NaN)).with(values);
  }

  private static JsonNode keys(Collection<Parameter> parameters) {
    return JsonFile.tree(parameters.stream().sorted().map(Parameter::key).toList());
  }

  private static List<Parameter> parameters(JsonNode keys) {
    return JsonFile.elements(keys).map(key -> Parameter.parse(key.asText())).toList();
  }

  private static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new LinkedHashMap<>();
    object.properties().forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
    return texts;
  }
}
