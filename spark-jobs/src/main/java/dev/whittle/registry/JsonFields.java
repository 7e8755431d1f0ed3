package dev.whittle.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Strict readings of JSON fields. Jackson's own would take a mistake for zero. */
final class JsonFields {
  private JsonFields() {}

  static double number(JsonNode parent, String name) {
    return asNumber(required(parent, name), name);
  }

  static int whole(JsonNode parent, String name) {
    return asWhole(number(parent, name), name);
  }

  static List<JsonNode> list(JsonNode parent, String name) {
    JsonNode list = required(parent, name);
    if (!list.isArray()) {
      throw new BadInputException("\"%s\" must be a list, not %s.", name, list);
    }
    return IntStream.range(0, list.size()).mapToObj(list::get).toList();
  }

  /** The numbers of each entry of a list, however deeply they are nested. */
  static double[][] rows(JsonNode parent, String name) {
    return list(parent, name).stream()
        .map(row -> flatten(row, name).toArray())
        .toArray(double[][]::new);
  }

  /** The same, where each entry must have this many. */
  static double[][] rows(JsonNode parent, String name, int width) {
    double[][] rows = rows(parent, name);
    for (int r = 0; r < rows.length; r++) {
      if (rows[r].length != width) {
        throw new BadInputException(
            "Entry %d of \"%s\", counted from 0, has %d numbers, but needs %d.",
            r, name, rows[r].length, width);
      }
    }
    return rows;
  }

  static int[][] wholeRows(JsonNode parent, String name) {
    return Arrays.stream(rows(parent, name))
        .map(row -> Arrays.stream(row).mapToInt(value -> asWhole(value, name)).toArray())
        .toArray(int[][]::new);
  }

  /** The rows of one width, one after another. */
  static double[] flat(JsonNode parent, String name, int width) {
    return Arrays.stream(rows(parent, name, width)).flatMapToDouble(Arrays::stream).toArray();
  }

  static int asWhole(double value, String name) {
    if (value != (int) value) {
      throw new BadInputException("\"%s\" has %s where a whole number belongs.", name, value);
    }
    return (int) value;
  }

  static JsonNode required(JsonNode parent, String name) {
    if (!parent.hasNonNull(name)) {
      throw new BadInputException("\"%s\" is missing. Give it a value.", name);
    }
    return parent.get(name);
  }

  private static DoubleStream flatten(JsonNode node, String name) {
    return node.isArray()
        ? IntStream.range(0, node.size())
            .mapToObj(node::get)
            .flatMapToDouble(child -> flatten(child, name))
        : DoubleStream.of(asNumber(node, name));
  }

  private static double asNumber(JsonNode node, String name) {
    if (!node.isNumber()) {
      throw new BadInputException("\"%s\" has %s where a number belongs.", name, node);
    }
    return node.doubleValue();
  }
}
