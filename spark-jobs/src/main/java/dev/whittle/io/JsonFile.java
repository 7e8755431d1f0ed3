package dev.whittle.io;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Small JSON documents. */
public final class JsonFile {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private JsonFile() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Any value that Jackson can write, as a tree. */
  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Reads a file that holds one object. */
  public static ObjectNode read(Path path, Configuration hadoop) {
    try {
      if (MAPPER.readTree(Locations.readText(path, hadoop)) instanceof ObjectNode object) {
        return object;
      }
      throw new BadInputException("%s does not hold a JSON object.", Locations.show(path));
    } catch (JsonProcessingException e) {
      throw new BadInputException(
              "%s is not valid JSON: %s", Locations.show(path), Failures.rootMessage(e))
          .because(e);
    }
  }

  public static void write(JsonNode json, Path path, Configuration hadoop) throws IOException {
    try (OutputStream out = Locations.fileSystem(path, hadoop).create(path)) {
      out.write((format(json) + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Indented text. */
  public static String format(JsonNode json) {
    try {
      return MAPPER.writer(new Printer()).writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Jackson's indentation, without its space before each colon. */
  private static final class Printer extends DefaultPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public DefaultPrettyPrinter createInstance() {
      return new Printer();
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(": ");
    }
  }

  /** The entries of an array. */
  public static Stream<JsonNode> elements(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(array::required);
  }

  /** The constant of an enum that a stored name spells, in any letter case. */
  public static <E extends Enum<E>> E constant(Class<E> type, String name) {
    return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
  }
}
