package dev.whittle.fit;

import dev.whittle.inference.Trend;
import dev.whittle.inference.likelihood.Gaussian;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Solver;
import dev.whittle.solver.Summary;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * The posterior of each latent field, with the likelihood that joins them to the values.
 *
 * @param <S> what the solver keeps of the rows
 * @param summary that of the whole. For several fields, its trend is the first one's.
 * @param logScale what the sites' constants add to the fields' log marginal likelihoods
 */
public record Fit<S extends Mergeable<S>>(
    Solver<S> solver,
    List<Solution<S>> fields,
    Likelihood likelihood,
    Summary summary,
    double logScale) {

  /** The fit of one field that is observed with Gaussian errors. */
  static <S extends Mergeable<S>> Fit<S> exact(
      Solver<S> solver, Solution<S> solution, Likelihood likelihood) {
    return new Fit<>(solver, List.of(solution), likelihood, solution.summary(), 0);
  }

  /** The first field alone, as if it were observed directly. */
  public Fit<S> latent() {
    return new Fit<>(solver, fields.subList(0, 1), new Gaussian(), summary, logScale);
  }

  /**
   * Writes the numbers. An iterated fit has each field's under a prefix, beside the rows' own
   * totals.
   */
  public void store(boolean iterated, NamedArrays arrays, Path folder) throws IOException {
    summary.totals().store(arrays);
    summary.trend().store(arrays);
    if (!iterated) {
      fields.get(0).store(arrays, folder);
      return;
    }
    arrays.put("sites.scale", logScale);
    for (int k = 0; k < fields.size(); k++) {
      NamedArrays own = arrays.within(part(k) + ".");
      Summary ofField = fields.get(k).summary();
      ofField.totals().store(own);
      ofField.trend().store(own);
      own.put("evidence", ofField.logMarginalLikelihood());
      fields.get(k).store(own, new Path(folder, part(k)));
    }
  }

  /** Reads what {@link #store} wrote. */
  public static <S extends Mergeable<S>> Fit<S> restore(
      Solver<S> solver,
      Likelihood likelihood,
      Summary summary,
      boolean iterated,
      NamedArrays arrays,
      Path folder) {
    if (!iterated) {
      return exact(solver, solver.restore(summary, arrays, folder), likelihood);
    }
    List<Solution<S>> fields = new ArrayList<>();
    for (int k = 0; k < likelihood.fields(); k++) {
      NamedArrays own = arrays.within(part(k) + ".");
      Summary ofField =
          new Summary(
              Totals.restore(own),
              summary.optimum(),
              Trend.restore(own),
              own.get("evidence")[0],
              summary.truncation(),
              summary.description());
      fields.add(solver.restore(ofField, own, new Path(folder, part(k))));
    }
    return new Fit<>(solver, fields, likelihood, summary, arrays.get("sites.scale")[0]);
  }

  private static String part(int field) {
    return "field-" + field;
  }
}
