package dev.whittle.inference.site;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A space in which the same places, its sites, are observed again and again.
 *
 * <p>A field's <i>shape</i> is its smoothness and its length scales, as hyperparameters of their
 * own whose variance and noise mean nothing. Every field here has an average variance of one.
 */
public interface SiteSpace {
  /** Where one parameter of a shape is learnt. */
  record Range(Parameter parameter, double lowest, double guess, double highest) {}

  /** Whether its points stand apart, so that each can have a share of a field to itself. */
  boolean isFinite();

  /** The only smoothnesses that are worth learning among, rising; or none if any serves. */
  List<Double> smoothnesses();

  /** The parameters of a shape. */
  default List<Parameter> shape() {
    return List.of(Parameter.NU, Parameter.LENGTHSCALE);
  }

  /**
   * Those of them that are searched, for data at some sites and a smoothness that is held or is the
   * first guess.
   */
  List<Range> ranges(Points sites, double smoothness);

  /**
   * The field of a shape.
   *
   * @throws BadInputException if doubles, or the heap, cannot hold it
   */
  SiteKernel kernel(Hyperparameters shape);

  /**
   * For any shape, the covariance within each of some groups of places. Learning asks for many
   * shapes.
   */
  default Function<Hyperparameters, IntFunction<Matrix>> family(List<Points> groups) {
    return shape -> {
      SiteKernel kernel = kernel(shape);
      return group -> kernel.among(groups.get(group));
    };
  }

  Nearness nearness(Points sites);
}
