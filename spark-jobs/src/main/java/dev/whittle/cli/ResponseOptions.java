package dev.whittle.cli;

import dev.whittle.model.Family;
import dev.whittle.model.Response;
import dev.whittle.model.Transform;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the values follow from the field. */
final class ResponseOptions {
  @Option(
      names = "--likelihood",
      paramLabel = "KIND",
      description = "gaussian (default), student-t, poisson, bernoulli or categorical.")
  String likelihood = Family.GAUSSIAN.key();

  @Option(
      names = "--transform",
      paramLabel = "KIND",
      description = "none (default), or log to keep results positive.")
  Transform transform = Transform.NONE;

  @Option(
      names = "--df",
      paramLabel = "DF",
      description = "The degrees of freedom of Student-t errors.")
  @Nullable Double df;

  @Option(
      names = "--noise-ratio",
      paramLabel = "RATIO",
      description = "A derivative's error variance over a value's.")
  @Nullable Double noiseRatio;

  Response response() {
    return new Response(Family.parse(likelihood), transform, df, noiseRatio);
  }
}
