package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import dev.whittle.option.Options;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point of {@code bin/whittle} and of {@code spark-submit whittle.jar}. */
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final int FAILURE = 1;
  private static final String ERROR = "error: ";

  private static final List<Subcommand> COMMANDS =
      List.of(
          new DemoCommand(),
          new SpectrumCommand(),
          new FitCommand(),
          new UpdateCommand(),
          new StreamCommand(),
          new PredictCommand(),
          new AggregateCommand(),
          new SampleCommand(),
          new SuggestCommand(),
          new EvaluateCommand(),
          new InspectCommand(),
          new ConvertCommand(),
          new SimulateCommand(),
          new ReportCommand(),
          new KernelCommand());

  private Main() {}

  /** The parser of every command. */
  public static CommandLine commands() {
    CommandSpec program =
        CommandSpecs.base(
            Main.class.getName(),
            "whittle",
            "Matérn and heat Gaussian processes on the globe and other curved spaces.");
    program
        .usageMessage()
        .customSynopsis("whittle COMMAND [OPTION]...")
        .footer("", "'whittle COMMAND --help' gives a command's options and an example.");
    COMMANDS.forEach(
        command -> program.addSubcommand(command.usage().name(), CommandSpecs.of(command)));
    return new CommandLine(program).setExpandAtFiles(false);
  }

  /**
   * Runs a command. It exits only on failure, and only if the JVM is its own. Where that is another
   * program's or YARN's, it throws the message.
   */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    boolean isGuest = Job.sparkIsRunning() || Job.isYarnMaster();
    AtomicReference<String> last = new AtomicReference<>("Give a command.");
    PrintWriter err =
        new PrintWriter(System.err, true, StandardCharsets.UTF_8) {
          @Override
          public void println(String line) {
            if (line.startsWith(ERROR)) {
              last.set(line.substring(ERROR.length()));
            }
            super.println(line);
          }
        };
    int status = run(new PrintWriter(System.out, true, StandardCharsets.UTF_8), err, arguments);
    if (status != 0 && isGuest) {
      String message = Objects.requireNonNull(last.get());
      throw status == BAD_INPUT
          ? new BadInputException("%s", message)
          : new IllegalStateException(message);
    } else if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command, and returns its exit status: 2 for bad input, and 1 for any other failure. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine commands = commands().setOut(out).setErr(err);
    boolean verbose = List.of(arguments).contains(CommandSpecs.VERBOSE.flag());
    try {
      Stream.of(arguments).forEach(Locations::requireDecoded);
      CommandLine.ParseResult parsed = commands.parseArgs(ConfigFile.expand(commands, arguments));
      if (CommandLine.executeHelpRequest(parsed) != null) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        commands.usage(err);
        return BAD_INPUT;
      }
      Options options = CommandSpecs.options(parsed.subcommand());
      try (Job job = new Job(out, err, verbose)) {
        if (Job.isYarnMaster()) {
          job.spark();
        }
        ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(options, job);
      }
      return 0;
    } catch (CommandLine.ParameterException e) {
      err.println(
          ERROR
              + e.getMessage()
              + ". See '"
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help'.");
      CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
      return BAD_INPUT;
    } catch (Exception | OutOfMemoryError | FSError e) {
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
      err.println(ERROR + bad.get().message(Job::flag));
      return BAD_INPUT;
    }
    if (Failures.causes(failure).stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      err.println(ERROR + "Out of memory. Raise --driver-memory or --executor-memory.");
    } else {
      err.println(ERROR + Failures.rootMessage(failure) + " (--verbose shows where.)");
    }
    return FAILURE;
  }
}
