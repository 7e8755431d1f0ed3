package dev.whittle.store;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.catalog.Catalog;
import dev.whittle.io.JsonFile;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import java.util.stream.Stream;

/** The options that {@code model.json} keeps, each at the place that its declaration names. */
final class OptionsJson {
  private OptionsJson() {}

  /** Writes each one's value or default, or null if it has neither. */
  static void write(Options options, ObjectNode json) {
    OptionGroup.flatten(Catalog.FIT).forEach(option -> write(option, options, json));
  }

  private static <T> void write(Option<T> option, Options options, ObjectNode json) {
    option
        .pointer()
        .map(JsonPointer::compile)
        .ifPresent(
            place ->
                json.withObject(place.head())
                    .set(
                        place.last().getMatchingProperty(),
                        options
                            .find(option)
                            .map(value -> JsonFile.tree(option.type().writer().write(value)))
                            .orElse(json.nullNode())));
  }

  /** One that a file lacks is newer than the file, and keeps its default. */
  static Options read(JsonNode json) {
    Options options = Options.NONE;
    for (Option<?> option : OptionGroup.flatten(Catalog.FIT)) {
      JsonNode stored =
          option
              .pointer()
              .map(json::at)
              .filter(node -> !node.isMissingNode() && !node.isNull())
              .orElse(null);
      if (stored != null) {
        Stream<JsonNode> values = stored.isArray() ? JsonFile.elements(stored) : Stream.of(stored);
        options = options.read(option, option.key(), values.map(JsonNode::asText).toList());
      }
    }
    return options;
  }
}
