package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.linalg.Matrix;
import dev.whittle.model.KernelCases;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints kernel matrices. */
@Command(name = "kernel", description = "Print the kernel matrix of each case in a JSON file.")
final class KernelCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE.json",
      description = "Cases with space, nu, lengthscale, levels and points.")
  String file = "";

  @Override
  void run(Job job) {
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
                "%s, case %d: %s", file, matrices.size() + 1, Failures.rootMessage(e))
            .because(e);
      }
    }
    job.print(result);
  }
}
