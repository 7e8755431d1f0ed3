package dev.whittle.cli;

import dev.whittle.inference.Scores;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.List;

/** A whole job, on data that come with Whittle. */
final class DemoCommand implements Subcommand {
  private static final Option<Topic> TOPIC =
      Option.of("topic", "TOPIC", OptionType.choice(Topic.class))
          .syntax(Option.Syntax.POSITIONAL)
          .orElse("ocean")
          .help("Real sea temperatures, or a synthetic city.");
  private static final Option<String> OUTPUT =
      Option.of("output", "DIR", OptionType.TEXT).orElse("whittle-demo").help("Where to write.");

  /** What there is to show. */
  enum Topic {
    OCEAN,
    ROADS
  }

  @Override
  public Usage usage() {
    return new Usage(
        "demo",
        "Fit sea-surface temperatures or traffic speeds, score the fit, and draw a map.",
        List.of(OptionGroup.of("Writing", TOPIC, OUTPUT, PathOptions.OVERWRITE)),
        "A folder with the data, the model and map.png, and the scores as JSON.",
        "roads");
  }

  @Override
  public void run(Options options, Job job) {
    // The default folder is scratch: running the demo twice should just work.
    Output output =
        job.output(options.get(OUTPUT), options.get(PathOptions.OVERWRITE) || !options.has(OUTPUT));
    Scores[] scores = new Scores[1];
    output.write(
        staged ->
            scores[0] =
                options.get(TOPIC) == Topic.ROADS
                    ? RoadsDemo.demonstrate(staged, job)
                    : OceanDemo.demonstrate(staged, job));
    job.info(
        "Wrote the data, the model and map.png to %s. Scores on the held-out rows:",
        Locations.show(output.path()));
    job.print(EvaluateCommand.json(scores[0]));
  }
}
