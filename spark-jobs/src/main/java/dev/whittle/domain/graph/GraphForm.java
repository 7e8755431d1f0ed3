package dev.whittle.domain.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.catalog.SpaceOptions.Support;
import dev.whittle.graph.road.Network;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which operator a graph's field has.
 *
 * @param kind null while the columns may still choose between nodes and segments
 * @param opposite the weight between the two directions of a road, if the sites are links
 */
record GraphForm(Network.@Nullable Kind kind, Laplacian laplacian, double opposite) {
  static final double USUAL_OPPOSITE = 0.01;

  static GraphForm of(Options options) {
    boolean directed = options.get(SpaceOptions.DIRECTED);
    Optional<Support> on = options.find(SpaceOptions.ON);
    if (directed && on.filter(Support.NODES::equals).isPresent()) {
      throw new BadInputException(
          "--directed puts the field on segments, so it takes no --on nodes. Leave out one or the"
              + " other.");
    }
    if (!directed && options.has(SpaceOptions.OPPOSITE) && !options.has(SpaceOptions.SPECTRUM)) {
      throw new BadInputException(
          "--opposite couples the two directions of a road, so it needs --directed.");
    }
    return new GraphForm(
        directed ? Network.Kind.LINKS : on.map(GraphForm::kindOf).orElse(null),
        options.get(SpaceOptions.LAPLACIAN),
        options.find(SpaceOptions.OPPOSITE).orElse(USUAL_OPPOSITE));
  }

  private static Network.Kind kindOf(Support on) {
    return on == Support.NODES ? Network.Kind.NODES : Network.Kind.SEGMENTS;
  }

  /** Reads what {@link #write} wrote. */
  static GraphForm read(JsonNode json) {
    boolean directed = json.path(SpaceOptions.DIRECTED.key()).asBoolean();
    return new GraphForm(
        directed ? Network.Kind.LINKS : kindOf(stored(SpaceOptions.ON, json)),
        stored(SpaceOptions.LAPLACIAN, json),
        directed ? stored(SpaceOptions.OPPOSITE, json) : USUAL_OPPOSITE);
  }

  private static <T> T stored(Option<T> option, JsonNode json) {
    try {
      return option.read(option.key(), List.of(json.path(option.key()).asText()));
    } catch (BadInputException e) {
      throw new BadInputException(
              "The stored graph has no valid '%s'. Make it again.", option.key())
          .because(e);
    }
  }

  void write(ObjectNode json) {
    json.put(SpaceOptions.ON.key(), OptionType.key(on()))
        .put(SpaceOptions.LAPLACIAN.key(), OptionType.key(laplacian))
        .put(SpaceOptions.DIRECTED.key(), kind == Network.Kind.LINKS);
    if (kind == Network.Kind.LINKS) {
      json.put(SpaceOptions.OPPOSITE.key(), opposite);
    }
  }

  Network.Kind sites() {
    return Objects.requireNonNullElse(kind, Network.Kind.NODES);
  }

  private Support on() {
    return sites() == Network.Kind.NODES ? Support.NODES : Support.SEGMENTS;
  }

  /** Refuses options that contradict this form, which is a stored spectrum's. */
  void requireAgreement(Options options) {
    requireAgreement(
        SpaceOptions.LAPLACIAN,
        options,
        laplacian,
        "with --laplacian " + OptionType.key(laplacian));
    requireAgreement(SpaceOptions.ON, options, on(), "with --on " + OptionType.key(on()));
    requireAgreement(
        SpaceOptions.DIRECTED,
        options,
        kind == Network.Kind.LINKS,
        kind == Network.Kind.LINKS ? "with --directed" : "without --directed");
    requireAgreement(
        SpaceOptions.OPPOSITE,
        options,
        kind == Network.Kind.LINKS ? opposite : Double.NaN,
        kind == Network.Kind.LINKS ? "with --opposite " + opposite : "without --directed");
  }

  private static <T> void requireAgreement(
      Option<T> option, Options options, T made, String words) {
    if (options.has(option) && !options.get(option).equals(made)) {
      throw new BadInputException(
          "The spectrum %s was made %s. Leave out %s, or compute the spectrum again.",
          options.get(SpaceOptions.SPECTRUM), words, option.flag());
    }
  }

  GraphForm with(Network.Kind sites) {
    return new GraphForm(sites, laplacian, opposite);
  }
}
