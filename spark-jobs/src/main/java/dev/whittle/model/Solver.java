package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * One way to fit and evaluate a Gaussian process on one domain. Values here are on the latent
 * scale.
 */
public interface Solver {
  /** An earlier solution of the same solver, and the share of its rows' weight to keep. */
  record Earlier(Solution solution, double retained) {}

  /** What a solver needs of one fit besides its rows. */
  record Request(
      Map<Parameter, Double> given,
      List<String> terms,
      Progress progress,
      Optional<Earlier> earlier) {
    /** A fit from nothing. */
    Request(Map<Parameter, Double> given, List<String> terms, Progress progress) {
      this(given, terms, progress, Optional.empty());
    }

    /** The statistics of the rows, added to those of any earlier solution. */
    Statistics sketch(Rows rows, Sketcher sketcher) {
      Statistics fresh = Pass.sketch(rows, sketcher, progress).summary();
      Statistics all =
          earlier
              .map(
                  old ->
                      ((Solution.Sketched) old.solution())
                          .statistics()
                          .times(old.retained())
                          .plus(fresh))
              .orElse(fresh);
      checkTrend(all.totals());
      return all;
    }

    /** Refuses a trend that the rows cannot determine. */
    void checkTrend(Totals totals) {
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

  /** Learns what is not given, and conditions on the rows. */
  Solution fit(Rows rows, Request request);

  /** Reads what {@link Solution#store} wrote. */
  Solution restore(Summary summary, NamedArrays arrays, Path folder);

  /** The targets with a joint draw of the prior under each name. */
  Dataset<Row> samplePrior(
      Targets targets, Hyperparameters values, Trend trend, List<String> names, long seed);
}
