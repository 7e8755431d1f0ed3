package dev.whittle.domain.finite;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.distributed.EigenJob;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.site.MarkovSites;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.io.Locations;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.solver.MarkovSolver;
import dev.whittle.solver.Settings;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimeSteps;
import dev.whittle.table.Timeline;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The bases and solvers of one finite space, for any domain that has one. Immutable. */
public final class NodeSolvers {
  private static final String FOLDER = "spectrum";

  /** The entries for each node of the Laplacian's factor. Roads have about 5, and meshes 50. */
  private static final double MOST_FILL = 100;

  private final NodeSpace space;

  /** What users call its points. */
  private final String points;

  private final @Nullable Path stored;

  /** The eigenpairs that a model is built on, and saves. */
  private final @Nullable NodeSpectrum held;

  /** Takes eigenpairs from a stored spectrum if one is given, and otherwise computes them. */
  public NodeSolvers(NodeSpace space, String points, @Nullable Path stored) {
    this(space, points, stored, null);
  }

  private NodeSolvers(
      NodeSpace space, String points, @Nullable Path stored, @Nullable NodeSpectrum held) {
    this.points = points;
    this.space = space;
    this.stored = stored;
    this.held = held;
  }

  /** Where a model keeps its eigenpairs. */
  public static Path savedIn(Path model) {
    return new Path(model, FOLDER);
  }

  public NodeSpace space() {
    return space;
  }

  /** Its sites, which may all have the same prior variance. */
  public SiteSpace sites(boolean even) {
    return new MarkovSites(space.operator(), space.masses(), space.dimension(), even);
  }

  public NodeSpectrum spectrum(
      Supplier<SparkSession> spark, Truncation truncation, Progress progress) {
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

  /** A copy that holds the eigenpairs of a basis. */
  public NodeSolvers holding(NodeSpectrum spectrum) {
    return new NodeSolvers(space, points, stored, spectrum);
  }

  /**
   * Full resolution where the usual basis would be a truncated one, if full resolution can serve.
   */
  public ResolutionChoice suitedResolution(Settings settings) {
    int nodes = space.size();
    boolean parted = settings.allowsParts();
    if (!parted && space.keepsEveryPair()) {
      return ResolutionChoice.spectral(
          String.format(Locale.ROOT, "all %,d eigenpairs can be kept", nodes));
    }
    if (!parted && settings.options().has(ObservationOptions.TIME)) {
      return ResolutionChoice.spectral(
          "one kernel of space and time is given, for which full resolution would factor every node"
              + " at every step");
    }
    if (!MarkovField.takes(
        settings.learning().given().getOrDefault(Parameter.NU, 1.0), space.dimension())) {
      return ResolutionChoice.spectral("full resolution cannot take so high a smoothness");
    }
    if (!space.keepsEveryPair() && !hasSparseFactor()) {
      return ResolutionChoice.spectral(
          "this space has no small separators, so its sparse factors would be nearly dense");
    }
    if (parted) {
      return ResolutionChoice.full("it keeps every time and replicate");
    }
    return ResolutionChoice.full(
        String.format(Locale.ROOT, "a few hundred eigenpairs cannot draw %,d %s", nodes, points));
  }

  private boolean hasSparseFactor() {
    try {
      return Elimination.of(space.operator()).factorSize() <= MOST_FILL * space.size();
    } catch (BadInputException tooLarge) {
      return false;
    }
  }

  /** Full resolution, at evenly spaced times if there is a period. */
  public MarkovSolver fullSolver(Settings settings, Optional<Period> period) {
    int steps = settings.find(SolverOptions.TIME_RANK).orElse(Timeline.USUAL_STEPS);
    return new MarkovSolver(
        space,
        points,
        settings.mean(),
        period.map(time -> new TimeSteps(space.size(), time, steps)));
  }

  /** Writes the eigenpairs that it holds, if any, into a model's folder. */
  public void save(ObjectNode description, Path model, Configuration hadoop) throws IOException {
    if (held != null) {
      SpectrumFormat.write(held, space.size(), description, savedIn(model), hadoop);
    }
  }
}
