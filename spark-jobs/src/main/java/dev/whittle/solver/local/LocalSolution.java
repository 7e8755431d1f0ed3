package dev.whittle.solver.local;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Regions;
import dev.whittle.inference.Draws;
import dev.whittle.inference.field.FieldPosterior;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.linalg.Matrix;
import dev.whittle.solver.Solution;
import dev.whittle.solver.Summary;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A fitted sparse field, with the cells that it came from. */
final class LocalSolution implements Solution<CellSet> {
  private static final int PLACES = 20_000;

  private final Supplier<SparkSession> spark;
  private final Summary summary;
  private final Supplier<CellSet> cells;
  private final FieldPosterior coarse;
  private final @Nullable FieldTiles tiles;

  /** Whether the varying variance applies to the noise too. */
  private final boolean scalesNoise;

  private @Nullable FieldPosterior served;

  LocalSolution(
      Supplier<SparkSession> spark,
      Summary summary,
      Supplier<CellSet> cells,
      FieldPosterior coarse,
      @Nullable FieldTiles tiles,
      boolean scalesNoise) {
    this.spark = spark;
    this.summary = summary;
    this.cells = cells;
    this.coarse = coarse;
    this.tiles = tiles;
    this.scalesNoise = scalesNoise;
  }

  /** The field with its tiles, which are put within reach on first use. */
  private synchronized FieldPosterior field() {
    if (served == null) {
      served = tiles == null ? coarse : coarse.with(tiles.served(spark.get()));
    }
    return served;
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public CellSet sketch() {
    return cells.get();
  }

  @Override
  public BlockFunction marginals() {
    FieldPosterior field = field();
    int columns = scalesNoise ? 3 : 2;
    return (points, covariates) -> field.predict(points, covariates).columnRange(0, columns);
  }

  @Override
  public Optional<Regions> regions() {
    if (tiles == null) {
      return Optional.empty();
    }
    FieldPosterior field = field();
    return Optional.of(new Regions(tiles.count(), field::tilesOf));
  }

  @Override
  public Optional<Points> observedPlaces() {
    return Optional.of(cells.get().overview(PLACES).cells().points());
  }

  @Override
  public Draws sample(SparkSession session, int count, long seed) {
    Memory.requireForTasks(
        session, count * PriorWaves.bytesPerDraw(), "Drawing these samples", "lower --count");
    return field().sample(count, seed);
  }

  @Override
  public Matrix covariance(Points targets, double[][] covariates) {
    return field().covariance(targets, covariates);
  }

  @Override
  public double step() {
    return coarse.step();
  }

  @Override
  public void store(NamedArrays arrays, Path folder) {
    ModelParts parts = ModelParts.in(spark.get(), folder, summary);
    CellSet stored = cells.get();
    arrays.put("cells.side", stored.side());
    stored.store(arrays, parts);
    coarse.store(arrays);
    if (tiles != null) {
      tiles.store(arrays, parts);
    }
  }
}
