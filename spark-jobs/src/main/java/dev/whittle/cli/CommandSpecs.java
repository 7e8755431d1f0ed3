package dev.whittle.cli;

import dev.whittle.model.Provenance;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Lets picocli parse and explain declared options. It only splits the arguments; each declaration
 * reads its own.
 */
final class CommandSpecs {
  /** {@link ConfigFile} acts on this before the options are parsed. */
  static final Option<String> CONFIG =
      Option.of("config", "FILE", OptionType.TEXT)
          .help("A HOCON file of options. Flags win over it.");

  /** {@link Main} acts on this, so that it covers parsing too. */
  static final Option<Boolean> VERBOSE =
      Option.flag("verbose").help("Show Spark's log, and stack traces.");

  private static final int WIDTH = 100;

  private CommandSpecs() {}

  /** What the program and each of its commands have in common. */
  static CommandSpec base(Object command, String name, String summary) {
    CommandSpec spec =
        CommandSpec.wrapWithoutInspection(command)
            .name(name)
            .version("Whittle " + Provenance.version())
            .mixinStandardHelpOptions(true);
    spec.usageMessage().description(literal(summary)).width(WIDTH).longOptionsMaxWidth(30);
    return spec;
  }

  static CommandSpec of(Subcommand command) {
    Subcommand.Usage usage = command.usage();
    CommandSpec spec = base(command, usage.name(), usage.summary());
    List<Option<?>> options = OptionGroup.flatten(usage.groups());
    Stream.concat(options.stream(), Stream.of(CONFIG, VERBOSE))
        .forEach(option -> spec.add(argument(option)));
    String needed =
        options.stream()
            .filter(option -> option.isRequired() || option.syntax() == Option.Syntax.POSITIONAL)
            .map(CommandSpecs::synopsis)
            .collect(Collectors.joining());
    spec.usageMessage()
        .customSynopsis("whittle " + usage.name() + needed + " [OPTION]...")
        .footer(
            "",
            "Output:",
            "  " + literal(usage.writes()),
            "",
            "Example:",
            "  whittle " + usage.name() + " " + literal(usage.example()));
    spec.usageMessage()
        .sectionMap()
        .put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, help -> groups(help, usage.groups()));
    return spec;
  }

  /** The options that a parsed command was given. */
  static Options options(CommandLine.ParseResult parsed) {
    CommandSpec spec = parsed.commandSpec();
    Options options = Options.NONE;
    for (Option<?> option :
        OptionGroup.flatten(((Subcommand) spec.userObject()).usage().groups())) {
      ArgSpec argument =
          option.syntax() == Option.Syntax.POSITIONAL
              ? spec.positionalParameters().get(0)
              : spec.findOption(option.flag());
      if (parsed.matchedArgs().contains(argument)) {
        Object value = argument.getValue();
        options =
            options.read(
                option,
                option.flag(),
                value instanceof List<?> list
                    ? list.stream().map(String::valueOf).toList()
                    : List.of(String.valueOf(value)));
      }
    }
    return InputOptions.ordered(
        options, parsed.matchedOptions().stream().map(OptionSpec::longestName).toList());
  }

  private static ArgSpec argument(Option<?> option) {
    String description = literal(option.description());
    if (option.syntax() == Option.Syntax.POSITIONAL) {
      return PositionalParamSpec.builder()
          .index("0")
          .arity(option.isRequired() ? "1" : "0..1")
          .required(option.isRequired())
          .type(String.class)
          .paramLabel(option.label())
          .description(description)
          .build();
    }
    OptionSpec.Builder builder =
        OptionSpec.builder(option.flag()).required(option.isRequired()).description(description);
    OptionType.Form form = option.type().form();
    if (form == OptionType.Form.FLAG) {
      return builder.type(boolean.class).build();
    }
    builder.paramLabel(option.label()).hideParamSyntax(true);
    if (!form.isList()) {
      return builder.type(String.class).build();
    }
    return builder
        .type(List.class)
        .auxiliaryTypes(String.class)
        .splitRegex(option.syntax() == Option.Syntax.VERBATIM ? "" : ",")
        .build();
  }

  private static String synopsis(Option<?> option) {
    String shown =
        option.syntax() == Option.Syntax.POSITIONAL
            ? option.label()
            : option.flag() + " " + option.label();
    return option.isRequired() ? " " + shown : " [" + shown + "]";
  }

  /** The required options, then each topic, and last those that every command has. */
  private static String groups(CommandLine.Help help, List<OptionGroup> groups) {
    CommandSpec spec = help.commandSpec();
    Map<String, List<OptionSpec>> sections = new LinkedHashMap<>();
    sections.put("Required", spec.options().stream().filter(OptionSpec::required).toList());
    for (OptionGroup group : groups) {
      sections.put(
          group.heading(),
          group.options().stream()
              .filter(option -> !option.isRequired() && option.syntax() != Option.Syntax.POSITIONAL)
              .map(option -> spec.findOption(option.flag()))
              .toList());
    }
    sections.put(
        "General",
        Stream.of(CONFIG.flag(), VERBOSE.flag(), "--help", "--version")
            .map(spec::findOption)
            .toList());
    StringBuilder text = new StringBuilder();
    sections.forEach(
        (heading, options) -> {
          if (!options.isEmpty()) {
            text.append(String.format("%n%s:%n", heading))
                .append(
                    help.optionListExcludingGroups(
                        options, help.createDefaultLayout(), null, help.parameterLabelRenderer()));
          }
        });
    return text.toString();
  }

  /** Picocli takes its texts for formats. */
  private static String literal(String text) {
    return text.replace("%", "%%");
  }
}
