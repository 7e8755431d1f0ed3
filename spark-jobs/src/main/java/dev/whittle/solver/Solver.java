package dev.whittle.solver;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.option.Scope;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * One way to condition a Gaussian process on weighted Gaussian observations. Values here are on the
 * latent scale.
 *
 * @param <S> what it keeps of the rows
 */
public interface Solver<S extends Mergeable<S>> {
  /**
   * What a solver needs of one fit besides its rows.
   *
   * @param terms the names of the trend's covariates
   */
  record Request(Learning learning, List<String> terms, Progress progress) {
    /** Refuses a trend that the rows cannot determine. */
    public void checkTrend(Totals totals) {
      totals
          .redundantCovariate()
          .ifPresent(
              term -> {
                throw new BadInputException(
                    "The covariate '%s' is constant, or follows from those before it. Leave it out"
                        + " of --covariates.",
                    terms.get(term));
              });
    }
  }

  /**
   * An earlier solution of the same solver, and what to keep of its rows.
   *
   * @param <S> what it kept of them
   */
  record Earlier<S extends Mergeable<S>>(Solution<S> solution, Retention retention) {
    /** What is kept of its rows when some fresh ones join them. */
    public S before(S fresh, Solver<S> solver, Progress progress) {
      S weighted = solution.sketch().times(retention.share());
      return retention.wholeHistory() ? weighted : solver.makeRoom(weighted, fresh, progress);
    }
  }

  /**
   * Some earlier rows, with as much of their history given up as keeps the model from growing when
   * fresh ones join.
   */
  default S makeRoom(S earlier, S fresh, Progress progress) {
    return earlier;
  }

  /** The pass for one of some fields. It refuses what the memory cannot hold. */
  Pass.Fold<S> fold(SparkSession spark, int fields, Request request);

  /** Learns what is not given, and conditions independent fields that share their kernel. */
  List<Solution<S>> solve(List<S> sketches, Request request);

  /**
   * Solves for one iteration, which will probably solve again and until then asks only about these
   * rows. It may carry work from step to step, so it is not thread-safe.
   *
   * @param <S> what the solver keeps of the rows
   */
  interface Stepper<S extends Mergeable<S>> {
    Step<S> step(List<S> sketches, Request request);
  }

  /** Begins an iteration. */
  default Stepper<S> stepper() {
    return (sketches, request) -> Step.of(solve(sketches, request));
  }

  /** Reads the rows of one field, adds any earlier ones, and solves. */
  default Solution<S> fit(Rows rows, Optional<Earlier<S>> earlier, Request request) {
    S fresh = Pass.run(rows, fold(rows.spark(), 1, request), request.progress()).summary();
    S all =
        earlier.map(old -> old.before(fresh, this, request.progress()).plus(fresh)).orElse(fresh);
    request.checkTrend(all.totals());
    return solve(List.of(all), request).get(0);
  }

  /** Reads what {@link Solution#store} wrote. */
  Solution<S> restore(Summary summary, NamedArrays arrays, Path folder);

  /** Joint draws of the prior. */
  Draws samplePrior(SparkSession spark, Hyperparameters values, Trend trend, int count, long seed);

  /** What this solver has of the things that only some options serve. */
  Set<Scope> scopes();

  /** The hyperparameters of further parts, which a user may set. */
  default List<Parameter> furtherParameters() {
    return List.of();
  }
}
