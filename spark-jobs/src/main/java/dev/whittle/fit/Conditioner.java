package dev.whittle.fit;

import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.solver.Retention;
import dev.whittle.solver.Solver;
import dev.whittle.space.Mergeable;
import java.util.Map;
import java.util.Optional;

/**
 * Takes observations to a {@link Fit}: in one pass where that is exact, and else by variational
 * steps.
 */
public final class Conditioner {
  private Conditioner() {}

  /** Sketches the rows, learns what is not given, and gives the posterior. */
  public static <S extends Mergeable<S>> Fit<S> fit(Solver<S> solver, FitTask task) {
    Likelihood likelihood = task.design().likelihood(Map.of());
    return task.isIterated()
        ? new VariationalFit<>(solver, likelihood, task, null, new Retention(0, false)).run()
        : Fit.exact(solver, solver.fit(task.rows(), Optional.empty(), task.request()), likelihood);
  }

  /** The same for more rows, and for those of an earlier fit as far as they are retained. */
  public static <S extends Mergeable<S>> Fit<S> update(
      Fit<S> earlier, FitTask task, Retention retention) {
    Solver<S> solver = earlier.solver();
    if (task.isIterated()) {
      return new VariationalFit<>(solver, earlier.likelihood(), task, earlier, retention).run();
    }
    Solver.Earlier<S> kept = new Solver.Earlier<>(earlier.fields().get(0), retention);
    return Fit.exact(
        solver, solver.fit(task.rows(), Optional.of(kept), task.request()), earlier.likelihood());
  }
}
