package dev.whittle.io.geo;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.JsonFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads GeoJSON (RFC 7946): a feature collection, or one feature after another. It also takes the
 * {@code crs} of the 2008 form.
 */
public final class GeoJsonFeatures {
  private final List<Features.Feature> features = new ArrayList<>();
  private @Nullable String crs;

  private GeoJsonFeatures() {}

  public static Features read(InputStream in, String file) throws IOException {
    GeoJsonFeatures reader = new GeoJsonFeatures();
    try (JsonParser parser = new ObjectMapper().createParser(in)) {
      while (parser.nextToken() == JsonToken.START_OBJECT) {
        reader.readObject(parser);
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(
              "%s is truncated or is not valid JSON: %s. Export or download it again.",
              file, e.getOriginalMessage())
          .because(e);
    }
    if (reader.features.isEmpty()) {
      throw new BadInputException(
          "%s is JSON, but has no GeoJSON features. Export the roads as GeoJSON lines, GraphML or"
              + " an edge list.",
          file);
    }
    return new Features(reader.features, reader.crs);
  }

  /** A collection's features are read one at a time, since the tree of them all would be large. */
  private void readObject(JsonParser parser) throws IOException {
    ObjectNode rest = JsonFile.object();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          add(parser.readValueAsTree());
        }
      } else {
        rest.set(name, parser.readValueAsTree());
      }
    }
    if (rest.path("type").asText().equals("Feature")) {
      add(rest);
    }
    if (rest.at("/crs/properties/name").isTextual()) {
      crs = rest.at("/crs/properties/name").asText();
    }
  }

  private void add(JsonNode feature) {
    Map<String, String> properties = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> property : feature.path("properties").properties()) {
      JsonNode value = property.getValue();
      if (!value.isNull()) {
        properties.put(
            property.getKey(),
            value.isNumber()
                ? Features.text(value.numberValue())
                : value.isValueNode() ? value.asText() : value.toString());
      }
    }
    String id = feature.path("id").asText("");
    if (id.matches("way/\\d+")) {
      properties.putIfAbsent("way", id.substring("way/".length()));
    }
    JsonNode coordinates = feature.at("/geometry/coordinates");
    Stream<JsonNode> lines =
        switch (feature.at("/geometry/type").asText()) {
          case "LineString" -> Stream.of(coordinates);
          case "MultiLineString" -> JsonFile.elements(coordinates);
          default -> Stream.empty();
        };
    features.add(
        new Features.Feature(
            properties,
            lines
                .filter(line -> line.size() >= 2)
                .map(
                    line ->
                        JsonFile.elements(line)
                            .flatMapToDouble(
                                point ->
                                    DoubleStream.of(
                                        point.path(0).asDouble(Double.NaN),
                                        point.path(1).asDouble(Double.NaN)))
                            .toArray())
                .toList()));
  }
}
