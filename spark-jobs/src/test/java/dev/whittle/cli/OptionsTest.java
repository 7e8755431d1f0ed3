package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  private static final String FIT =
      "fit --input %s --value value --output %s --overwrite --nu 1 --lengthscale 0.6 --variance 4"
          + " --noise 0.1 ";
  private static final Path FROZEN = Path.of("src/test/resources/frozen");

  @TempDir Path folder;

  private Run fit(String options) {
    return Run.of(
        (FIT + options).replace("GRAPH", "--graph " + FROZEN.resolve("edges.csv")),
        FROZEN.resolve("rows.csv"),
        folder.resolve("model"));
  }

  private static List<String> unused(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.err()
        .lines()
        .filter(line -> line.contains("has no effect"))
        .map(line -> line.split(" ")[1])
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--resolution full --degree 3 --features random --seed 2 --solver driver --time-rank 3 |"
            + " --degree --features --seed --solver --time-rank",
        "--degree 2 --neighbours 8 --cells 100 --stationary --steps 3 --seed 1 --classes a --node"
            + " node | --neighbours --cells --stationary --steps --seed --classes --node",
        "GRAPH --bearing lat --resolution full --rank 3 --neighbours 8 | --bearing --rank"
            + " --neighbours",
        "GRAPH --space flows --source node --target next --rank 5 --features random | --features",
        "--degree 2 --inducing 4 --solver driver | --solver"
      })
  void anOptionWithoutEffectGetsAWarning(String options, String flags) {
    assertThat(unused(fit(options))).containsExactlyInAnyOrder(flags.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--resolution full --neighbours 8 --cells 100 --stationary --lon lon --lat lat --error"
            + " error --offset guess",
        "--features random --seed 2 --degree 2 --rank 9 --solver driver --time day --timescale 1"
            + " --time-rank 2 --batch-size 300 --steps 2 --delimiter comma",
        "GRAPH --node node --resolution full --time day --timescale 1 --time-rank 2"
      })
  void anOptionWithEffectGetsNone(String options) {
    assertThat(unused(fit(options))).isEmpty();
  }

  @Test
  void aColumnThatAModelDoesNotReadGetsAWarningAtPredict() {
    assertThat(
            unused(
                Run.of(
                    "predict --model %s --input %s --time day --bearing lat --node node --output"
                        + " %s",
                    FROZEN.resolve("v1/graph"),
                    FROZEN.resolve("targets.csv"),
                    folder.resolve("out.csv"))))
        .containsExactlyInAnyOrder("--time", "--bearing");
  }

  @Test
  void theLibrarysErrorsNameTheFlag() {
    fit("--degree 2 --rank 5").assertRefused("--degree 2 and --rank 5 disagree");
  }

  @Test
  void aStoredOptionComesBackAsItWasGiven() {
    fit("--degree 2 --batch-size 300 --steps 2");
    Options stored =
        ModelFormat.read(
                Fixtures.spark(),
                new org.apache.hadoop.fs.Path(folder.resolve("model").toUri()),
                Progress.SILENT)
            .settings()
            .options();
    assertThat(stored.find(SolverOptions.BATCH_SIZE)).hasValue(300);
    assertThat(stored.find(SolverOptions.STEPS)).hasValue(2);
    assertThat(stored.find(SolverOptions.INDUCING)).isEmpty();
  }

  static Set<String> commands() {
    return Main.commands().getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpListsEachOptionOnceWithTheRequiredFirstAndAnExampleThatParses(String command) {
    String help = Run.ok(command + " --help").out();
    var options = Main.commands().getSubcommands().get(command).getCommandSpec().options();
    List<String> listed =
        Pattern.compile("(?m)^ {2}(?: {4}|-., )(--[a-z-]+)")
            .matcher(help)
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(
            options.stream().map(option -> option.longestName()).toList());
    List<String> required =
        options.stream()
            .filter(option -> option.required())
            .map(option -> option.longestName())
            .toList();
    assertThat(listed.subList(0, required.size())).isEqualTo(required);
    assertThat(help).contains("Output:");
    String[] example =
        help.substring(help.indexOf("Example:"))
            .replaceFirst("Example:\\s+whittle ", "")
            .strip()
            .split("\\s+");
    assertThat(CommandSpecs.options(Main.commands().parseArgs(example).subcommand()))
        .isNotSameAs(Options.NONE);
  }
}
