package dev.whittle.solver;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.nodes.DenseRegression;
import dev.whittle.space.Mergeable;
import java.util.List;
import java.util.function.Supplier;

/**
 * As much of some fields' posteriors as the next step of an iteration needs.
 *
 * @param <S> what the solver keeps of the rows
 * @param marginals each field's, which may serve only where the rows lie
 * @param optimum the hyperparameters of those marginals
 * @param onward what was learnt, if the marginals stayed at the learning's start; or else the same
 * @param solutions gives the whole posteriors, with the hyperparameters of the marginals
 */
public record Step<S extends Mergeable<S>>(
    List<BlockFunction> marginals,
    Optimum optimum,
    Optimum onward,
    Supplier<List<Solution<S>>> solutions) {

  /** The step that whole posteriors make. */
  public static <S extends Mergeable<S>> Step<S> of(List<Solution<S>> solved) {
    return of(solved, solved.get(0).summary().optimum());
  }

  static <S extends Mergeable<S>> Step<S> of(List<Solution<S>> solved, Optimum onward) {
    return new Step<>(
        solved.stream().map(Solution::marginals).toList(),
        solved.get(0).summary().optimum(),
        onward,
        () -> solved);
  }

  /**
   * The step of posteriors among the observed nodes, which the solver completes only if it is
   * asked.
   */
  static <S extends Mergeable<S>> Step<S> among(
      List<DenseRegression> fields,
      Optimum optimum,
      Solver<S> solver,
      List<S> sketches,
      Solver.Request request) {
    return new Step<>(
        fields.stream().map(field -> Solution.marginalsOf(field.predictor())).toList(),
        optimum,
        optimum,
        () ->
            solver.solve(
                sketches,
                new Solver.Request(
                    Learning.holding(optimum.hyperparameters()),
                    request.terms(),
                    request.progress())));
  }
}
