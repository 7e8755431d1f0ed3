package dev.whittle.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.JsonFile;
import dev.whittle.space.Space;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.edge.Complex;
import dev.whittle.space.edge.EdgeSpace;
import dev.whittle.space.group.Grassmannian;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.group.SpecialUnitary;
import dev.whittle.space.group.Stiefel;
import dev.whittle.space.hamming.GraphClasses;
import dev.whittle.space.hamming.Hamming;
import dev.whittle.space.hypersphere.Hypersphere;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.tangent.TangentSphere;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The registry of spaces, by their descriptions in JSON and their short forms for --space. */
public final class Spaces {
  /**
   * @param fields the fields that a short form gives in turn, after its colons
   */
  private record Entry(String type, List<String> fields, Function<JsonNode, Space> factory) {
    Entry(String type, String fields, Function<JsonNode, Space> factory) {
      this(
          type,
          Pattern.compile(":").splitAsStream(fields).filter(field -> !field.isEmpty()).toList(),
          factory);
    }

    String form() {
      return type
          + fields.stream()
              .map(field -> ":" + field.toUpperCase(Locale.ROOT))
              .collect(Collectors.joining());
    }
  }

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry("circle", "", json -> new Circle()),
          new Entry("torus", "dim", json -> Product.torus(JsonFields.whole(json, "dim"))),
          new Entry(
              "sphere",
              "dim",
              json ->
                  json.has("dim")
                      ? Hypersphere.sphere(JsonFields.whole(json, "dim"))
                      : Sphere.earth()),
          new Entry("tangent", "", json -> new TangentSphere()),
          new Entry(
              "projective", "dim", json -> Hypersphere.projective(JsonFields.whole(json, "dim"))),
          new Entry(
              "euclidean",
              "dim:extent",
              json ->
                  new Euclidean(
                      JsonFields.whole(json, "dim"),
                      json.has("extent") ? JsonFields.number(json, "extent") : 1)),
          new Entry("hyperbolic", "dim", json -> new Hyperbolic(JsonFields.whole(json, "dim"))),
          new Entry("spd", "n", json -> new PositiveDefinite(JsonFields.whole(json, "n"))),
          new Entry("so", "n", json -> new SpecialOrthogonal(JsonFields.whole(json, "n"))),
          new Entry("su", "n", json -> new SpecialUnitary(JsonFields.whole(json, "n"))),
          new Entry(
              "stiefel",
              "n:k",
              json -> new Stiefel(JsonFields.whole(json, "n"), JsonFields.whole(json, "k"))),
          new Entry(
              "grassmannian",
              "n:k",
              json -> new Grassmannian(JsonFields.whole(json, "n"), JsonFields.whole(json, "k"))),
          new Entry("hypercube", "dim", json -> Hamming.hypercube(JsonFields.whole(json, "dim"))),
          new Entry(
              "hamming",
              "dim:alphabet",
              json ->
                  new Hamming(JsonFields.whole(json, "dim"), JsonFields.whole(json, "alphabet"))),
          new Entry("graphs", "nodes", json -> Hamming.graphs(JsonFields.whole(json, "nodes"))),
          new Entry(
              "graph_classes", "nodes", json -> new GraphClasses(JsonFields.whole(json, "nodes"))));

  private Spaces() {}

  /** The space of a short form, such as {@code so:3} or {@code circle*euclidean:1/scales}. */
  public static Space parse(String text) {
    try {
      return of(describe(text));
    } catch (BadInputException e) {
      throw new BadInputException("--space %s: %s", text, e).because(e);
    }
  }

  /** The space of a description, such as {@code {"type": "so", "n": 3}}. */
  public static Space of(JsonNode json) {
    return switch (json.path("type").asText()) {
      case "product" ->
          new Product(
              JsonFields.list(json, "factors").stream().map(Spaces::of).toList(),
              coupling(json.path("coupling").asText("shared")));
      case "graph_edges" -> new EdgeSpace(complex(json), json.path("hodge").asBoolean());
      default -> entry(json.path("type").asText()).factory.apply(json);
    };
  }

  /** The description that a short form stands for. */
  public static ObjectNode describe(String text) {
    int slash = text.indexOf('/');
    if (slash < 0 && !text.contains("*")) {
      return describeOne(text);
    }
    ObjectNode product = JsonFile.object().put("type", "product");
    ArrayNode factors = product.putArray("factors");
    for (String factor : (slash < 0 ? text : text.substring(0, slash)).split("\\*", -1)) {
      factors.add(describeOne(factor));
    }
    return slash < 0 ? product : product.put("coupling", text.substring(slash + 1).strip());
  }

  private static ObjectNode describeOne(String text) {
    String[] words = text.strip().split(":", -1);
    Entry entry = entry(words[0].toLowerCase(Locale.ROOT));
    if (words.length - 1 > entry.fields.size()) {
      throw new BadInputException("There are too many numbers. Write %s.", entry.form());
    }
    ObjectNode json = JsonFile.object().put("type", entry.type);
    for (int w = 1; w < words.length; w++) {
      try {
        json.put(entry.fields.get(w - 1), new BigDecimal(words[w].strip()).doubleValue());
      } catch (NumberFormatException e) {
        throw new BadInputException("'%s' is not a number. Write %s.", words[w], entry.form())
            .because(e);
      }
    }
    return json;
  }

  private static Entry entry(String type) {
    return ENTRIES.stream()
        .filter(entry -> entry.type.equals(type))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The space '%s' is not known. Choose from %s, or join some with *. With a file"
                        + " there are graph, flows, hodge and mesh.",
                    type, ENTRIES.stream().map(Entry::form).collect(Collectors.joining(", "))));
  }

  private static Product.Coupling coupling(String name) {
    return Arrays.stream(Product.Coupling.values())
        .filter(coupling -> coupling.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The coupling '%s' is not known. Choose shared, scales or kernels.", name));
  }

  static Complex complex(JsonNode json) {
    return new Complex(
        JsonFields.whole(json, "nodes"),
        JsonFields.wholeRows(json, "edges"),
        json.hasNonNull("triangles") ? JsonFields.wholeRows(json, "triangles") : new int[0][]);
  }
}
