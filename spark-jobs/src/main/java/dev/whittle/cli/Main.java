package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.model.Provenance;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code bin/whittle} and of {@code spark-submit whittle.jar}. */
@Command(
    name = "whittle",
    description = "Matérn and heat Gaussian processes on the globe and other curved spaces.",
    synopsisSubcommandLabel = "COMMAND",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class,
    subcommands = {
      DemoCommand.class,
      SpectrumCommand.class,
      FitCommand.class,
      UpdateCommand.class,
      StreamCommand.class,
      PredictCommand.class,
      SampleCommand.class,
      SuggestCommand.class,
      EvaluateCommand.class,
      InspectCommand.class,
      ConvertCommand.class,
      SimulateCommand.class,
      ReportCommand.class,
      KernelCommand.class
    })
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final int FAILURE = 1;

  private Main() {}

  /** Runs a command. On success it returns, because cluster managers take any exit as a failure. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    int status =
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            arguments);
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command, and returns its exit status: 2 for bad input, and 1 for any other failure. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    boolean verbose = List.of(arguments).contains("--verbose");
    try {
      CommandLine.ParseResult parsed = commands.parseArgs(ConfigFile.expand(commands, arguments));
      if (CommandLine.executeHelpRequest(parsed) != null) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        commands.usage(err);
        return BAD_INPUT;
      }
      try (Job job = new Job(out, err, verbose)) {
        ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(job);
      }
      return 0;
    } catch (CommandLine.ParameterException e) {
      err.printf(
          "error: %s. See '%s --help'.%n",
          e.getMessage(), e.getCommandLine().getCommandSpec().qualifiedName());
      CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
      return BAD_INPUT;
    } catch (Exception | OutOfMemoryError e) {
      return explain(e, err, verbose);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(Throwable failure, PrintWriter err, boolean verbose) {
    if (verbose) {
      failure.printStackTrace(err);
    }
    Optional<BadInputException> bad = Failures.badInput(failure);
    if (bad.isPresent()) {
      err.println("error: " + bad.get().getMessage());
      return BAD_INPUT;
    }
    if (Failures.causes(failure).stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      err.println("error: Out of memory. Raise --driver-memory or --executor-memory.");
    } else {
      err.println("error: " + Failures.rootMessage(failure) + " (--verbose shows where.)");
    }
    return FAILURE;
  }

  /** What {@code --version} prints. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Whittle " + Provenance.version()};
    }
  }
}
