package dev.whittle.solver.series;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Regions;
import dev.whittle.inference.Draws;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.solve.SeriesFit;
import dev.whittle.inference.series.solve.SeriesPosterior;
import dev.whittle.inference.site.Patches;
import dev.whittle.linalg.Matrix;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Summary;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * A fitted sum of parts, with the cells that it came from.
 *
 * @param fit how it was solved, if that was in this process
 * @param scalesNoise whether a site's factor applies to the noise too
 */
public record SeriesSolution(
    Summary summary,
    SeriesSketch sketch,
    SeriesPosterior posterior,
    Optional<SeriesFit> fit,
    boolean scalesNoise)
    implements Solution<SeriesSketch> {
  /**
   * A block of targets pays for each patch that it meets. So where there are more patches than
   * this, targets are gathered by patch.
   */
  private static final int FEW_PATCHES = 8;

  private static final int MOST_REGIONS = 200;

  @Override
  public BlockFunction marginals() {
    SeriesPosterior field = posterior;
    int columns = scalesNoise ? 3 : 2;
    return (points, covariates) -> field.predict(points, covariates).columnRange(0, columns);
  }

  @Override
  public Optional<Regions> regions() {
    Patches patches = posterior.patches();
    int count = Math.min(MOST_REGIONS, patches.count());
    return patches.count() <= FEW_PATCHES
        ? Optional.empty()
        : Optional.of(
            new Regions(
                count,
                targets ->
                    Arrays.stream(patches.homesOf(Moment.places(targets)))
                        .map(patch -> patch % count)
                        .toArray()));
  }

  @Override
  public Draws sample(SparkSession spark, int count, long seed) {
    Memory.requireOnDriver(
        count * posterior.bytesPerDraw(), "Drawing these samples", "lower --count");
    return posterior.sample(count, seed, SparkCrew.of(spark, sketch.series().count()));
  }

  @Override
  public Matrix covariance(Points targets, double[][] covariates) {
    return posterior.covariance(targets, covariates);
  }

  @Override
  public int[] observedNodes() {
    return sketch.series().sites().nodes();
  }

  @Override
  public double step() {
    return posterior.kernel().parts().stream()
            .mapToDouble(part -> part.shape().kernel().lengthscale())
            .min()
            .orElseThrow()
        / 100;
  }

  @Override
  public void store(NamedArrays arrays, Path folder) {
    sketch.store(arrays);
    posterior.store(arrays);
  }
}
