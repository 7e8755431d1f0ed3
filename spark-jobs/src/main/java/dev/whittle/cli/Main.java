package dev.whittle.cli;

import dev.whittle.Progress;
import dev.whittle.io.Locations;
import dev.whittle.option.Options;
import dev.whittle.progress.Console;
import dev.whittle.progress.Meter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point of {@code bin/whittle} and of {@code spark-submit whittle.jar}. */
public final class Main {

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
    Optional<Failure> failure =
        attempt(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            Console.isTerminal(),
            arguments);
    if (failure.isPresent() && isGuest) {
      throw failure.get().asException();
    }
    failure.ifPresent(own -> System.exit(own.status()));
  }

  /** Runs a command, and returns its exit status: 2 for bad input, and 1 for any other failure. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return attempt(out, err, false, arguments).map(Failure::status).orElse(0);
  }

  private static Optional<Failure> attempt(
      PrintWriter out, PrintWriter err, boolean isTerminal, String... arguments) {
    Meter meter = new Meter();
    try (Console console = Console.open(err, meter, isTerminal)) {
      CommandLine commands = commands().setOut(out).setErr(err);
      if (!execute(commands, text -> console.print(out, text), console, meter, arguments)) {
        commands.usage(err);
        return Optional.of(new Failure(true, "Give a command."));
      }
      return Optional.empty();
    } catch (Exception | OutOfMemoryError | FSError e) {
      if (isVerbose(arguments)) {
        e.printStackTrace(err);
      }
      Failure failure = Failure.of(e);
      err.println("error: " + failure.message());
      return Optional.of(failure);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Runs a command, or shows its help. Whatever goes wrong is thrown, for {@link Failure} to
   * explain.
   *
   * @param results is given the JSON that the command prints
   * @return false if the arguments name no command
   */
  public static boolean execute(
      CommandLine commands,
      Consumer<String> results,
      Progress listener,
      Meter meter,
      String... arguments) {
    Stream.of(arguments).forEach(Locations::requireDecoded);
    CommandLine.ParseResult parsed = commands.parseArgs(ConfigFile.expand(commands, arguments));
    if (CommandLine.executeHelpRequest(parsed) != null) {
      return true;
    }
    if (!parsed.hasSubcommand()) {
      return false;
    }
    Options options = CommandSpecs.options(parsed.subcommand());
    try (Job job = new Job(results, listener, meter, isVerbose(arguments))) {
      if (Job.isYarnMaster()) {
        job.spark();
      }
      ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(options, job);
    }
    return true;
  }

  private static boolean isVerbose(String... arguments) {
    return List.of(arguments).contains(CommandSpecs.VERBOSE.flag());
  }
}
