package dev.whittle.table;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.Transform;
import dev.whittle.distributed.Input;
import dev.whittle.inference.likelihood.Bernoulli;
import dev.whittle.inference.likelihood.Categorical;
import dev.whittle.inference.likelihood.Gaussian;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.inference.likelihood.LogNormal;
import dev.whittle.inference.likelihood.Poisson;
import dev.whittle.inference.likelihood.StudentT;
import dev.whittle.inference.likelihood.TwoNoises;
import dev.whittle.option.Options;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How the values follow from the field. What is null is learnt, if the model has it.
 *
 * @param df the degrees of freedom of Student-t errors
 * @param noiseRatio a derivative's error variance over a value's
 */
public record Response(
    Family family, Transform transform, @Nullable Double df, @Nullable Double noiseRatio) {
  public static final Response GAUSSIAN = new Response(Family.GAUSSIAN, Transform.NONE, null, null);

  private static final double FIRST_DF = 4;

  /** Refuses what does not go together. */
  public Response {
    if (transform != Transform.NONE && family != Family.GAUSSIAN) {
      throw new BadInputException(
          "--likelihood %s takes no --transform. Leave it out.", family.key());
    }
    if (df != null && family != Family.STUDENT_T) {
      throw new BadInputException("--df needs --likelihood student-t.");
    }
  }

  public static Response of(Options options) {
    return new Response(
        options.get(LikelihoodOptions.LIKELIHOOD),
        options.get(LikelihoodOptions.TRANSFORM),
        options.orNull(LikelihoodOptions.DF),
        options.orNull(LikelihoodOptions.NOISE_RATIO));
  }

  /** Whether the field is in the values' own unit. */
  public boolean isDirect() {
    return family.hasNoise() && transform == Transform.NONE;
  }

  /**
   * The likelihood, with its own parameters at their given or learnt values, or else at a start.
   */
  public Likelihood likelihood(int classes, boolean twoNoises, Map<String, Double> learnt) {
    return switch (family) {
      case BERNOULLI -> new Bernoulli();
      case CATEGORICAL -> new Categorical(classes);
      case POISSON -> new Poisson();
      case STUDENT_T ->
          new StudentT(
              learnt.getOrDefault(StudentT.DF, Objects.requireNonNullElse(df, FIRST_DF)),
              df == null);
      case GAUSSIAN ->
          twoNoises
              ? new TwoNoises(
                  learnt.getOrDefault(TwoNoises.RATIO, Objects.requireNonNullElse(noiseRatio, 1.0)),
                  noiseRatio == null)
              : transform == Transform.LOG ? new LogNormal() : new Gaussian();
    };
  }

  /** The possible values of a column that does not hold classes. */
  public Input.Range values(String column) {
    if (family == Family.POISSON) {
      return Input.Range.counts(column, "is not a count, which --likelihood poisson needs");
    }
    return guesses(column);
  }

  /** The possible first guesses. */
  public Input.Range guesses(String column) {
    return switch (family) {
      case POISSON -> Input.Range.positive(column, "as an expected count must be");
      case BERNOULLI, CATEGORICAL ->
          new Input.Range(
              column,
              Double.MIN_NORMAL,
              Math.nextDown(1.0),
              "is not a probability between 0 and 1");
      case GAUSSIAN, STUDENT_T ->
          transform == Transform.LOG
              ? Input.Range.positive(column, "which --transform log needs")
              : Input.Range.any(column);
    };
  }
}
