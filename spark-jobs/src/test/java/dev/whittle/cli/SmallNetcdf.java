package dev.whittle.cli;

import dev.whittle.io.netcdf.format.Attribute;
import dev.whittle.io.netcdf.format.ClassicWriter;
import dev.whittle.io.netcdf.format.Dimension;
import dev.whittle.io.netcdf.format.ValueType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a small NetCDF file from lines such as {@code sst(y:2,x:2) units=K = 1 2 3 4}. A variable
 * whose values are in quotes holds characters, and a line without values holds the file's
 * attributes.
 */
final class SmallNetcdf {
  private SmallNetcdf() {}

  static Path write(Path file, String... lines) throws IOException {
    List<ClassicWriter.Declaration> declarations = new ArrayList<>();
    Map<String, Attribute> global = new LinkedHashMap<>();
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (String line : lines) {
      String[] halves = line.split(" = ");
      if (halves.length == 1) {
        global.putAll(attributes(line));
        continue;
      }
      String[] parts = halves[0].split("[()]", -1);
      List<Dimension> dimensions =
          Stream.of(parts[1].split(","))
              .filter(text -> !text.isEmpty())
              .map(text -> new Dimension(text.split(":")[0], Long.parseLong(text.split(":")[1])))
              .toList();
      ValueType type = halves[1].startsWith("'") ? ValueType.CHAR : ValueType.DOUBLE;
      declarations.add(
          new ClassicWriter.Declaration(parts[0], type, dimensions, attributes(parts[2])));
      byte[] bytes =
          type.encode(
              type == ValueType.CHAR
                  ? halves[1].replace("'", "").chars().asDoubleStream().toArray()
                  : numbers(halves[1]));
      data.write(bytes);
      data.write(ClassicWriter.padding(bytes.length));
    }
    Files.createDirectories(file.getParent());
    Files.write(file, ClassicWriter.header(declarations, null, global));
    return Files.write(file, data.toByteArray(), StandardOpenOption.APPEND);
  }

  /** A tilde stands for a space. */
  private static Map<String, Attribute> attributes(String text) {
    return Stream.of(text.strip().split(" "))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("="))
        .collect(
            Collectors.toMap(
                pair -> pair[0],
                pair ->
                    pair[1].matches("-?\\d+")
                        ? Attribute.of(numbers(pair[1]))
                        : Attribute.of(pair[1].replace('~', ' '))));
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
