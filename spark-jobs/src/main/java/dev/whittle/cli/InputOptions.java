package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Assignment;
import dev.whittle.catalog.Catalog;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.job.source.SourceReader;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.table.ColumnReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** The observations of a command: one or more inputs, each with any options of its own. */
final class InputOptions {
  static final Option<List<String>> INPUT =
      inputs()
          .required()
          .help("Observations: a file, a folder or a glob. Give it again for each further source.");

  /** The same, for a command that can do without. */
  static final Option<List<String>> HELD_OUT =
      inputs().help("Held-out observations, for scores, calibration and residuals.");

  static final Option<List<Assignment>> WITH =
      Option.list("with", "OPTION=VALUE", Assignment.TYPE)
          .syntax(Option.Syntax.VERBATIM)
          .help("An option for the --input before it alone, such as units=degC.");

  /** For each {@link #WITH}, how many inputs come before it. No user gives this. */
  private static final Option<List<Integer>> PLACES =
      Option.list("places", "N", OptionType.atLeast(0)).help("");

  private InputOptions() {}

  private static Option.Builder<List<String>> inputs() {
    return Option.list("input", "PATH", OptionType.TEXT).syntax(Option.Syntax.VERBATIM);
  }

  /** Some options, with the order in which a command line gave them. */
  static Options ordered(Options options, List<String> flags) {
    return !options.has(WITH)
        ? options
        : options.with(
            PLACES,
            IntStream.range(0, flags.size())
                .filter(at -> flags.get(at).equals(WITH.flag()))
                .mapToObj(at -> Collections.frequency(flags.subList(0, at), INPUT.flag()))
                .toList());
  }

  /** Finds the files of each input, which the job must then not replace. */
  static List<SourceReader.Request> find(Options options, Job job) {
    List<String> paths = options.get(options.has(INPUT) ? INPUT : HELD_OUT);
    if (options.get(PLACES).contains(0)) {
      throw new BadInputException("--with must follow the --input that it serves.");
    }
    List<SourceReader.Request> requests =
        IntStream.range(0, paths.size())
            .mapToObj(
                k ->
                    new SourceReader.Request(
                        paths.get(k), job.inputFiles(paths.get(k)), own(options, k + 1)))
            .toList();
    Set<Path> seen = new HashSet<>();
    // One file may well be read twice under different options of its own.
    IntStream.range(0, paths.size())
        .filter(k -> !options.get(PLACES).contains(k + 1))
        .boxed()
        .flatMap(k -> requests.get(k).files().paths().stream())
        .filter(path -> !seen.add(path))
        .findFirst()
        .ifPresent(
            path ->
                job.warn("%s is in two inputs, so its rows count twice.", Locations.show(path)));
    boolean csv =
        requests.stream().anyMatch(request -> request.files().format() == InputFiles.Format.CSV);
    options.warnOfUnused(Catalog.FILES.options(), csv ? Set.of(Scope.CSV) : Set.of(), job);
    return requests;
  }

  private static Options own(Options options, int place) {
    Map<String, List<String>> texts = new LinkedHashMap<>();
    for (int k = 0; k < options.get(WITH).size(); k++) {
      if (options.get(PLACES).get(k) == place) {
        Assignment given = options.get(WITH).get(k);
        texts.computeIfAbsent(given.name(), first -> new ArrayList<>()).add(given.value());
      }
    }
    List<Option<?>> known = OptionGroup.flatten(TableInput.after());
    Options own = Options.NONE;
    for (Map.Entry<String, List<String>> given : texts.entrySet()) {
      Option<?> option =
          known.stream()
              .filter(any -> any.key().equals(given.getKey()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "An input has no option '%s' of its own. It has: %s.",
                          given.getKey(),
                          known.stream().map(Option::key).collect(Collectors.joining(", "))));
      boolean list = option.type().form().isList();
      if (!list && given.getValue().size() > 1) {
        throw new BadInputException("One input is given %s twice. Give it once.", given.getKey());
      }
      own =
          own.read(
              option,
              option.key(),
              list && option.syntax() != Option.Syntax.VERBATIM
                  ? given.getValue().stream()
                      .flatMap(text -> ColumnReader.split(text).stream())
                      .toList()
                  : given.getValue());
    }
    return own;
  }
}
