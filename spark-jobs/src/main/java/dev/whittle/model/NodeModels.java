package dev.whittle.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.EigenJob;
import dev.whittle.io.Locations;
import dev.whittle.space.Basis;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimeSteps;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The bases and solvers of one finite space, for any domain that has one. It keeps the eigenpairs
 * that its last basis used, so that a model can save them.
 */
final class NodeModels {
  private static final String FOLDER = "spectrum";

  private final NodeSpace space;
  private final @Nullable Path stored;
  private @Nullable NodeSpectrum used;

  /** Takes eigenpairs from a stored spectrum if one is given, and otherwise computes them. */
  NodeModels(NodeSpace space, @Nullable Path stored) {
    this.space = space;
    this.stored = stored;
  }

  /** Where a model keeps its eigenpairs. */
  static Path savedIn(Path model) {
    return new Path(model, FOLDER);
  }

  NodeSpace space() {
    return space;
  }

  NodeSpectrum spectrum(Supplier<SparkSession> spark, Truncation truncation, Progress progress) {
    NodeSpectrum found;
    if (stored == null) {
      found = EigenJob.run(spark, space.operator(), space.pairs(truncation), progress);
    } else {
      found = SpectrumFormat.read(spark.get(), stored, space.size());
      int asked = NodeSpace.askedPairs(truncation).orElse(0);
      if (asked > found.rank()) {
        throw new BadInputException(
            "The spectrum %s holds %,d eigenpairs, so not %,d. Lower --rank, or compute a larger"
                + " one.",
            Locations.show(stored), found.rank(), asked);
      }
    }
    NodeSpectrum cut = found.cut(truncation);
    if (cut.wholeRank() < cut.rank()) {
      progress.warn(
          "The rank %,d splits a repeated eigenvalue, so its last eigenvectors are an arbitrary"
              + " choice. A rank of %,d would not.",
          cut.rank(), cut.wholeRank());
    }
    return cut;
  }

  Basis basis(SparkSession spark, Truncation truncation, Progress progress) {
    NodeSpectrum spectrum = spectrum(() -> spark, truncation, progress);
    used = spectrum;
    return space.basis(spectrum, truncation);
  }

  /** Full resolution, at evenly spaced times if there is a period. */
  MarkovSolver fullSolver(Settings settings, Optional<Period> period, Progress progress) {
    if (settings.truncation().rank() != null || settings.truncation().degree() != null) {
      progress.warn("Full resolution truncates nothing here, so --rank and --degree are not used.");
    }
    int within = Objects.requireNonNullElse(settings.tuning().timeRank(), Timeline.USUAL_STEPS);
    return new MarkovSolver(
        space, settings.mean(), period.map(time -> new TimeSteps(space.size(), time, within)));
  }

  /** Writes the eigenpairs that were used, if any were, into a model's folder. */
  void save(ObjectNode description, Path model, Configuration hadoop) throws IOException {
    if (used != null) {
      SpectrumFormat.write(used, space.size(), description, savedIn(model), hadoop);
    }
  }
}
