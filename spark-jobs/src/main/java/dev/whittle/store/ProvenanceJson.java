package dev.whittle.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.model.Provenance;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The {@code provenance} of {@code model.json}, in which every value is text. */
public final class ProvenanceJson {
  private ProvenanceJson() {}

  /** Each known fact under its stored key, which reports and NetCDF files show too. */
  public static Map<String, String> entries(Provenance provenance) {
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("whittle", provenance.software().whittle());
    facts.put("spark", provenance.software().spark());
    facts.put("blas", provenance.software().blas());
    facts.put("created", provenance.created());
    facts.put("units", provenance.source().units());
    facts.put("standardName", provenance.source().standardName());
    facts.put("corrections", provenance.source().corrections());
    facts.put("observed", provenance.source().observed());
    facts.put("input", provenance.source().input());
    facts.put("where", provenance.source().where());
    provenance
        .updates()
        .ifPresent(
            updates -> {
              facts.put("updates", updates.count());
              facts.put("updated", updates.time());
              facts.put("lastInput", updates.input());
            });
    provenance.stream()
        .ifPresent(
            stream -> {
              facts.put("stream", stream.id());
              facts.put("streamBatch", stream.batch());
            });
    Map<String, String> entries = new LinkedHashMap<>();
    facts.forEach(
        (key, fact) ->
            Optional.ofNullable(fact).ifPresent(known -> entries.put(key, known.toString())));
    return entries;
  }

  static Provenance read(JsonNode json) {
    return new Provenance(
        new Provenance.Software(
            json.path("whittle").asText(), json.path("spark").asText(), json.path("blas").asText()),
        instant(json, "created"),
        new Provenance.Source(
            json.path("input").textValue(),
            json.path("where").textValue(),
            json.path("units").textValue(),
            json.path("standardName").textValue(),
            json.path("corrections").textValue(),
            json.path("observed").textValue()),
        json.has("updates")
            ? Optional.of(
                new Provenance.Updates(
                    json.get("updates").asInt(),
                    instant(json, "updated"),
                    json.path("lastInput").textValue()))
            : Optional.empty(),
        json.has("stream")
            ? Optional.of(
                new Provenance.StreamPosition(
                    json.get("stream").asText(), json.required("streamBatch").asLong()))
            : Optional.empty());
  }

  private static Instant instant(JsonNode json, String key) {
    try {
      return Instant.parse(json.required(key).asText());
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("'" + key + "' is not a time", e);
    }
  }
}
