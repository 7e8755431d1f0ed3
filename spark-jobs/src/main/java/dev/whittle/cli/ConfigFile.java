package dev.whittle.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Turns {@code --config FILE} into flags. Keys are option names without their dashes. One at the
 * top serves every command that has the option; one in a block named for a command serves that one.
 */
final class ConfigFile {
  /** Options of which only one may be given, so that a flag for one overrides the file's others. */
  private static final Set<String> TARGETS =
      Set.of(TargetOptions.INPUT.flag(), TargetOptions.GRID.flag(), TargetOptions.ALL.flag());

  private ConfigFile() {}

  /** The arguments, followed by the file's options that they do not give. */
  static String[] expand(CommandLine commands, String[] arguments) {
    List<String> flags =
        Arrays.stream(arguments)
            .flatMap(a -> a.startsWith("--") ? Arrays.stream(a.split("=", 2)) : Stream.of(a))
            .toList();
    int at = flags.indexOf(CommandSpecs.CONFIG.flag());
    CommandLine command = at < 0 ? null : commands.getSubcommands().get(arguments[0]);
    if (command == null || at + 1 == flags.size()) {
      return arguments;
    }
    String file = flags.get(at + 1);
    ConfigObject root = read(file).root();
    Map<String, ConfigValue> options = new TreeMap<>();
    root.forEach(
        (key, value) -> {
          CommandLine block = commands.getSubcommands().get(key);
          if (block != null && value instanceof ConfigObject inner) {
            inner.keySet().forEach(option -> requireKnown(option, List.of(block), file));
          } else {
            requireKnown(key, commands.getSubcommands().values(), file);
            options.put(key, value);
          }
        });
    if (root.get(arguments[0]) instanceof ConfigObject own) {
      options.putAll(own);
    }
    List<String> expanded = new ArrayList<>(List.of(arguments));
    boolean hasTargets = flags.stream().anyMatch(TARGETS::contains);
    CommandSpec spec = command.getCommandSpec();
    options.forEach(
        (key, value) -> {
          OptionSpec option = spec.findOption("--" + key);
          if (option != null
              && !flags.contains("--" + key)
              && !(hasTargets && TARGETS.contains("--" + key))) {
            if (spec.findOption(InputOptions.WITH.flag()) != null
                && option.longestName().equals(InputOptions.INPUT.flag())) {
              appendInputs(value.unwrapped(), file, expanded);
            } else {
              append(option.longestName() + "=", value.unwrapped(), expanded);
            }
          }
        });
    return expanded.toArray(String[]::new);
  }

  private static Config read(String file) {
    Configuration hadoop = Job.hadoopWithoutSpark();
    try {
      return ConfigFactory.parseString(
              Locations.readText(Locations.resolve(file, hadoop), hadoop),
              ConfigParseOptions.defaults().setOriginDescription(file))
          .resolve();
    } catch (ConfigException e) {
      throw new BadInputException("%s", Failures.rootMessage(e)).because(e);
    }
  }

  private static void requireKnown(String key, Collection<CommandLine> commands, String file) {
    if (commands.stream()
        .allMatch(command -> command.getCommandSpec().findOption("--" + key) == null)) {
      throw new BadInputException(
          "%s sets '%s', which is not an option there. Check its spelling.", file, key);
    }
  }

  /** An input is a path, or a block with a path and options of its own. */
  private static void appendInputs(@Nullable Object value, String file, List<String> arguments) {
    if (value instanceof List<?> list) {
      list.forEach(element -> appendInputs(element, file, arguments));
    } else if (value instanceof Map<?, ?> block) {
      Map<Object, Object> own = new LinkedHashMap<>(block);
      if (!(own.remove("path") instanceof String path)) {
        throw new BadInputException(
            "%s has an input with no path. Write it as { path = \"a.csv\", ... }.", file);
      }
      arguments.add(InputOptions.INPUT.flag() + "=" + path);
      append(InputOptions.WITH.flag() + "=", own, arguments);
    } else {
      append(InputOptions.INPUT.flag() + "=", value, arguments);
    }
  }

  private static void append(String prefix, @Nullable Object value, List<String> arguments) {
    if (value instanceof List<?> list) {
      list.forEach(element -> append(prefix, element, arguments));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, element) -> append(prefix + key + "=", element, arguments));
    } else if (value != null) {
      arguments.add(prefix + value);
    }
  }
}
