package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.registry.KernelCases;
import java.util.List;
import java.util.stream.IntStream;

/** Prints kernel matrices. */
final class KernelCommand implements Subcommand {
  private static final Option<String> FILE =
      Option.of("file", "FILE.json", OptionType.TEXT)
          .syntax(Option.Syntax.POSITIONAL)
          .required()
          .help("Cases with space, nu, lengthscale, levels and points.");

  @Override
  public Usage usage() {
    return new Usage(
        "kernel",
        "Print the kernel matrix of each case in a JSON file.",
        List.of(OptionGroup.of("Input", FILE)),
        "JSON on standard output, with a matrix K for each case.",
        "cases.json");
  }

  @Override
  public void run(Options options, Job job) {
    String file = options.get(FILE);
    JsonNode cases = JsonFile.read(job.input(file), job.hadoop()).path("cases");
    if (!cases.isArray()) {
      throw new BadInputException("%s needs a list named \"cases\".", file);
    }
    ObjectNode result = JsonFile.object();
    ArrayNode matrices = result.putArray("cases");
    for (JsonNode kernelCase : cases) {
      try {
        Matrix matrix = KernelCases.matrix(kernelCase);
        matrices
            .addObject()
            .set(
                "K",
                JsonFile.tree(
                    IntStream.range(0, matrix.columns()).mapToObj(matrix::columnToArray).toList()));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
                "%s, case %d: %s",
                file,
                matrices.size() + 1,
                e instanceof BadInputException ? e : Failures.rootMessage(e))
            .because(e);
      }
    }
    job.print(result);
  }
}
